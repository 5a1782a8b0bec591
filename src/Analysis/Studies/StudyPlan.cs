using Hemivar.Analysis.Doubts;
using Hemivar.Mechanics.Elements;
using Hemivar.Mechanics.Problems;
using Hemivar.Meshes;
using Hemivar.Solver.Solutions;

namespace Hemivar.Analysis.Studies;

/// <summary>A value of ε for each mesh: a constant, or a path such as ε = h².</summary>
/// <param name="Name">As the user wrote it.</param>
/// <param name="IsConstant">Whether it is the same on all meshes.</param>
/// <param name="On">Its value on a mesh.</param>
public sealed record EpsilonPath(string Name, bool IsConstant, Func<Mesh, double> On);

/// <summary>One solve of a study: its mesh, its ε, and how many times each of the case's steps is halved.</summary>
public readonly record struct StudySolve(int Rung, double Epsilon, int Halvings = 0);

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
    /// <summary>A study in k keeps a displacement for each time that it compares, so it takes no more than these.</summary>
    private const int MostComparedTimes = 20;

    /// <summary>How many lengths of step are compared: the case's own k, k/2 and so on.</summary>
    public int StepLevels { get; init; } = 1;

    public bool RefinesSteps => StepLevels > 1;

    /// <summary>The case's steps at whose ends a study in k compares solutions: all, or an even choice with the last.</summary>
    public int[] ComparedSteps
    {
        get
        {
            var steps = RefinesSteps ? Problem.Steps!.Count : 0;
            var count = Math.Min(steps, MostComparedTimes);
            return [.. Enumerable.Range(1, count).Select(index => index * steps / count)];
        }
    }

    /// <summary>The rung of the reference solution, or null if errors are measured against the exact one.</summary>
    public int? ReferenceRung => Problem.Exact is null ? LevelCount - 1 + ReferenceLevels : null;

    /// <summary>The rungs that are solved, coarsest first.</summary>
    public IEnumerable<int> Rungs => Enumerable.Range(0, LevelCount).Append(ReferenceRung ?? 0).Distinct();

    /// <summary>The values of ε to solve for on a rung. Zero is always the first, for the split of the error needs it.</summary>
    public double[] EpsilonsOn(int rung) =>
        [.. Paths.Where(_ => rung < LevelCount).Select(path => path.On(Meshes[rung])).Prepend(0).Distinct()];

    /// <summary>
    /// All solves on a rung. The steps are halved once more than is shown, as the limit k → 0 is found from the last two
    /// solutions. The reference needs only those two.
    /// </summary>
    public IEnumerable<StudySolve> SolvesOn(int rung) =>
    [
        .. EpsilonsOn(rung).Select(epsilon => new StudySolve(rung, epsilon)),
        .. from halvings in Enumerable.Range(1, RefinesSteps ? StepLevels : 0)
           where rung < LevelCount || halvings >= StepLevels - 1
           select new StudySolve(rung, 0, halvings),
    ];

    /// <summary>The rung whose constrained solution this one's starts from, if any.</summary>
    public int? RungBelow(int rung) =>
        Math.Min(rung, LevelCount) - 1 is >= 0 and var below && Meshes.IsRefinedAbove(below) ? below : null;
}

/// <summary>What a study keeps of one solve.</summary>
/// <param name="Failure">Why there is no solution, or null if there is one.</param>
public sealed record RunOutcome(string? Failure)
{
    public double[] Displacement { get; init; } = [];

    /// <summary>The displacement at each of the times that a study in k compares.</summary>
    public double[][] History { get; init; } = [];

    /// <summary>Whether a step had to be cut into smaller ones.</summary>
    public bool HasHalvedStep { get; init; }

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
