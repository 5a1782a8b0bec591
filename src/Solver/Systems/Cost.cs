using Hemivar.Meshes;
using Hemivar.Numerics;
using Hemivar.Numerics.Cholesky;

namespace Hemivar.Solver.Systems;

/// <summary>
/// Estimates of work, in floating-point operations at full speed, and of memory. Only the ratios of work matter. They are fixed
/// numbers, not timings, so that a problem takes the same path on every machine.
/// </summary>
internal static class Cost
{
    /// <summary>Reading a byte from memory takes about as long as this many operations.</summary>
    private const double PerByte = 6;

    /// <summary>
    /// The bytes that an iteration reads for each block of K: K itself, two sweeps, the coarser levels and the vectors.
    /// </summary>
    private const double CycleBytesPerBlock = 250;

    /// <summary>The cycles of a step with contact, on a compact body with well-shaped cells.</summary>
    private const double TypicalCycles = 100;

    /// <summary>Building a hierarchy costs about as much as this many cycles.</summary>
    private const double SetUpCycles = 25;

    /// <summary>Compiling the kernels of multigrid when they are first used.</summary>
    private const double MultigridStart = 3e10;

    /// <summary>The mesh, the work vectors and the results take about this much for each unknown.</summary>
    private const long BytesPerUnknown = 400;

    /// <summary>
    /// What a hierarchy holds for each block of K: the smoother's copy, the prolongations and the coarser levels.
    /// </summary>
    private const long HierarchyBytesPerBlock = 130;

    /// <summary>
    /// The factor of N nodes in a body t nodes thick was never seen to take fewer operations than this times N t³.
    /// </summary>
    private const double LeastFactorConstant = 3e3;

    public static double OfDenseFactor(double size) => size * size * size / 3 + 2 * OfDenseSolve(size);

    /// <summary>Two sweeps over a triangle of eight-byte numbers.</summary>
    public static double OfDenseSolve(double size) => PerByte * 8 * size * size + 1;

    /// <summary>Small fronts and their assembly are bound by memory, not by arithmetic.</summary>
    public static double OfSparseFactor(SymbolicFactor symbolic) => symbolic.Flops + 6 * OfSparseSolve(symbolic);

    public static double OfSparseSolve(SymbolicFactor symbolic) => PerByte * 2 * symbolic.FactorBytes + 1;

    /// <summary>
    /// A bound from below for a solid that needs no ordering. Its thickness is twice its nodes over those on its surface.
    /// </summary>
    public static double LeastOfSparseFactor(Mesh mesh)
    {
        var thickness = 2.0 * mesh.Nodes.Length / MeshHierarchy.OuterNodes(mesh).Length;
        return LeastFactorConstant * mesh.Nodes.Length * Math.Pow(thickness, 3);
    }

    /// <summary>One iteration of GMRES with its multigrid cycle.</summary>
    public static double OfCycle(Graph graph) => PerByte * CycleBytesPerBlock * graph.Neighbours.Length;

    /// <summary>A typical step by multigrid, with its share of a set-up that serves several.</summary>
    public static double OfMultigridStep(Graph graph, int stepsPerSetUp) =>
        TypicalCycles * OfCycle(graph) + (SetUpCycles * OfCycle(graph) + MultigridStart) / stepsPerSetUp;

    /// <summary>What either solver needs beside its own: the stiffness matrix, the mesh and the vectors.</summary>
    public static long CommonBytes(Graph graph, int dimension) =>
        BytesPerUnknown * dimension * graph.NodeCount
        + graph.Neighbours.LongLength * (sizeof(int) + sizeof(double) * dimension * dimension);

    /// <summary>The memory of a hierarchy, and of the two bases of GMRES.</summary>
    public static long MultigridBytes(Graph graph, int dimension) =>
        HierarchyBytesPerBlock * graph.Neighbours.Length
        + 2L * MultigridSystem.ShortestBasis * sizeof(double) * dimension * graph.NodeCount;
}
