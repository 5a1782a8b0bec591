using Hemivar.Analysis.Studies;
using Hemivar.Analysis.Uniqueness;
using Hemivar.Messages;

namespace Hemivar.Runs.Studies;

/// <summary>All that the files of a study tell.</summary>
/// <param name="Setup">What was asked for.</param>
/// <param name="Result">The errors.</param>
/// <param name="Solves">Each solve by its rung and ε, without its displacement.</param>
public sealed record StudyFindings(
    StudySetup Setup, StudyResult Result, IReadOnlyDictionary<(int Rung, double Epsilon), StoredRun> Solves)
{
    /// <summary>The smallness condition, unless it could not be evaluated.</summary>
    public required UniquenessResult? Uniqueness { get; init; }

    /// <summary>The level that it was evaluated on.</summary>
    public required int CheckedLevel { get; init; }

    public required IReadOnlyList<string> Warnings { get; init; }

    /// <summary>How many solves came from an earlier run of the study.</summary>
    public required int Reused { get; init; }

    public required double Seconds { get; init; }

    public IReadOnlyList<(string Where, string Reason, int Code)> Failures =>
    [
        .. Solves.Where(solve => solve.Value.Code != ExitCode.Done).OrderBy(solve => solve.Key)
            .Select(solve =>
                ($"{Setup.NameOf(solve.Key.Rung)}, ε = {Numbers.Short(solve.Key.Epsilon)}", solve.Value.Outcome.Failure!,
                    solve.Value.Code)),
    ];

    /// <summary>The finest level that has an order in ε, if any has.</summary>
    public StudyLevel? EpsilonLevel => Result.Levels.LastOrDefault(level => !double.IsNaN(Result.EpsilonOrder(level).V));

    public string Extent =>
        $"{Spelling.Counted(Result.Levels.Count, Result.Plan.Meshes.Given.Count == 1 ? "level" : "separately made level")}, "
        + $"{Spelling.Counted(Result.Plan.Paths.Count, "value")} of ε";

    public string ReferenceSentence
    {
        get
        {
            if (Result.Reference.Rung is not { } rung)
            {
                return Result.Reference.Kind == ReferenceKind.Exact
                    ? "Errors are measured against the case's exact solution."
                    : "No constrained solve succeeded, so there is nothing to measure errors against.";
            }

            var (mesh, halvings) = (Result.Plan.Meshes[rung], rung + 1 - Result.Levels.Count);
            var place = halvings <= 0
                ? $"level {rung}"
                : $"the finest level refined {(halvings == 1 ? "once" : halvings == 2 ? "twice" : $"{halvings} times")}";
            return $"Errors are measured against the constrained solution (ε = 0) on {place}: "
                + $"h = {Numbers.Short(mesh.LargestCellDiameter, 3)}, "
                + $"{Numbers.Count(mesh.Nodes.Length * mesh.Dimension)} unknowns.";
        }
    }
}
