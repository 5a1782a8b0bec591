using Hemivar.Mechanics.Assembly;
using Hemivar.Mechanics.Contact;
using Hemivar.Mechanics.Elements;
using Hemivar.Mechanics.Problems;
using Hemivar.Mechanics.Systems;
using Hemivar.Numerics;

namespace Hemivar.Mechanics.Solver;

/// <summary>
/// The discrete form of a problem: all that its solves and load steps share. The factors are made on first use.
/// </summary>
internal sealed class Discretisation : IDisposable
{
    /// <summary>The mesh, the work vectors and the results take about this much for each unknown.</summary>
    private const int BytesPerUnknown = 400;

    private readonly SimulationOptions options;
    private readonly CellSchedule schedule;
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
        IsFloating = Supported.Free().Count > 0;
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

    /// <summary>Whether some body needs contact to hold it.</summary>
    public bool IsFloating { get; }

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

        var mayCondense = body.Materials.IsLinear && stiffness.IsSymmetric;
        if (prepared?.System is CondensedSystem && !mayCondense)
        {
            Dispose();
        }

        var system = prepared?.System ?? NewSystem(body, stiffness, mayCondense);
        (prepared, preparedFor) = (new(body, stiffness, (double[])stiffness.Diagonal.Clone(), system, new(system)), step);
        using (Timer.Begin("factorisation"))
        {
            system.Use(body);
        }

        prepared.Linear.Reset(IsFloating);
        return prepared;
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
        RequireMemory(BytesWithoutFactors(graph));
        return new(graph, Problem.Mesh.Dimension, Constraints.IsFixed);
    }

    private EquilibriumSystem NewSystem(ElasticBody body, StiffnessMatrix assembled, bool mayCondense)
    {
        using var phase = Timer.Begin("ordering");
        var graph = assembled.Matrix.Graph;
        var plan = SystemPlan.For(Problem.Mesh, graph, Boundary, mayCondense, options.MemoryLimit - BytesWithoutFactors(graph));
        RequireMemory(BytesWithoutFactors(graph) + plan.Bytes);
        return plan.IsCondensed
            ? new CondensedSystem(assembled, plan.Symbolic, Boundary, Constraints.IsFixed)
            : new SparseSystem(assembled, plan.Symbolic, body, Boundary, Trace);
    }

    private long BytesWithoutFactors(Graph graph) =>
        (long)BytesPerUnknown * Size
            + graph.Neighbours.LongLength * (sizeof(int) + sizeof(double) * Problem.Mesh.Dimension * Problem.Mesh.Dimension);

    private void RequireMemory(long bytes)
    {
        if (bytes > options.MemoryLimit)
        {
            throw new ProblemException(
                null,
                $"The problem has {Size:N0} unknowns and needs at least {bytes / 1e9:G3} GB of memory, "
                + $"but only {options.MemoryLimit / 1e9:G3} GB can be had.",
                "Use a coarser mesh, a lower order or fewer refinements, or a larger machine.");
        }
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
