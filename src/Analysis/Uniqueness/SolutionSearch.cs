using Hemivar.Mechanics.Elements;
using Hemivar.Mechanics.Problems;
using Hemivar.Meshes;
using Hemivar.Solver;
using Hemivar.Solver.Solutions;

namespace Hemivar.Analysis.Uniqueness;

/// <summary>A solution, with the starts that led to it. Start 0 is the ordinary solve.</summary>
/// <param name="Solution">As the first of its starts found it.</param>
/// <param name="Starts">The numbers of the starts.</param>
/// <param name="Energy">Its potential energy, if the problem has one.</param>
/// <param name="Distance">From the first solution, in the V-norm.</param>
public sealed record DistinctSolution(Solution Solution, IReadOnlyList<int> Starts, double? Energy, double Distance);

/// <summary>What solving one problem from many starting points found.</summary>
/// <param name="Solutions">The distinct solutions, in the order in which they were found.</param>
/// <param name="FailedStarts">The starts that led to none.</param>
/// <param name="WhyNoEnergy">Why the problem has no energy, or null if it has one.</param>
public sealed record SolutionSearch(
    IReadOnlyList<DistinctSolution> Solutions, IReadOnlyList<int> FailedStarts, string? WhyNoEnergy)
{
    /// <summary>Two solutions are the same if no node differs by more than this share of the greatest displacement.</summary>
    public const double Resolution = 1e-5;

    /// <summary>Solutions that are zero differ by rounding alone, which stays below this share of the body's size.</summary>
    private const double Rounding = 1e-11;

    /// <param name="simulation">The problem, whose factorisation all starts share.</param>
    /// <param name="first">The outcome of the ordinary solve, converged or not.</param>
    /// <param name="count">The number of further starts.</param>
    /// <param name="seed">The same seed gives the same starts, and a greater count only adds to them.</param>
    /// <param name="onStart">Called with the number of each start as it begins.</param>
    public static SolutionSearch Run(Simulation simulation, Solution first, int count, int seed, Action<int>? onStart = null)
    {
        List<(Solution Solution, List<int> Starts)> found = [];
        List<int> failed = [];
        Add(0, first);
        foreach (var (index, start) in new StartingPoints(first, seed).All().Take(count).Index())
        {
            onStart?.Invoke(index + 1);
            Add(index + 1, SolveFrom(simulation, first.Epsilon, start));
        }

        var whyNoEnergy = found.Select(entry => Energy.WhyNone(entry.Solution)).FirstOrDefault(reason => reason is not null);
        var problem = simulation.Problem;
        return new(
            [
                .. found.Select(entry => new DistinctSolution(
                    entry.Solution,
                    entry.Starts,
                    whyNoEnergy is null ? Energy.Of(entry.Solution) : null,
                    Norms.V(problem.Mesh, problem.Model, Difference(entry.Solution, found[0].Solution)))),
            ],
            failed,
            whyNoEnergy);

        void Add(int start, Solution? solution)
        {
            if (solution is not { Converged: true })
            {
                failed.Add(start);
            }
            else if (found.Find(entry => AreSame(entry.Solution, solution)).Starts is { } starts)
            {
                starts.Add(start);
            }
            else
            {
                found.Add((solution, [start]));
            }
        }
    }

    // A start may lie where a formula of the case has no value. That rules out the start, not the case.
    private static Solution? SolveFrom(Simulation simulation, double epsilon, double[] start)
    {
        try
        {
            return simulation.Solve(epsilon, start);
        }
        catch (Exception thrown) when (thrown is ProblemException or LawFaultException)
        {
            return null;
        }
    }

    // Nodal values are compared, because the V-norm does not see a rigid motion. The last term is rounding, for a solution that
    // is zero.
    private static bool AreSame(Solution one, Solution other) =>
        NodalVector.Longest(Difference(one, other), one.Problem.Mesh.Dimension)
        <= Resolution * one.MaxDisplacement + Rounding * BoundingBox.Around(one.Problem.Mesh.Nodes).Extent.Length;

    private static double[] Difference(Solution one, Solution other) =>
        [.. one.Displacement.Zip(other.Displacement, (a, b) => a - b)];
}
