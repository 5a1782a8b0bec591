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
    private double preparedTime;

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
        if (prepared is not null && (time == preparedTime || !Problem.Materials.Any(material => material.Law.VariesInTime)))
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
        (prepared, preparedTime) = (new(body, stiffness, (double[])stiffness.Diagonal.Clone(), system, new(system)), time);
        using (Timer.Begin("factorisation"))
        {
            system.Use(body);
        }

        prepared.Linear.Reset(IsFloating);
        return prepared;
    }

    public void Dispose()
    {
        prepared?.System.Dispose();
        prepared = null;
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
