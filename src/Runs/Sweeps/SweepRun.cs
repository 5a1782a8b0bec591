using System.Text.Json;
using System.Text.Json.Nodes;
using Hemivar.Messages;
using Hemivar.Reports.Results;
using Hemivar.Runs.Batches;

namespace Hemivar.Runs.Sweeps;

/// <summary>
/// One run of a sweep, and its folder. There run.json holds the fingerprint of its inputs from before it starts, and the hash
/// of its summary once the sweep has seen it end. So a run that outlived the sweep, as on Slurm, is not lost.
/// </summary>
public sealed class SweepRun(GridPoint point, string sweepFolder, SweepInputs inputs, bool writesReport)
{
    private const int Format = 1;

    private readonly string fingerprint = inputs.FingerprintOf(point.Request);

    public GridPoint Point { get; } = point;

    /// <summary>Relative to the sweep's folder.</summary>
    public string Folder => $"{ListedFiles.Runs}/{Point.Folder}";

    /// <summary>The summary of a converged solve, or null.</summary>
    public JsonNode? Summary { get; private set; }

    /// <summary>Null until the run has ended.</summary>
    public ChildOutcome? Outcome { get; private set; }

    public bool IsReused { get; private set; }

    public string Status => Outcome switch
    {
        null => "not-run",
        { Failure: null } => "ok",
        _ => "failed",
    };

    private string FullFolder => Path.GetFullPath(Path.Combine(sweepFolder, Folder));

    private string SummaryFile => Path.Combine(FullFolder, ResultNames.Summary);

    private string StampFile => Path.Combine(FullFolder, "run.json");

    /// <summary>Takes the result that the folder holds, if it is that of this very run.</summary>
    public void TryReuse()
    {
        if (Json.ReadObject(StampFile) is not { } stamp || $"{stamp["format"]}" != $"{Format}"
            || $"{stamp["fingerprint"]}" != fingerprint
            || ReadSummary() is not { } summary)
        {
            return;
        }

        var isGenuine = stamp["summary"] is { } seen
            ? $"{seen}" == Fingerprint.OfFile(SummaryFile)
            : $"{stamp["files"]}" == inputs.Signature;
        var isWhole = summary["files"] is JsonArray files && files.All(name => File.Exists(Path.Combine(FullFolder, $"{name}")))
            && (!writesReport || files.Any(name => $"{name}" == ResultNames.Report));
        if (isGenuine && isWhole && inputs.MatchesPluginsOf(summary))
        {
            (Summary, Outcome, IsReused) = (summary, new(0, null), true);
        }
    }

    /// <summary>Withdraws any earlier result, and gives the command that computes the new one.</summary>
    public ChildCommand Prepare()
    {
        Directory.CreateDirectory(FullFolder);
        File.Delete(SummaryFile);
        Stamp(null);
        return new(
            ["solve", .. Point.Request.ToArguments(), "--out", FullFolder, .. writesReport ? [] : new[] { "--no-report" }],
            FullFolder);
    }

    public void Finish(ChildOutcome outcome)
    {
        var summary = outcome.Failure is null ? ReadSummary() : null;
        Outcome = outcome switch
        {
            { Failure: not null } => outcome,
            _ when summary is null => new(null, "It ended without leaving its summary."),
            _ when inputs.HaveChanged || !inputs.MatchesPluginsOf(summary) =>
                new(ExitCode.BadInput, "The case, its mesh or a plugin changed while the sweep ran. Run the sweep again."),
            _ => outcome,
        };
        if (Outcome.Failure is null)
        {
            Summary = summary;
            Stamp(Fingerprint.OfFile(SummaryFile));
        }
        else
        {
            File.Delete(StampFile);
        }
    }

    private JsonObject? ReadSummary() =>
        Json.ReadObject(SummaryFile) is { } summary && summary["converged"]?.GetValueKind() == JsonValueKind.True
            ? summary
            : null;

    private void Stamp(string? summaryHash) =>
        WholeFile.WriteJson(
            StampFile,
            new JsonObject
            {
                ["format"] = Format,
                ["fingerprint"] = fingerprint,
                ["files"] = inputs.Signature,
                ["summary"] = summaryHash,
            });
}
