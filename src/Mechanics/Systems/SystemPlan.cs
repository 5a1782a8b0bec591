using Hemivar.Mechanics.Contact;
using Hemivar.Meshes;
using Hemivar.Numerics;
using Hemivar.Numerics.Cholesky;
using Hemivar.Numerics.Ordering;

namespace Hemivar.Mechanics.Systems;

/// <summary>The choice between the condensed and the sparse system, by their work over a typical solve.</summary>
/// <param name="Symbolic">The analysis of the matrix to factorise.</param>
/// <param name="IsCondensed">Whether it keeps the contact nodes.</param>
/// <param name="Bytes">The memory that the factors need at their peak.</param>
internal sealed record SystemPlan(SymbolicFactor Symbolic, bool IsCondensed, long Bytes)
{
    private const int TypicalFactors = 10;
    private const int TypicalSolves = 50;

    /// <summary>The cheaper plan among those that fit in memory, or else the smaller one.</summary>
    public static SystemPlan For(Mesh mesh, Graph graph, ContactBoundary boundary, bool mayCondense, long freeBytes)
    {
        var coordinates = new double[3 * mesh.Nodes.Length];
        for (var node = 0; node < mesh.Nodes.Length; node++)
        {
            (coordinates[3 * node], coordinates[3 * node + 1], coordinates[3 * node + 2]) = mesh.Nodes[node];
        }

        var size = (long)boundary.Nodes.Length * mesh.Dimension;
        if (!mayCondense || size == 0 || 8 * size * size > freeBytes)
        {
            return Sparse();
        }

        var interior = Analyze(boundary.Nodes);
        var condensed = new SystemPlan(interior, true, interior.PeakBytes + 4 * size * size);

        // The sparse factor costs at least a third of the interior's, so a cheap dense part decides without a second analysis.
        var denseWork = TypicalFactors * Cost.OfDenseFactor(size) + TypicalSolves * Cost.OfDenseSolve(size);
        if (condensed.Bytes <= freeBytes && denseWork <= TypicalFactors * Cost.OfSparseFactor(interior) / 3)
        {
            return condensed;
        }

        var sparse = Sparse();
        if (Math.Max(condensed.Bytes, sparse.Bytes) > freeBytes)
        {
            return condensed.Bytes < sparse.Bytes ? condensed : sparse;
        }

        var sparseWork = TypicalFactors * Cost.OfSparseFactor(sparse.Symbolic)
            + TypicalSolves * Cost.OfSparseSolve(sparse.Symbolic);
        return Cost.OfSparseFactor(interior) + denseWork <= sparseWork ? condensed : sparse;

        SymbolicFactor Analyze(int[] kept) =>
            SymbolicFactor.Analyze(graph, mesh.Dimension, NestedDissection.Order(graph, coordinates, kept), kept);

        SystemPlan Sparse()
        {
            var whole = Analyze([]);
            return new(whole, false, whole.PeakBytes);
        }
    }
}
