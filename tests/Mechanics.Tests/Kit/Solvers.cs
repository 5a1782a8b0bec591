namespace Hemivar.Mechanics.Tests;

/// <summary>Compares the linear solvers.</summary>
internal static class Solvers
{
    public static Solution Attempt(this Problem problem, LinearSolver solver)
    {
        using var simulation = new Simulation(problem, new() { LinearSolver = solver });
        var solution = simulation.Solve();
        Assert.Equal(solver, solution.LinearSolver);
        return solution;
    }

    /// <summary>The largest difference of two displacements, over the largest displacement.</summary>
    public static double DistanceTo(this Solution solution, Solution other) =>
        solution.Displacement.Zip(other.Displacement, (first, second) => Math.Abs(first - second)).Max() / solution.MaxDisplacement;
}
