using Hemivar.Analysis.Doubts;
using Hemivar.Mechanics.Problems;
using Hemivar.Solver;
using Hemivar.Solver.Newton;
using Hemivar.Solver.Solutions;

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
    private ExaminedSolution? constrained;
    private bool hasTriedConstrained;

    /// <summary>The steps whose displacements a constrained solve keeps.</summary>
    public int[] KeptSteps { get; init; } = [];

    // The end of a load history is no place to start its first step from.
    private bool IsOneStep => problem.Steps is null;

    public ExaminedSolution Solve(double epsilon)
    {
        if (epsilon == 0)
        {
            hasTriedConstrained = true;
            return constrained ??= IsOneStep && guess() is { } start && Run(0, start) is { Solution.Converged: true } warm
                ? warm
                : Run(0);
        }

        if (IsOneStep && !hasTriedConstrained)
        {
            TryConstrained();
        }

        return IsOneStep && constrained is { Solution.Converged: true }
            && Run(epsilon, near: constrained.Solution) is { Solution.Converged: true } near
            ? near
            : Run(epsilon);
    }

    public void Dispose() => simulation?.Dispose();

    private ExaminedSolution Run(double epsilon, double[]? start = null, Solution? near = null)
    {
        simulation ??= new(problem, options);
        var survey = new DoubtSurvey(simulation);
        var (history, hasHalvedStep) = (new List<double[]>(), false);
        var last = simulation.Solve(epsilon, start, Examine, near);
        return new(last, survey.Doubts) { History = last.Converged ? [.. history] : [], HasHalvedStep = hasHalvedStep };

        void Examine(Solution step)
        {
            survey.Examine(step);
            hasHalvedStep |= step.Substeps > 1;
            if (epsilon == 0 && KeptSteps.Contains(step.Step))
            {
                history.Add(step.Displacement);
            }
        }
    }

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

/// <summary>The last step of a solve, with the doubts of all its steps.</summary>
public sealed record ExaminedSolution(Solution Solution, IReadOnlyList<Doubt> Doubts)
{
    /// <summary>The displacements of <see cref="LevelSolver.KeptSteps"/>; none if a step failed.</summary>
    public double[][] History { get; init; } = [];

    public bool HasHalvedStep { get; init; }
}
