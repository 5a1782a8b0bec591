using Hemivar.Mechanics;
using Hemivar.Mechanics.Problems;
using Hemivar.Mechanics.Solutions;
using Hemivar.Mechanics.Solver;

namespace Hemivar.Analysis.Studies;

/// <summary>
/// Solves one mesh's problem for any ε on one factorisation. Each penalised solve starts from the constrained solution rather
/// than from the solve before it, so the solution found does not depend on which others were asked for.
/// </summary>
/// <param name="problem">The problem on the mesh.</param>
/// <param name="options">Progress and cancellation.</param>
/// <param name="guess">Gives a displacement to start the constrained solve from, if there is one.</param>
public sealed class LevelSolver(Problem problem, SimulationOptions options, Func<double[]?> guess) : IDisposable
{
    private Simulation? simulation;
    private Solution? constrained;
    private bool hasTriedConstrained;

    // The end of a load history is no place to start its first step from.
    private bool IsOneStep => problem.Steps is null;

    public Solution Solve(double epsilon)
    {
        simulation ??= new(problem, options);
        if (epsilon == 0)
        {
            hasTriedConstrained = true;
            return constrained ??= IsOneStep && guess() is { } start && simulation.Solve(0, start) is { Converged: true } warm
                ? warm
                : simulation.Solve(0);
        }

        if (IsOneStep && !hasTriedConstrained)
        {
            TryConstrained();
        }

        return IsOneStep && constrained is { Converged: true }
            && simulation.Solve(epsilon, near: constrained) is { Converged: true } near
            ? near
            : simulation.Solve(epsilon);
    }

    public void Dispose() => simulation?.Dispose();

    // Constraints that cannot all be met still leave the penalised problem a solution.
    private void TryConstrained()
    {
        try
        {
            Solve(0);
        }
        catch (Exception thrown) when (thrown is ProblemException or LawFaultException)
        {
            constrained = null;
        }
    }
}
