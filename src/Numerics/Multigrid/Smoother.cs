using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Hemivar.Numerics.Multigrid;

/// <summary>
/// Block Gauss-Seidel sweeps on A = L + D + U. The triangles are kept apart and in single precision, because reading them is
/// what takes the time: a sweep from zero reads only L, and leaves the residual -U x.
/// </summary>
internal sealed unsafe class Smoother
{
    private readonly SweepOrder order;
    private readonly int[] ranks;
    private readonly BlockRows<float> lower, upper, inverses;

    /// <summary>What the stored numbers have been divided by, which keeps them in the range of floats in any units.</summary>
    private readonly double unit;

    /// <summary>Lays out the sweeps for the pattern of a matrix, and for values of its order of magnitude.</summary>
    public Smoother(BlockRows<double> matrix)
    {
        int count = matrix.RowCount;
        order = new(matrix);
        ranks = order.Ranks();
        int[] lowerStarts = new int[count + 1], upperStarts = new int[count + 1];
        matrix.ForRows((from, to) => CountBlocks(matrix, lowerStarts, upperStarts, from, to));
        Indices.Accumulate(lowerStarts);
        Indices.Accumulate(upperStarts);
        (lower, upper, inverses) = (new(lowerStarts, count), new(upperStarts, count), new(Indices.Identity(count + 1), count));
        for (int row = 0; row < count && !(unit > 0); row++)
        {
            unit = matrix.IsEmpty(row) ? 0 : matrix.Values[Block.Area * matrix.EntryOf(row, row)];
        }

        unit = unit > 0 ? unit : 1;
    }

    /// <summary>Takes for A the sum of a matrix and of further terms within its pattern, in the rows that have changed.</summary>
    public void Load(BlockRows<double> matrix, BlockRows<double> terms, Func<int, bool> hasChanged) =>
        matrix.ForRows((from, to) =>
        {
            for (int row = from; row < to; row++)
            {
                if (hasChanged(row))
                {
                    LoadRow(matrix, terms, row);
                }
            }
        });

    /// <summary>A forward sweep from x = 0, which also gives right - A x.</summary>
    public void Begin(double[] right, double[] x, double[] residual)
    {
        order.Run(isForward: true, (from, to) => SweepForward(right, x, from, to));
        upper.Multiply(-unit, x, residual);
    }

    /// <summary>A backward sweep.</summary>
    public void End(double[] right, double[] x) => order.Run(isForward: false, (from, to) => SweepBackward(right, x, from, to));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CountBlocks(BlockRows<double> matrix, int[] lowerCounts, int[] upperCounts, int from, int to)
    {
        for (int row = from; row < to; row++)
        {
            foreach (int column in matrix.Columns.AsSpan(matrix.Starts[row]..matrix.Starts[row + 1]))
            {
                lowerCounts[row + 1] += ranks[column] < ranks[row] ? 1 : 0;
                upperCounts[row + 1] += ranks[column] > ranks[row] ? 1 : 0;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void LoadRow(BlockRows<double> matrix, BlockRows<double> terms, int row)
    {
        int below = lower.Starts[row], above = upper.Starts[row], term = terms.Starts[row], termsEnd = terms.Starts[row + 1];
        double scale = 1 / unit;
        Block diagonal = default;
        for (int entry = matrix.Starts[row]; entry < matrix.Starts[row + 1]; entry++)
        {
            int column = matrix.Columns[entry];
            Block block = matrix[entry];
            if (term < termsEnd && terms.Columns[term] == column)
            {
                block.Add(terms[term++]);
            }

            block = block.Scaled(scale);
            if (column == row)
            {
                diagonal = block;
            }
            else if (ranks[column] < ranks[row])
            {
                lower.Columns[below] = column;
                lower[below++] = block;
            }
            else
            {
                upper.Columns[above] = column;
                upper[above++] = block;
            }
        }

        inverses[row] = term == termsEnd
            ? diagonal.Inverse()
            : throw new ArgumentException("A term lies outside the matrix's pattern.");
    }

    // x_i = D_i⁻¹ (b_i - Σ L_ij x_j)
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SweepForward(double[] right, double[] solution, int from, int to)
    {
        double scale = 1 / unit;
        fixed (int* starts = lower.Starts, columns = lower.Columns)
        fixed (float* values = lower.Values, inverse = inverses.Values)
        fixed (double* b = right, x = solution)
        {
            for (long row = from; row < to; row++)
            {
                Vector256<double> rest = scale * Block.LoadVector(b + Block.Side * row);
                rest -= Products.RowTimes(columns, values, starts[row], starts[row + 1] - starts[row], 1, x);
                Block.StoreVector(Block.Load(inverse + Block.Area * row).Times(rest), x + Block.Side * row);
            }
        }
    }

    // x_i = D_i⁻¹ (b_i - Σ L_ij x_j - Σ U_ij x_j). Each row is read backwards too, so that the processor sees one stream.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SweepBackward(double[] right, double[] solution, int from, int to)
    {
        double scale = 1 / unit;
        fixed (int* lowerStarts = lower.Starts, lowerColumns = lower.Columns)
        fixed (int* upperStarts = upper.Starts, upperColumns = upper.Columns)
        fixed (float* lowerValues = lower.Values, upperValues = upper.Values, inverse = inverses.Values)
        fixed (double* b = right, x = solution)
        {
            for (long row = to - 1; row >= from; row--)
            {
                int lowerEnd = lowerStarts[row + 1], upperEnd = upperStarts[row + 1];
                Vector256<double> rest = scale * Block.LoadVector(b + Block.Side * row);
                rest -= Products.RowTimes(lowerColumns, lowerValues, lowerEnd - 1, lowerEnd - lowerStarts[row], -1, x);
                rest -= Products.RowTimes(upperColumns, upperValues, upperEnd - 1, upperEnd - upperStarts[row], -1, x);
                Block.StoreVector(Block.Load(inverse + Block.Area * row).Times(rest), x + Block.Side * row);
            }
        }
    }
}
