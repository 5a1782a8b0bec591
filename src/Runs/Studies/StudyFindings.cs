using Hemivar.Analysis.Studies;
using Hemivar.Analysis.Uniqueness;
using Hemivar.Messages;

namespace Hemivar.Runs.Studies;

/// <summary>All that the files of a study tell.</summary>
/// <param name="Setup">What was asked for.</param>
/// <param name="Result">The errors.</param>
/// <param name="Solves">Each solve without its displacements.</param>
public sealed record StudyFindings(StudySetup Setup, StudyResult Result, IReadOnlyDictionary<StudySolve, StoredRun> Solves)
{
    /// <summary>The smallness condition, unless it could not be evaluated.</summary>
    public required UniquenessResult? Uniqueness { get; init; }

    /// <summary>The level that it was evaluated on.</summary>
    public required int CheckedLevel { get; init; }

    /// <summary>The adaptation to set against the levels, if the case asks for one.</summary>
    public AdaptiveStudy? Adaptive { get; init; }

    public IEnumerable<StudyTable> Tables => Adaptive is null ? StudyTables.Of(Result) : [.. StudyTables.Of(Result), Adaptive.Table];

    public required IReadOnlyList<string> Warnings { get; init; }

    /// <summary>How many solves came from an earlier run of the study.</summary>
    public required int Reused { get; init; }

    public required double Seconds { get; init; }

    public IReadOnlyList<(string Where, string Reason, int Code)> Failures =>
    [
        .. Solves.Where(solve => solve.Value.Code != ExitCode.Done)
            .OrderBy(solve => (solve.Key.Rung, solve.Key.Halvings, solve.Key.Epsilon))
            .Select(solve => (Setup.NameOf(solve.Key), solve.Value.Outcome.Failure!, solve.Value.Code)),
    ];

    /// <summary>The finest level that has an order in ε, if any has.</summary>
    public StudyLevel? EpsilonLevel => Result.Levels.LastOrDefault(level => !double.IsNaN(Result.EpsilonOrder(level).V));

    public string Extent =>
        $"{Spelling.Counted(Result.Levels.Count, Result.Plan.Meshes.Given.Count == 1 ? "level" : "separately made level")}, "
        + $"{Spelling.Counted(Result.Plan.Paths.Count, "value")} of ε"
        + (Result.Plan.RefinesSteps ? $", {Result.Plan.StepLevels} of k" : "");

    /// <summary>What the errors in k are, and how they differ from the others; null if the steps were not refined.</summary>
    public string? StepSentence
    {
        get
        {
            if (Result.InSteps is not { } study)
            {
                return null;
            }

            var steps = Result.Plan.Problem.Steps!;
            var times = study.Times.Length == steps.Count ? $"the {steps.Count}" : $"{study.Times.Length} of the {steps.Count}";
            return $"The errors with k are for ε = 0, and are the greatest at the ends of {times} steps of the case, "
                + $"where the V-norm of the solution reaches {Numbers.Short(study.Norm, 3)}. "
                + (study.IsIndependentOfSteps
                    ? "The solution does not depend on k. "
                    : "The limit of ever shorter steps is extrapolated from solves with up to "
                        + $"{Numbers.Count(steps.Count << Result.Plan.StepLevels)}. ")
                + $"All other errors are those at t = {Numbers.Short(steps.End)}, with the steps of the case.";
        }
    }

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
