namespace Hemivar.Numerics.Multigrid;

/// <summary>
/// An approximate inverse of K + C, where K is a stiffness matrix in two or three dimensions and C a sum of terms at a few nodes.
/// The hierarchy is built once, from K. Its coarse matrices are Pᵀ K P + Pᵀ C P, so a new C costs little.
/// Results are the same, bit for bit, for any number of threads.
/// </summary>
public sealed class AlgebraicMultigrid : IDisposable
{
    /// <summary>
    /// A level of at most this many blocks is factorised in less time than a few cycles of a large problem take.
    /// </summary>
    private const int CoarsestRows = 800;

    /// <summary>
    /// A level that keeps more than this share of the unknowns is mostly separate bodies, which no further level would join.
    /// </summary>
    private const double LeastShrinking = 0.8;

    private readonly FinestLevel finest;
    private readonly List<Level> levels = [];
    private readonly CoarsestLevel coarsest;
    private readonly double[] paddedRight = [], paddedSolution = [];
    private BlockRows<double> coarsestMatrix;

    /// <summary>Builds the hierarchy. <see cref="UseTerms"/> must follow before the first cycle.</summary>
    /// <param name="matrix">K, in which a prescribed unknown keeps only its diagonal entry. It may be singular.</param>
    /// <param name="coordinates">Three for each node.</param>
    /// <param name="isFixed">Which unknowns are prescribed.</param>
    /// <param name="corners">The first coarsening of a mesh of higher order, or null.</param>
    public AlgebraicMultigrid(BlockSparseMatrix matrix, double[] coordinates, bool[] isFixed, CornerInterpolation? corners = null)
    {
        finest = new(matrix, coordinates, isFixed);
        if (finest.IsPlane)
        {
            (paddedRight, paddedSolution) = (new double[coordinates.Length], new double[coordinates.Length]);
        }

        coarsestMatrix = finest.Matrix();
        NodeSet nodes = corners is null ? finest.Nodes() : AddLevel(finest.Coarsen(corners));
        for (bool isShrinking = true; isShrinking && (levels.Count == 0 || coarsestMatrix.RowCount > CoarsestRows);)
        {
            int before = coarsestMatrix.RowCount;
            nodes = AddLevel(SmoothedAggregation.Coarsen(coarsestMatrix, nodes));
            isShrinking = coarsestMatrix.RowCount < LeastShrinking * before;
        }

        coarsest = new(coarsestMatrix, nodes);
    }

    /// <summary>The number of levels, with the finest and the coarsest.</summary>
    public int LevelCount => levels.Count + 1;

    /// <summary>Takes up new values of K, with the same prolongations. <see cref="UseTerms"/> must follow.</summary>
    public void Renew()
    {
        coarsestMatrix = finest.Matrix();
        foreach (Level level in levels)
        {
            coarsestMatrix = level.Use(coarsestMatrix);
        }
    }

    /// <summary>Takes the sum of the terms for C.</summary>
    /// <exception cref="NotPositiveDefiniteException">
    /// K + C is singular on the coarsest level. The exception names an unknown of K there.
    /// </exception>
    public void UseTerms(IReadOnlyList<NodeTerm> terms)
    {
        BlockRows<double> sum = finest.Sum(terms);
        foreach (Level level in levels)
        {
            sum = level.UseTerms(sum);
        }

        try
        {
            coarsest.Factor(coarsestMatrix, sum);
        }
        catch (NotPositiveDefiniteException singular)
        {
            int unknown = singular.Unknown;
            for (int depth = levels.Count - 1; depth >= 0; depth--)
            {
                unknown = levels[depth].MostMovedBy(unknown);
            }

            throw new NotPositiveDefiniteException(finest.IsPlane ? unknown - unknown / Block.Side : unknown);
        }
    }

    /// <summary>
    /// One cycle from zero: solution ≈ (K + C)⁻¹ right. Both arrays may be longer than K, and their rest is left alone.
    /// </summary>
    public void Cycle(double[] right, double[] solution)
    {
        if (finest.IsPlane)
        {
            finest.CopyPlane(right, 2, paddedRight, Block.Side);
            Cycle(0, paddedRight, paddedSolution);
            finest.CopyPlane(paddedSolution, Block.Side, solution, 2);
            return;
        }

        int size = Block.Side * levels[0].Matrix.RowCount;
        ArgumentOutOfRangeException.ThrowIfLessThan(Math.Min(right.Length, solution.Length), size);
        Cycle(0, right, solution);
    }

    public void Dispose() => coarsest.Dispose();

    private NodeSet AddLevel((BlockRows<float> Prolongation, NodeSet Coarse) coarsening)
    {
        Garbage.Limit();
        levels.Add(new(coarsestMatrix, coarsening.Prolongation));
        coarsestMatrix = levels[^1].Use(coarsestMatrix);
        return coarsening.Coarse;
    }

    private void Cycle(int depth, double[] right, double[] solution)
    {
        if (depth == levels.Count)
        {
            coarsest.Solve(right, solution);
            return;
        }

        Level level = levels[depth];
        level.Descend(right, solution);
        Cycle(depth + 1, level.CoarseRight, level.CoarseSolution);
        level.Ascend(right, solution);
    }
}
