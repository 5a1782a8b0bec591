namespace Hemivar.Numerics.Multigrid;

/// <summary>
/// A level of a hierarchy above the coarsest: its smoother, the way to the next level, and its share of a cycle's vectors.
/// </summary>
internal sealed class Level(BlockRows<double> pattern, BlockRows<float> prolongation)
{
    private readonly Smoother smoother = new(pattern);
    private readonly BlockRows<float> restriction = prolongation.Transposed();
    private readonly double[] residual = new double[Block.Side * pattern.RowCount];

    /// <summary>The terms that the smoother holds, or null if it has yet to take up the matrix.</summary>
    private BlockRows<double>? loadedTerms;

    public BlockRows<double> Matrix { get; private set; } = pattern;

    /// <summary>The right side that <see cref="Descend"/> leaves for the next level.</summary>
    public double[] CoarseRight { get; } = new double[Block.Side * prolongation.ColumnCount];

    /// <summary>The next level's answer, for <see cref="Ascend"/>.</summary>
    public double[] CoarseSolution { get; } = new double[Block.Side * prolongation.ColumnCount];

    /// <summary>Takes new values on the same pattern, and returns the next level's matrix Pᵀ A P.</summary>
    public BlockRows<double> Use(BlockRows<double> matrix)
    {
        (Matrix, loadedTerms) = (matrix, null);
        return Products.Galerkin(restriction, matrix, prolongation);
    }

    /// <summary>
    /// Gives the smoother terms C beside the matrix, in place of the last ones, and returns the next level's Pᵀ C P.
    /// </summary>
    public BlockRows<double> UseTerms(BlockRows<double> terms)
    {
        BlockRows<double>? before = loadedTerms;
        smoother.Load(Matrix, terms, row => before is null || !before.IsEmpty(row) || !terms.IsEmpty(row));
        loadedTerms = terms;
        return Products.Galerkin(restriction, terms, prolongation);
    }

    public void Descend(double[] right, double[] solution)
    {
        smoother.Begin(right, solution, residual);
        restriction.Multiply(1, residual, CoarseRight);
    }

    public void Ascend(double[] right, double[] solution)
    {
        prolongation.MultiplyAndAdd(CoarseSolution, solution);
        smoother.End(right, solution);
    }

    /// <summary>The unknown of this level that an unknown of the next moves most.</summary>
    public int MostMovedBy(int coarseUnknown)
    {
        (int row, int component) = Math.DivRem(coarseUnknown, Block.Side);
        (int unknown, double most) = (0, -1);
        for (int entry = restriction.Starts[row]; entry < restriction.Starts[row + 1]; entry++)
        {
            for (int axis = 0; axis < Block.Side; axis++)
            {
                double size = Math.Abs(restriction[entry][component, axis]);
                if (size > most)
                {
                    (unknown, most) = (Block.Side * restriction.Columns[entry] + axis, size);
                }
            }
        }

        return unknown;
    }
}
