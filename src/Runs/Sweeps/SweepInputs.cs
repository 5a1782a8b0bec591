using System.Text.Json.Nodes;
using Hemivar.Cases;
using Hemivar.Messages;
using Hemivar.Runs.Batches;

namespace Hemivar.Runs.Sweeps;

/// <summary>
/// Everything besides its own values that decides a run's result: the case, the mesh, the plugins and this program.
/// </summary>
public sealed class SweepInputs
{
    private const int MostTried = 8;

    private readonly string[] files;
    private readonly string plugins;
    private readonly string common;

    /// <exception cref="InputException">The case has mistakes whatever the values.</exception>
    public SweepInputs(Surroundings surroundings, CaseFile file, Grid grid)
    {
        files = [file.Path, file.MeshPath];
        Signature = CurrentSignature();
        var loaded = LoadAny(surroundings, grid);
        plugins = Fingerprint.OfPlugins(loaded);
        Labels = [.. loaded.Inputs.Where(input => !input.Label.StartsWith("--", StringComparison.Ordinal))];
        common = Fingerprint.Of(
            [
                .. files.Select(Fingerprint.OfFile),
                plugins,
                Fingerprint.OfProgram(),
                loaded.Request.RunGmsh ? Fingerprint.Of(loaded.Mesh) : "",
            ]);
    }

    /// <summary>The sizes and times of the input files when the sweep began.</summary>
    public string Signature { get; }

    /// <summary>The mesh and the plugins, for the report.</summary>
    public IReadOnlyList<(string Label, string Value)> Labels { get; }

    /// <summary>Whether a file was saved since the sweep began, so that a run may have read something else.</summary>
    public bool HaveChanged => CurrentSignature() != Signature;

    /// <summary>Equal for two runs only if they solve the same problem with the same code. No path goes into it.</summary>
    public string FingerprintOf(CaseRequest run) =>
        Fingerprint.Of([common, $"{run.Refine}", run.Epsilon, run.Adapt, .. run.Settings]);

    /// <summary>Whether a run's summary records the plugins that the sweep began with.</summary>
    public bool MatchesPluginsOf(JsonNode summary) =>
        summary["plugins"] is JsonArray records && Fingerprint.OfPlugins(records) == plugins;

    /// <summary>
    /// Loads the case here, so that a mistake shows before any run is queued. Some values may be mistakes of their own.
    /// </summary>
    private static Case LoadAny(Surroundings surroundings, Grid grid)
    {
        var tried = Math.Min(MostTried, grid.Points.Count);
        InputException? first = null;
        for (var attempt = 0; attempt < tried; attempt++)
        {
            try
            {
                return Case.Load(grid.Points[attempt * (grid.Points.Count - 1) / Math.Max(tried - 1, 1)].Request, surroundings);
            }
            catch (InputException exception)
            {
                first ??= exception;
            }
        }

        throw first!;
    }

    private string CurrentSignature() => string.Join(' ', files.Select(SignatureOf));

    private static string SignatureOf(string path)
    {
        var file = new FileInfo(path);
        var target = file.LinkTarget is null ? file : file.ResolveLinkTarget(returnFinalTarget: true) as FileInfo;
        return target is { Exists: true } ? $"{target.Length}@{target.LastWriteTimeUtc.Ticks}" : "missing";
    }
}
