using System.Globalization;

namespace Hemivar.Mechanics.Tests;

/// <summary>HEMIVAR_RANDOM_PROBLEMS sets how many problems of each kind are tried. Multigrid gets the first half.</summary>
public class RandomProblemTests(ITestOutputHelper output)
{
    private static readonly int Count = int.Parse(Environment.GetEnvironmentVariable("HEMIVAR_RANDOM_PROBLEMS") ?? "70", CultureInfo.InvariantCulture);

    [Fact]
    public void Problems_that_meet_the_smallness_condition_converge_to_the_inclusion() =>
        Assert.Empty(SolveAll(seed => new RandomProblem(seed).Clamped()));

    // Rigid contact at Gauss points leaves the pressures open, and with such laws it may stall.
    [Fact]
    public void Problems_outside_the_theorem_converge_to_the_inclusion_with_nodal_points()
    {
        var stalled = SolveAll(seed => new RandomProblem(seed).Wild());

        Assert.All(stalled, seed => Assert.Equal(ContactQuadrature.Gauss, new RandomProblem(seed).Wild().Contacts[0].Quadrature));
        Assert.InRange(stalled.Count, 0.0, Math.Ceiling(0.01 * Count));
    }

    [Fact]
    public void Pairs_of_bodies_converge_to_the_inclusion() => Assert.Empty(SolveAll(seed => new RandomPair(seed).Make()));

    [Fact]
    public void Multigrid_converges_on_pairs_of_bodies() =>
        Assert.Empty(SolveAll(seed => new RandomPair(seed).Make(), problem => problem.Attempt(LinearSolver.Multigrid)));

    [Fact]
    public void Multigrid_finds_the_unique_solutions_of_the_direct_solver()
    {
        var furthest = 0.0;
        Assert.Empty(SolveAll(seed => new RandomProblem(seed).Clamped(), problem =>
        {
            var solution = problem.Attempt(LinearSolver.Multigrid);
            furthest = Math.Max(furthest, solution.DistanceTo(problem.Attempt(LinearSolver.Direct)));
            return solution;
        }));

        output.WriteLine($"The displacements are at most {furthest:0.0e0} apart.");
        Assert.InRange(furthest, 0, 1e-6);
    }

    [Fact]
    public void Multigrid_converges_outside_the_theorem_with_nodal_points()
    {
        var stalled = SolveAll(seed => new RandomProblem(seed).Wild(), problem => problem.Attempt(LinearSolver.Multigrid));

        Assert.All(stalled, seed => Assert.Equal(ContactQuadrature.Gauss, new RandomProblem(seed).Wild().Contacts[0].Quadrature));
        Assert.InRange(stalled.Count, 0.0, Math.Ceiling(0.01 * Count));
    }

    // Verifies every solution that claims to have converged, and returns the seeds of the others.
    private List<int> SolveAll(Func<int, Problem> make, Func<Problem, Solution> solve = null)
    {
        var (stalled, iterations) = (new List<int>(), new List<(ContactQuadrature Quadrature, int Count)>());
        for (var seed = 0; seed < (solve is null ? Count : Count / 2); seed++)
        {
            var problem = make(seed);
            var solution = solve?.Invoke(problem) ?? problem.Attempt();
            if (!solution.Converged)
            {
                output.WriteLine($"{Describe(seed, problem)}: {solution.Failure}");
                stalled.Add(seed);
                continue;
            }

            var fault = Record.Exception(() => Inclusion.Verify(solution));
            Assert.True(fault is null, $"{Describe(seed, problem)}: {fault}");
            iterations.Add((problem.Contacts[0].Quadrature, solution.History.Count));
        }

        foreach (var kind in iterations.GroupBy(entry => entry.Quadrature, entry => entry.Count))
        {
            output.WriteLine($"{kind.Key}: {kind.Count()} converged; iterations: median {kind.Order().ElementAt(kind.Count() / 2)}, most {kind.Max()}.");
        }

        return stalled;
    }

    private static string Describe(int seed, Problem problem) =>
        $"Seed {seed}, {problem.Mesh.TypeOf(0)} {problem.Materials[0].Law.Name}, {problem.Contacts[0].Quadrature} "
        + $"{string.Join(" + ", problem.Contacts[0].Laws.Select(law => law.Name))}, ε = {problem.Epsilon:G2}";
}
