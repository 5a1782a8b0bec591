using Hemivar.Mechanics.Contact;
using Hemivar.Mechanics.Problems;
using Hemivar.Solver.Newton;
using Hemivar.Solver.Recovery;
using Hemivar.Solver.Solutions;

namespace Hemivar.Solver.Stepping;

/// <summary>
/// One run through the steps. It owns the history, which changes only when a step is solved. A step that fails is halved, and so
/// is one whose iteration ends where a law has no value: a shorter step stays nearer to the last solution.
/// </summary>
internal sealed class LoadPath(
    Discretisation discrete, SolutionBuilder builder, SimulationOptions options, double epsilon, Checkpoint? from = null)
{
    private const int MostHalvings = 6;

    private readonly StepWarnings warnings = new(from?.Warnings ?? []);

    // Each solution keeps a view of the start of this array, so that no step copies the iterations of all before it.
    private Iteration[] iterations = from?.Iterations.ToArray() ?? [];
    private int iterationCount = from?.Iterations.Count ?? 0;

    private StepState state = from?.State ?? new(new double[discrete.Size], new Local[discrete.Boundary.Points.Length], []);

    private int step = from?.Step ?? 0;
    private List<TakenStep> parts = [];

    /// <summary>The latest step, in the parts that it was solved in.</summary>
    public IReadOnlyList<TakenStep> Parts => parts;

    /// <summary>The last step that was handed out.</summary>
    public Checkpoint? Reached { get; private set; }

    /// <summary>Returns the last step, or the one that failed.</summary>
    /// <param name="guess">A displacement to start the first step from.</param>
    /// <param name="tractions">The tractions that go with it.</param>
    /// <param name="onStep">Receives each converged step.</param>
    public Solution Run(double[]? guess, Local[]? tractions, Action<Solution>? onStep)
    {
        var steps = discrete.Problem.Steps ?? new(1);
        var halvings = discrete.Problem.Steps is null ? 0 : MostHalvings;
        while (true)
        {
            (step, parts) = (step + 1, []);
            var outcome = Advance(steps.TimeOf(step), steps.LengthOf(step), halvings, guess, tractions);
            (guess, tractions) = (null, null);
            if (outcome.IsSolved)
            {
                warnings.Add(
                    step, parts.Count > 1 ? ["A step was cut into smaller ones to converge, and the history follows those."] : []);
                warnings.Add(step, new Diagnosis(discrete).Warnings(outcome));
            }

            var isLast = step == steps.Count || !outcome.IsSolved;
            if (!isLast && onStep is null)
            {
                continue;
            }

            var history = new ArraySegment<Iteration>(iterations, 0, iterationCount);
            var solution = builder.Build(outcome, step, epsilon, history, warnings.After(step)) with
            {
                StepLength = steps.LengthOf(step),
                Substeps = parts.Count,
            };
            if (solution.Converged)
            {
                Reached = new(step, state, history, warnings.All);
                onStep?.Invoke(solution);
            }

            if (isLast)
            {
                return solution;
            }
        }
    }

    private StepOutcome Advance(double end, double length, int halvings, double[]? guess = null, Local[]? tractions = null)
    {
        try
        {
            var outcome = Try(end, length, guess, tractions);
            if (outcome.IsSolved || halvings == 0)
            {
                return outcome;
            }
        }
        catch (Exception thrown) when (halvings > 0 && LawFaultException.IsReport(thrown))
        {
            // The step is halved below. If the law still fails when no halving is left, the exception is no longer caught.
        }

        discrete.ForgetTry();
        var first = Advance(end - length / 2, length / 2, halvings - 1);
        return first.IsSolved ? Advance(end, length / 2, halvings - 1) : first;
    }

    private StepOutcome Try(double end, double length, double[]? guess, Local[]? tractions)
    {
        var attempt = new StepAttempt(discrete, state, end, length, epsilon);
        var outcome = attempt.Solve(guess, tractions, assessment => Record(assessment, end));
        if (outcome.IsSolved)
        {
            using var phase = discrete.Timer.Begin("assembly");
            outcome = outcome with { MaterialHistory = discrete.At(end).Body.Materials.Commit(outcome.Displacement) };
            var sites = new ContactSites(discrete.Problem, discrete.Boundary, end)
            {
                StartTime = state.Time,
                Around = outcome.Pose,
            };
            outcome = outcome with { Held = sites.AdvanceHeld(state.Displacement, outcome.Displacement, state.Pasts) };
            state = outcome.State;
            parts.Add(new(attempt, outcome, options.Cancellation));
        }

        return outcome;
    }

    private void Record(Assessment assessment, double time)
    {
        options.Cancellation.ThrowIfCancellationRequested();
        Span<int> counts = stackalloc int[3];
        foreach (var point in assessment.Projection)
        {
            counts[(int)ContactResults.StatusOf(point)]++;
        }

        if (iterationCount == iterations.Length)
        {
            Array.Resize(ref iterations, 2 * iterationCount + 1);
        }

        var iteration = new Iteration(
            iterationCount + 1, step, time, assessment.Residual.Relative, counts[0], counts[1], counts[2]);
        iterations[iterationCount++] = iteration;
        options.OnIteration?.Invoke(iteration);
    }
}
