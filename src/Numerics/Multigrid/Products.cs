using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Hemivar.Numerics.Multigrid;

/// <summary>
/// Products with matrices of single precision. Vectors and sums are doubles, so each product is linear to the last digit.
/// </summary>
internal static unsafe class Products
{
    /// <summary>y = factor A x.</summary>
    public static void Multiply(this BlockRows<float> matrix, double factor, double[] x, double[] y) =>
        matrix.ForRows((from, to) => MultiplyRows(matrix, factor, x, y, adds: false, from, to));

    /// <summary>y += A x.</summary>
    public static void MultiplyAndAdd(this BlockRows<float> matrix, double[] x, double[] y) =>
        matrix.ForRows((from, to) => MultiplyRows(matrix, 1, x, y, adds: true, from, to));

    /// <summary>
    /// Σ A_ij x_j over <paramref name="count"/> blocks from <paramref name="entry"/>, in a direction of 1 or -1.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<double> RowTimes(int* columns, float* values, int entry, int count, int direction, double* x)
    {
        Vector256<double> first = default, second = default, third = default;
        int* column = columns + entry;
        float* block = values + (long)Block.Area * entry;
        for (; count > 0; count--, column += direction, block += Block.Area * direction)
        {
            Streams.FetchAhead(block, direction);
            var a = Block.Load(block);
            double* vector = x + (long)Block.Side * *column;
            first = Vector256.MultiplyAddEstimate(a.X, Vector256.Create(vector[0]), first);
            second = Vector256.MultiplyAddEstimate(a.Y, Vector256.Create(vector[1]), second);
            third = Vector256.MultiplyAddEstimate(a.Z, Vector256.Create(vector[2]), third);
        }

        return first + second + third;
    }

    /// <summary>The Galerkin product R A P. It is formed row by row as (R A) P, so that R A is never stored.</summary>
    public static BlockRows<double> Galerkin(
        BlockRows<float> restriction, BlockRows<double> matrix, BlockRows<float> prolongation)
    {
        var halves = new RowSum[Workers.Count];
        return BlockRows<double>.Build(
            restriction.RowCount,
            prolongation.ColumnCount,
            (row, sum, worker) =>
                GalerkinRow(restriction, matrix, prolongation, row, halves[worker] ??= new(matrix.ColumnCount), sum));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void MultiplyRows(BlockRows<float> matrix, double factor, double[] x, double[] y, bool adds, int from, int to)
    {
        fixed (int* starts = matrix.Starts, columns = matrix.Columns)
        fixed (float* values = matrix.Values)
        fixed (double* source = x, target = y)
        {
            for (int row = from; row < to; row++)
            {
                Vector256<double> sum = factor * RowTimes(columns, values, starts[row], starts[row + 1] - starts[row], 1, source);
                double* result = target + (long)Block.Side * row;
                Block.StoreVector(adds ? sum + Block.LoadVector(result) : sum, result);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void GalerkinRow(
        BlockRows<float> restriction, BlockRows<double> matrix, BlockRows<float> prolongation, int row, RowSum half, RowSum sum)
    {
        fixed (int* starts = matrix.Starts, columns = matrix.Columns)
        fixed (double* values = matrix.Values)
        {
            for (int outer = restriction.Starts[row], last = restriction.Starts[row + 1]; outer < last; outer++)
            {
                int middle = restriction.Columns[outer], end = starts[middle + 1];
                if (starts[middle] == end)
                {
                    continue;
                }

                Block left = restriction[outer];
                for (int entry = starts[middle]; entry < end; entry++)
                {
                    half[columns[entry]].AddProduct(left, values + (long)Block.Area * entry);
                }
            }
        }

        fixed (int* starts = prolongation.Starts, columns = prolongation.Columns)
        fixed (float* values = prolongation.Values)
        {
            ReadOnlySpan<int> middles = half.Columns;
            ReadOnlySpan<Block> lefts = half.Blocks;
            for (int place = 0; place < middles.Length; place++)
            {
                Block left = lefts[place];
                for (int entry = starts[middles[place]], end = starts[middles[place] + 1]; entry < end; entry++)
                {
                    sum[columns[entry]].AddProduct(left, values + (long)Block.Area * entry);
                }
            }
        }

        half.Clear();
    }
}
