using System.Globalization;

namespace Hemivar.Mechanics.Tests;

/// <summary>HEMIVAR_RANDOM_PROBLEMS sets how many problems of each kind are tried.</summary>
public class RandomProblemTests(ITestOutputHelper output)
{
    private static readonly int Count = int.Parse(Environment.GetEnvironmentVariable("HEMIVAR_RANDOM_PROBLEMS") ?? "60", CultureInfo.InvariantCulture);

    [Fact]
    public void Problems_that_meet_the_smallness_condition_converge_to_the_inclusion() => SolveAll(seed => new RandomProblem(seed).Clamped());

    [Fact]
    public void Problems_outside_the_theorem_converge_to_the_inclusion() => SolveAll(seed => new RandomProblem(seed).Wild());

    private void SolveAll(Func<int, Problem> make)
    {
        var (failures, iterations) = (new List<string>(), new List<(int Count, int Seed)>());
        var only = Environment.GetEnvironmentVariable("SEED");
        foreach (var seed in only is null ? Enumerable.Range(0, Count) : [int.Parse(only, CultureInfo.InvariantCulture)])
        {
            var problem = make(seed);
            try
            {
                var solution = problem.Attempt();
                iterations.Add((solution.History.Count, seed));
                if (only is not null) { output.WriteLine(Describe(problem)); output.WriteLine(string.Join(" | ", solution.History.Take(130).Select(i => $"{i.Residual:0.0e0} {i.Open},{i.Stick},{i.Slip}"))); }
                if (solution.History.Count > 60 && solution.Converged) { output.WriteLine($"slow {seed} {solution.History.Count} {Describe(problem)}"); }
                Assert.True(solution.Converged, solution.Failure);
                Inclusion.Verify(solution);
            }
            catch (Exception failure)
            {
                failures.Add($"Seed {seed}, {Describe(problem)}: {failure.Message.ReplaceLineEndings(" ")}");
            }
        }

        iterations.Sort();
        output.WriteLine($"{iterations.Count} problems; iterations: mean {iterations.Average(entry => entry.Count):F1}, median {iterations[iterations.Count / 2].Count}, most {iterations[^1].Count} (seed {iterations[^1].Seed}).");
        Assert.True(failures.Count == 0, string.Join('\n', failures));
    }

    private static string Describe(Problem problem) =>
        $"{problem.Mesh.TypeOf(0)} {problem.Materials[0].Law.Name}, {problem.Supports.Count} supports, {problem.Contacts[0].Quadrature} "
        + $"{string.Join(" + ", problem.Contacts[0].Laws.Select(law => law.Name))}, ε = {problem.Epsilon:G2}";
}
