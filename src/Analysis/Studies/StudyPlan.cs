using Hemivar.Analysis.Doubts;
using Hemivar.Mechanics.Elements;
using Hemivar.Mechanics.Problems;
using Hemivar.Mechanics.Solutions;
using Hemivar.Meshes;

namespace Hemivar.Analysis.Studies;

/// <summary>A value of ε for each mesh: a constant, or a path such as ε = h².</summary>
/// <param name="Name">As the user wrote it.</param>
/// <param name="IsConstant">Whether it is the same on all meshes.</param>
/// <param name="On">Its value on a mesh.</param>
public sealed record EpsilonPath(string Name, bool IsConstant, Func<Mesh, double> On);

/// <summary>What a convergence study solves.</summary>
/// <param name="Problem">The problem on the coarsest mesh.</param>
/// <param name="Meshes">The levels are its first rungs.</param>
/// <param name="LevelCount">The number of levels.</param>
/// <param name="Paths">The values of ε.</param>
/// <param name="ReferenceLevels">
/// How many times the finest level is halved for the reference, if the problem has no exact solution.
/// </param>
public sealed record StudyPlan(
    Problem Problem, MeshLadder Meshes, int LevelCount, IReadOnlyList<EpsilonPath> Paths, int ReferenceLevels)
{
    /// <summary>The rung of the reference solution, or null if errors are measured against the exact one.</summary>
    public int? ReferenceRung => Problem.Exact is null ? LevelCount - 1 + ReferenceLevels : null;

    /// <summary>The rungs that are solved, coarsest first.</summary>
    public IEnumerable<int> Rungs => Enumerable.Range(0, LevelCount).Append(ReferenceRung ?? 0).Distinct();

    /// <summary>The values of ε to solve for on a rung. Zero is always the first, for the split of the error needs it.</summary>
    public double[] EpsilonsOn(int rung) =>
        [.. Paths.Where(_ => rung < LevelCount).Select(path => path.On(Meshes[rung])).Prepend(0).Distinct()];

    /// <summary>The rung whose constrained solution this one's starts from, if any.</summary>
    public int? RungBelow(int rung) =>
        Math.Min(rung, LevelCount) - 1 is >= 0 and var below && Meshes.IsRefinedAbove(below) ? below : null;
}

/// <summary>What a study keeps of one solve.</summary>
/// <param name="Failure">Why there is no solution, or null if there is one.</param>
public sealed record RunOutcome(string? Failure)
{
    public double[] Displacement { get; init; } = [];

    /// <summary>The error against the exact solution, when there is one.</summary>
    public ErrorNorms? Error { get; init; }

    public double MaxViolation { get; init; } = double.NaN;

    public int Iterations { get; init; }

    public double Seconds { get; init; }

    public IReadOnlyList<Doubt> Doubts { get; init; } = [];

    public static RunOutcome Of(Solution solution, double seconds) => !solution.Converged
        ? new($"No solution was found. {solution.Failure}") { Iterations = solution.History.Count, Seconds = seconds }
        : new(Failure: null)
        {
            Displacement = solution.Displacement,
            Error = solution.Error,
            MaxViolation = solution.Contacts.Select(contact => contact.MaxViolation).DefaultIfEmpty().Max(),
            Iterations = solution.History.Count,
            Seconds = seconds,
        };
}
