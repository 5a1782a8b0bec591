using Hemivar.Mechanics.Assembly;
using Hemivar.Mechanics.Contact;
using Hemivar.Mechanics.Problems;
using Hemivar.Numerics;
using Hemivar.Solver.Solutions;
using Hemivar.Solver.Systems;

namespace Hemivar.Solver.Newton;

/// <summary>
/// Chooses between multigrid and the direct solver, by their estimated work and by the memory at hand, and refuses a problem that
/// is too large for both.
/// </summary>
internal sealed class SystemChoice(
    Problem problem, Graph graph, ContactBoundary boundary, TraceOperator trace, SimulationOptions options)
{
    /// <summary>Multigrid must promise to be this much quicker, since its work is less sure than a factorisation's.</summary>
    private const double Caution = 1.5;

    private readonly int dimension = problem.Mesh.Dimension;

    /// <summary>Whether multigrid has been tried and given up.</summary>
    private bool hasStalled;

    /// <summary>The load steps that share one factor of the interior, or one hierarchy.</summary>
    private int StepsPerSetUp => problem.Materials.Any(material => material.Law.VariesInTime) ? 1 : problem.Steps?.Count ?? 1;

    private long CommonBytes => Cost.CommonBytes(graph, dimension);

    private long FreeBytes => options.MemoryLimit.Bytes - CommonBytes;

    private long MultigridBytes => Cost.MultigridBytes(graph, dimension);

    private double MultigridWork => Caution * Cost.OfMultigridStep(graph, StepsPerSetUp);

    /// <summary>Refuses a problem that is sure not to fit, before its matrix is made.</summary>
    /// <exception cref="ProblemException">The problem does not fit in memory.</exception>
    public void RequireLeastMemory()
    {
        var needsHierarchy = options.LinearSolver == LinearSolver.Multigrid
            || (options.LinearSolver is null && MultigridBytes > FreeBytes && LeastDirectWork(mayCondense: true) > MultigridWork);
        Require(needsHierarchy ? MultigridBytes : 0);
    }

    /// <summary>The system to start with.</summary>
    /// <exception cref="ProblemException">The problem does not fit in memory.</exception>
    public EquilibriumSystem First(ElasticBody body, StiffnessMatrix stiffness)
    {
        if (options.LinearSolver == LinearSolver.Multigrid)
        {
            return Multigrid(body, stiffness, double.PositiveInfinity);
        }

        // Ordering a large solid takes as long as solving it by multigrid, so it is left out where it cannot change the choice.
        var mayIterate = options.LinearSolver is null && !hasStalled;
        var leastWork = mayIterate ? LeastDirectWork(MayCondense(body, stiffness)) : 0;
        if (leastWork > MultigridWork)
        {
            return Multigrid(body, stiffness, leastWork);
        }

        var plan = Plan(body, stiffness);
        if (mayIterate && plan.Bytes > FreeBytes && MultigridBytes < plan.Bytes)
        {
            return Multigrid(body, stiffness, double.PositiveInfinity);
        }

        // In the plane a factor grows hardly faster than the mesh, and is never the worse choice.
        var isQuicker = dimension == 3 && plan.Work > MultigridWork;
        return mayIterate && isQuicker && MultigridBytes <= FreeBytes
            ? Multigrid(body, stiffness, plan.Work)
            : Direct(plan, body, stiffness);
    }

    /// <summary>Weighs a slow multigrid against an analysis of the direct solver, and returns the system to go on with.</summary>
    public EquilibriumSystem Reconsider(MultigridSystem slow, ElasticBody body, StiffnessMatrix stiffness)
    {
        var plan = Plan(body, stiffness);
        slow.Account.Affordable = plan.Bytes > FreeBytes ? double.PositiveInfinity : plan.Work / Cost.OfCycle(graph);
        if (!slow.Account.HasStalled)
        {
            return slow;
        }

        hasStalled = true;
        slow.Dispose();
        GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        return Direct(plan, body, stiffness);
    }

    public static bool MayCondense(ElasticBody body, StiffnessMatrix stiffness) =>
        body.Materials.IsLinear && stiffness.IsSymmetric;

    private double LeastDirectWork(bool mayCondense) => dimension == 2 ? 0 : SystemPlan.WorkWith(
        Cost.LeastOfSparseFactor(problem.Mesh), mayCondense ? boundary.Nodes.Length * dimension : null, StepsPerSetUp);

    private SystemPlan Plan(ElasticBody body, StiffnessMatrix stiffness) =>
        SystemPlan.For(problem.Mesh, graph, boundary, MayCondense(body, stiffness), FreeBytes, StepsPerSetUp);

    private MultigridSystem Multigrid(ElasticBody body, StiffnessMatrix stiffness, double directWork)
    {
        Require(MultigridBytes);
        var system = new MultigridSystem(stiffness, body, boundary, trace) { SpareBytes = FreeBytes - MultigridBytes };
        system.Account.Affordable = directWork / Cost.OfCycle(graph);
        return system;
    }

    private EquilibriumSystem Direct(SystemPlan plan, ElasticBody body, StiffnessMatrix stiffness)
    {
        Require(plan.Bytes);
        return plan.IsCondensed
            ? new CondensedSystem(stiffness, plan.Symbolic, boundary, trace.IsFixed)
            : new SparseSystem(stiffness, plan.Symbolic, body, boundary, trace);
    }

    private void Require(long solverBytes)
    {
        if (solverBytes <= FreeBytes)
        {
            return;
        }

        var multigridFits = options.LinearSolver == LinearSolver.Direct && MultigridBytes <= FreeBytes;
        throw new ProblemException(
            null,
            $"The problem has {trace.IsFixed.Length:N0} unknowns "
            + $"and needs at least {(CommonBytes + solverBytes) / 1e9:G3} GB of memory, "
            + $"but only {options.MemoryLimit.Bytes / 1e9:G3} GB can be had.",
            options.MemoryLimit.Remedy + (multigridFits
                ? $" Or leave out '--linear-solver direct': multigrid needs about {(CommonBytes + MultigridBytes) / 1e9:G3} GB."
                : ""));
    }
}
