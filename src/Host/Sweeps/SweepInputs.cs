using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using Hemivar.Host.Cases;
using Hemivar.Host.Commands;
using Hemivar.Mechanics;
using Hemivar.Meshes;
using Hemivar.Numerics;

namespace Hemivar.Host.Sweeps;

/// <summary>Everything besides its own values that decides a run's result: the case, the mesh, the plugins and this program.</summary>
internal sealed class SweepInputs
{
    private const int MostTried = 8;

    private readonly string[] files;
    private readonly string[] pluginHashes;
    private readonly string common;

    /// <exception cref="InputException">The case has mistakes whatever the values.</exception>
    public SweepInputs(Invocation invocation, CaseFile file, Grid grid)
    {
        files = [file.Path, .. file.Files];
        Signature = CurrentSignature();
        var loaded = LoadAny(invocation, grid);
        pluginHashes = [.. loaded.Catalog.Used.Select(plugin => plugin.Hash).Order(StringComparer.Ordinal)];
        Labels = [.. loaded.Inputs.Where(input => !input.Label.StartsWith("--", StringComparison.Ordinal))];

        Type[] solver = [typeof(Case), typeof(Simulation), typeof(Mesh), typeof(Workers), typeof(Contracts.Law)];
        var builds = solver.Select(type => $"{type.Module.ModuleVersionId}");

        // A .geo file may read other files, and Gmsh may have changed, so there the mesh that came out counts too.
        common = string.Join('\n', [.. files.Select(HashOfFile), .. pluginHashes, .. builds, loaded.Request.RunGmsh ? HashOf(loaded.Mesh) : ""]);
    }

    /// <summary>The sizes and times of the input files when the sweep began.</summary>
    public string Signature { get; }

    /// <summary>The mesh and the plugins, for the report.</summary>
    public IReadOnlyList<(string Label, string Value)> Labels { get; }

    /// <summary>Whether a file was saved since the sweep began, so that a run may have read something else.</summary>
    public bool HaveChanged => CurrentSignature() != Signature;

    public static string HashOfFile(string path)
    {
        using var stream = File.OpenRead(path);
        return Convert.ToHexStringLower(SHA256.HashData(stream));
    }

    /// <summary>Equal for two runs only if they solve the same problem with the same code. No path goes into it.</summary>
    public string FingerprintOf(CaseRequest run) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\n', [common, $"{run.Refine}", run.Epsilon, .. run.Settings]))));

    /// <summary>Whether a run's summary records the plugins that the sweep began with.</summary>
    public bool MatchesPluginsOf(JsonNode summary) =>
        summary["plugins"] is JsonArray plugins && plugins.Select(plugin => plugin?["hash"]?.ToString()).Order(StringComparer.Ordinal).SequenceEqual(pluginHashes);

    /// <summary>Loads the case here, so that a mistake shows before any run is queued. Some values may be mistakes of their own.</summary>
    private static Case LoadAny(Invocation invocation, Grid grid)
    {
        var tried = Math.Min(MostTried, grid.Points.Count);
        InputException? first = null;
        for (var attempt = 0; attempt < tried; attempt++)
        {
            try
            {
                return Case.Load(grid.Points[attempt * (grid.Points.Count - 1) / Math.Max(tried - 1, 1)].Request, invocation);
            }
            catch (InputException exception)
            {
                first ??= exception;
            }
        }

        throw first!;
    }

    private static string HashOf(Mesh mesh)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        hash.AppendData(MemoryMarshal.AsBytes(mesh.Nodes.AsSpan()));
        for (var cell = 0; cell < mesh.CellCount; cell++)
        {
            hash.AppendData(MemoryMarshal.AsBytes(mesh.NodesOf(cell)));
        }

        foreach (var group in mesh.Groups)
        {
            hash.AppendData(Encoding.UTF8.GetBytes($"{group.Dimension} {group.Tag} {group.Name} {group.ElementCount}\n"));
            try
            {
                hash.AppendData(MemoryMarshal.AsBytes(mesh.Topology.NodesOf(group).AsSpan()));
            }
            catch (MeshException)
            {
                // A group that is off the cells is one that no valid case uses.
            }
        }

        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }

    private string CurrentSignature() => string.Join(' ', files.Select(SignatureOf));

    private static string SignatureOf(string path)
    {
        var file = new FileInfo(path);
        var target = file.LinkTarget is null ? file : file.ResolveLinkTarget(returnFinalTarget: true) as FileInfo;
        return target is { Exists: true } ? $"{target.Length}@{target.LastWriteTimeUtc.Ticks}" : "missing";
    }
}
