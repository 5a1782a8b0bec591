using Hemivar.Mechanics.Assembly;
using Hemivar.Mechanics.Contact;
using Hemivar.Mechanics.Elements;
using Hemivar.Mechanics.Problems;
using Hemivar.Numerics;
using Hemivar.Solver.Solutions;
using Hemivar.Solver.Systems;

namespace Hemivar.Solver.Newton;

/// <summary>
/// The discrete form of a problem: all that its solves and load steps share. The factors are made on first use.
/// </summary>
internal sealed class Discretisation : IDisposable
{
    private readonly SimulationOptions options;
    private readonly CellSchedule schedule;
    private SystemChoice? choice;
    private StiffnessMatrix? stiffness;
    private Prepared? prepared;
    private (double Time, double StepLength) preparedFor;

    public Discretisation(Problem problem, SimulationOptions options, PhaseTimer timer)
    {
        (Problem, this.options, Timer) = (problem, options, timer);
        Constraints = new(problem);
        Boundary = new(problem, Constraints.IsFixed);
        Trace = new([.. Boundary.Points.Select(entry => entry.Point.Row)], Constraints.IsFixed, problem.Mesh.Dimension);
        Supported = new(problem, Constraints.FixedUnknowns);
        LooseCount = Supported.Free().Count;
        schedule = new(problem.Mesh);
    }

    public Problem Problem { get; }

    public PhaseTimer Timer { get; }

    public Constraints Constraints { get; }

    public ContactBoundary Boundary { get; }

    /// <summary>The trace operator on all unknowns.</summary>
    public TraceOperator Trace { get; }

    /// <summary>The rigid motions that the supports leave.</summary>
    public RigidMotions Supported { get; }

    /// <summary>The number of bodies that need contact to hold them.</summary>
    public int LooseCount { get; }

    /// <summary>Whether some body needs contact to hold it.</summary>
    public bool IsFloating => LooseCount > 0;

    /// <summary>The solver in use, or the last that was.</summary>
    public LinearSolver LinearSolver { get; private set; }

    public int Size => Constraints.IsFixed.Length;

    /// <summary>The body at a time, with its system ready to iterate on.</summary>
    /// <exception cref="ProblemException">The problem does not fit in memory.</exception>
    /// <exception cref="NotPositiveDefiniteException">Part of the body can move freely.</exception>
    public Prepared At(double time)
    {
        var step = (time, Problem.Clock.LengthAt(time));
        if (prepared is not null && Serves(prepared.Body, step))
        {
            return prepared;
        }

        ElasticBody body;
        using (Timer.Begin("assembly"))
        {
            body = new(Problem, schedule, time);
            stiffness ??= NewStiffness();
            stiffness.Assemble(body, new double[Size]);
        }

        if (prepared?.System is CondensedSystem && !SystemChoice.MayCondense(body, stiffness))
        {
            Dispose();
        }

        var system = prepared?.System ?? NewSystem(body, stiffness);
        preparedFor = step;
        return Prepare(body, (double[])stiffness.Diagonal.Clone(), system);
    }

    /// <summary>
    /// Answers a multigrid that has stalled: with the direct solver if that is quicker and fits, or else with patience.
    /// </summary>
    /// <exception cref="NotPositiveDefiniteException">Part of the body can move freely.</exception>
    public Prepared Reconsider()
    {
        var (body, matrix, restDiagonal, slow, _) = prepared!;
        EquilibriumSystem system;
        using (Timer.Begin("ordering"))
        {
            system = choice!.Reconsider((MultigridSystem)slow, body, matrix);
        }

        return system == slow ? prepared : Prepare(body, restDiagonal, system);
    }

    /// <summary>Drops the tangent and the factor of a try that failed, so that the next owes nothing to them.</summary>
    public void ForgetTry()
    {
        if (prepared is { Body.Materials.IsLinear: false })
        {
            preparedFor = (double.NaN, double.NaN);
        }

        prepared?.Linear.Reset(IsFloating);
    }

    public void Dispose()
    {
        prepared?.System.Dispose();
        prepared = null;
    }

    // A body serves other steps, and keeps its factor, while neither its parameters nor the dt that its memory reads have
    // changed.
    private bool Serves(ElasticBody body, (double Time, double StepLength) step)
    {
        var parametersChange = step != preparedFor && Problem.Materials.Any(material => material.Law.VariesInTime);
        var lengthMatters = step.StepLength != preparedFor.StepLength && body.Materials.HasMemory;
        return !double.IsNaN(preparedFor.Time) && !parametersChange && !lengthMatters;
    }

    private StiffnessMatrix NewStiffness()
    {
        var graph = NodeGraph.Of(Problem.Mesh, Trace.Rows.Select(row => row.Nodes));
        choice = new(Problem, graph, Boundary, Trace, options);
        choice.RequireLeastMemory();
        return new(graph, Problem.Mesh.Dimension, Constraints.IsFixed);
    }

    private EquilibriumSystem NewSystem(ElasticBody body, StiffnessMatrix assembled)
    {
        using var phase = Timer.Begin("ordering");
        return choice!.First(body, assembled);
    }

    private Prepared Prepare(ElasticBody body, double[] restDiagonal, EquilibriumSystem system)
    {
        prepared = new(body, stiffness!, restDiagonal, system, LinearisedSolver.For(system));
        LinearSolver = system is MultigridSystem ? LinearSolver.Multigrid : LinearSolver.Direct;
        using (Timer.Begin(system is MultigridSystem ? "multigrid" : "factorisation"))
        {
            system.Use(body);
        }

        prepared.Linear.Reset(IsFloating);
        return prepared;
    }
}

/// <summary>A body at one time, with the means to solve for it.</summary>
/// <param name="Body">The operator A.</param>
/// <param name="Stiffness">Its tangent, as last assembled.</param>
/// <param name="RestDiagonal">The diagonal of its tangent at zero displacement.</param>
/// <param name="System">The system to iterate on.</param>
/// <param name="Linear">The solver of that system's linearisations, with its last factor.</param>
internal sealed record Prepared(
    ElasticBody Body, StiffnessMatrix Stiffness, double[] RestDiagonal, EquilibriumSystem System, LinearisedSolver Linear);
