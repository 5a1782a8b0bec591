using Hemivar.Mechanics.Contact;
using Hemivar.Meshes;
using Hemivar.Numerics;
using Hemivar.Numerics.Cholesky;
using Hemivar.Numerics.Ordering;

namespace Hemivar.Solver.Systems;

/// <summary>The direct solver's choice between the condensed and the sparse system, by their work over a typical step.</summary>
/// <param name="Symbolic">The analysis of the matrix to factorise.</param>
/// <param name="IsCondensed">Whether it keeps the contact nodes.</param>
/// <param name="Bytes">The memory that the factors need at their peak.</param>
/// <param name="Work">The work of a step, in the measure of <see cref="Cost"/>.</param>
internal sealed record SystemPlan(SymbolicFactor Symbolic, bool IsCondensed, long Bytes, double Work)
{
    private const int TypicalFactors = 10;
    private const int TypicalSolves = 50;

    /// <summary>The factor of the whole matrix costs at least this share of the interior's with its Schur complement.</summary>
    private const double LeastSparseShare = 1.0 / 3;

    /// <summary>The cheaper plan among those that fit in memory, or else the smaller one.</summary>
    public static SystemPlan For(
        Mesh mesh, Graph graph, ContactBoundary boundary, bool mayCondense, long freeBytes, int stepsPerSetUp)
    {
        var coordinates = MeshHierarchy.Coordinates(mesh, graph.NodeCount);
        var size = (long)boundary.Nodes.Length * mesh.Dimension;
        if (!mayCondense || size == 0 || 8 * size * size > freeBytes)
        {
            return Sparse();
        }

        var interior = Analyze(boundary.Nodes);
        var interiorWork = Cost.OfSparseFactor(interior);
        var condensed = new SystemPlan(
            interior, true, interior.PeakBytes + 4 * size * size, interiorWork / stepsPerSetUp + DenseWork(size));

        // If the dense part is cheap and fits, condensing wins, and the sparse alternative need not be analysed.
        if (condensed.Bytes <= freeBytes && DenseWork(size) <= TypicalFactors * LeastSparseShare * interiorWork)
        {
            return condensed;
        }

        var sparse = Sparse();
        if (Math.Max(condensed.Bytes, sparse.Bytes) > freeBytes)
        {
            return condensed.Bytes < sparse.Bytes ? condensed : sparse;
        }

        return condensed.Work <= sparse.Work ? condensed : sparse;

        // An obstacle's node neighbours all of its contact's, so it goes last.
        SymbolicFactor Analyze(int[] kept)
        {
            int[] last = [.. Enumerable.Range(mesh.Nodes.Length, graph.NodeCount - mesh.Nodes.Length).Except(kept)];
            int[] order = [.. NestedDissection.Order(graph, coordinates, [.. kept, .. last]), .. last];
            return SymbolicFactor.Analyze(graph, mesh.Dimension, order, kept);
        }

        SystemPlan Sparse()
        {
            var whole = Analyze([]);
            var factors = mayCondense && size == 0 ? 1.0 / stepsPerSetUp : TypicalFactors;
            var work = factors * Cost.OfSparseFactor(whole) + TypicalSolves * Cost.OfSparseSolve(whole);
            return new(whole, false, whole.PeakBytes, work);
        }
    }

    /// <summary>The work of a step by the cheaper system, for a guess at that of one sparse factor.</summary>
    /// <param name="factorWork">The guess.</param>
    /// <param name="contactUnknowns">The size of the condensed system, or null if there can be none.</param>
    /// <param name="stepsPerSetUp">The steps that share a factor of the interior.</param>
    public static double WorkWith(double factorWork, int? contactUnknowns, int stepsPerSetUp) => contactUnknowns is { } size
        ? Math.Min(TypicalFactors * factorWork, factorWork / stepsPerSetUp + DenseWork(size))
        : TypicalFactors * factorWork;

    private static double DenseWork(double size) =>
        TypicalFactors * Cost.OfDenseFactor(size) + TypicalSolves * Cost.OfDenseSolve(size);
}
