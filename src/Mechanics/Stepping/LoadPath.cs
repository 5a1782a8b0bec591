using Hemivar.Mechanics.Contact;
using Hemivar.Mechanics.Problems;
using Hemivar.Mechanics.Recovery;
using Hemivar.Mechanics.Solutions;
using Hemivar.Mechanics.Solver;

namespace Hemivar.Mechanics.Stepping;

/// <summary>One run through the load steps. It owns friction's history, and halves a step that fails.</summary>
internal sealed class LoadPath(Discretisation discrete, SolutionBuilder builder, SimulationOptions options, double epsilon)
{
    private const int MostHalvings = 6;

    private readonly List<Iteration> history = [];
    private readonly List<string> warnings = [];

    private StepState state = new(
        new double[discrete.Size], new Local[discrete.Boundary.Points.Length], new double[discrete.Boundary.Points.Length]);
    private int step;

    /// <summary>Returns the last step, or the one that failed.</summary>
    /// <param name="guess">A displacement to start the first step from.</param>
    /// <param name="tractions">The tractions that go with it.</param>
    /// <param name="onStep">Receives each converged step.</param>
    public Solution Run(double[]? guess, Local[]? tractions, Action<Solution>? onStep)
    {
        var steps = discrete.Problem.Steps;
        var (count, end) = steps ?? new LoadSteps(1);
        for (step = 1; ; step++)
        {
            var (from, to) = (end * (step - 1) / count, step == count ? end : end * step / count);
            var outcome = Advance(
                from, to, steps is null ? 0 : MostHalvings, step == 1 ? guess : null, step == 1 ? tractions : null);
            var isLast = step == count || !outcome.IsSolved;
            if (!isLast && onStep is null)
            {
                continue;
            }

            var solution = builder.Build(outcome, step, epsilon, [.. history], warnings);
            if (solution.Converged)
            {
                onStep?.Invoke(solution);
            }

            if (isLast)
            {
                return solution;
            }
        }
    }

    private StepOutcome Advance(double from, double to, int halvings, double[]? guess = null, Local[]? tractions = null)
    {
        // A point that slipped lies exactly on its friction bound. Just inside it, the step begins in stick, as an unloading
        // does.
        tractions ??= Array.ConvertAll(
            state.Tractions, traction => traction with { Tangential = (1 - 1e-6) * traction.Tangential });
        var outcome = new StepSolver(discrete, state, to, epsilon)
            .Solve(guess ?? state.Displacement, tractions, assessment => Record(assessment, to));
        if (outcome.IsSolved)
        {
            state = outcome.State;
            return outcome;
        }

        if (halvings == 0)
        {
            return outcome;
        }

        var middle = (from + to) / 2;
        var first = Advance(from, middle, halvings - 1);
        if (!first.IsSolved)
        {
            return first;
        }

        warnings.Add($"Step {step} was cut into smaller ones to converge; friction's history follows those.");
        return Advance(middle, to, halvings - 1);
    }

    private void Record(Assessment assessment, double time)
    {
        options.Cancellation.ThrowIfCancellationRequested();
        Span<int> counts = stackalloc int[3];
        foreach (var point in assessment.Projection)
        {
            counts[(int)ContactResults.StatusOf(point)]++;
        }

        history.Add(new(history.Count + 1, step, time, assessment.Residual.Relative, counts[0], counts[1], counts[2]));
        options.OnIteration?.Invoke(history[^1]);
    }
}
