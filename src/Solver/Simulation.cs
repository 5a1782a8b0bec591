using Hemivar.Mechanics.Contact;
using Hemivar.Mechanics.Problems;
using Hemivar.Numerics;
using Hemivar.Solver.Newton;
using Hemivar.Solver.Recovery;
using Hemivar.Solver.Solutions;
using Hemivar.Solver.Stepping;
using Hemivar.Solver.Systems;

namespace Hemivar.Solver;

/// <summary>Solves one problem, for any number of penalty parameters and starting points, on one factorisation.</summary>
public sealed class Simulation : IDisposable
{
    /// <summary>A negative radius within this share of a cell's size is the rounding of a node on the axis.</summary>
    private const double OnAxis = 1e-12;

    private readonly Discretisation discrete;
    private readonly Probes probes;
    private LoadPath? path;

    /// <summary>Validates and discretises the problem, without factorising anything.</summary>
    /// <exception cref="ProblemException">The problem makes no sense as posed.</exception>
    public Simulation(Problem problem, SimulationOptions? options = null)
    {
        (Problem, Options) = (problem, options ?? new());
        problem.Clock.Follow(problem.Steps);
        var timer = new PhaseTimer(Options);
        using var phase = timer.Begin("setup");
        if (problem.Model == Model.Axisymmetric && problem.Mesh.Nodes.MinBy(node => node.X) is var inner
            && inner.X < -OnAxis * problem.Mesh.LargestCellDiameter)
        {
            throw new ProblemException(
                null,
                $"In an axisymmetric model x is the radius, but the mesh has a node at {inner}.",
                "Mesh the half with x ≥ 0.");
        }

        discrete = new(problem, Options, timer);
        probes = new(problem);
        List<ProblemMistake> mistakes =
        [
            .. Placement.Mistakes(problem, discrete.Constraints, probes),
            .. new Diagnosis(discrete).UnheldBodies(problem.EndTime),
        ];
        if (mistakes.Count > 0)
        {
            throw new ProblemException(mistakes);
        }
    }

    public Problem Problem { get; }

    public SimulationOptions Options { get; }

    /// <summary>The seconds spent so far in each phase.</summary>
    public IReadOnlyDictionary<string, double> Seconds => discrete.Timer.Seconds;

    /// <summary>The step that the latest solve last handed out, for <see cref="Resume"/>.</summary>
    public Checkpoint? Reached => path?.Reached;

    /// <summary>Runs all load steps, and returns the last one or the one that failed.</summary>
    /// <param name="epsilon">Replaces the problem's ε.</param>
    /// <param name="start">A displacement to start the first step from. Its prescribed components are ignored.</param>
    /// <param name="onStep">Receives each converged step, the last included.</param>
    /// <param name="near">
    /// An earlier solution of this simulation to start from, with its contact tractions. Load steps make no use of it.
    /// </param>
    /// <exception cref="ProblemException">The problem turns out to make no sense, or not to fit in memory.</exception>
    /// <exception cref="LawFaultException">A law threw, or returned NaN.</exception>
    public Solution Solve(double? epsilon = null, double[]? start = null, Action<Solution>? onStep = null, Solution? near = null)
    {
        near = start is null && Problem.Steps is null && near is { Converged: true } ? near : null;
        return Run(epsilon ?? Problem.Epsilon, null, start ?? near?.Displacement, near?.Tractions, onStep);
    }

    /// <summary>Runs the steps after a checkpoint of the same problem, as <see cref="Solve"/> would have.</summary>
    public Solution Resume(Checkpoint from, Action<Solution>? onStep = null) => Run(Problem.Epsilon, from, null, null, onStep);

    /// <summary>
    /// The displacement that the latest step would have with ε = 0, found from its solution. Null if there is none to be found.
    /// </summary>
    internal double[]? Constrained(Solution solution) =>
        path?.Parts is [.., var last] ? last.Constrained()?.Displacement[..solution.Displacement.Length] : null;

    /// <summary>The parts in which a step was solved, or none if the simulation has since gone on to another.</summary>
    internal IReadOnlyList<TakenStep> PartsOf(Solution solution) =>
        path?.Parts is [.., var last] parts && last.Outcome.Assessment.Iterate.Tractions == solution.Tractions ? parts : [];

    public void Dispose() => discrete.Dispose();

    private Solution Run(double epsilon, Checkpoint? from, double[]? guess, Local[]? tractions, Action<Solution>? onStep)
    {
        try
        {
            path = new(discrete, new(discrete, probes), Options, epsilon, from);
            return path.Run(guess, tractions, onStep);
        }
        catch (NotPositiveDefiniteException singular)
        {
            discrete.Dispose();
            throw Hinges.AreConceivable(Problem.Mesh) ? new Diagnosis(discrete).Mechanism(singular.Unknown) : LostInRounding();
        }
    }

    // Every body is held, and no part of it hangs on a hinge.
    private static ProblemException LostInRounding() => new(
        null,
        "The body is so much softer in some motion than its cells are stiff that rounding leaves no digit of the answer.",
        "Model a shorter or thicker part, support it at more places, or reduce the contrast between its materials. "
        + "Check also that each material is stiff under every strain.")
    {
        IsBeyondPrecision = true,
    };
}
