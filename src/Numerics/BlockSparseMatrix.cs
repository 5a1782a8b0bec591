using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Hemivar.Numerics;

/// <summary>
/// A sparse matrix with one square, row-major block for each edge of a graph; both triangles are stored.
/// Unknown <c>BlockSize * node + component</c> belongs to <c>node</c>.
/// </summary>
public sealed class BlockSparseMatrix
{
    private const int NodesPerTask = 2048;

    public BlockSparseMatrix(Graph graph, int blockSize)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(blockSize, 1);
        Graph = graph;
        BlockSize = blockSize;
        Values = HugePages.Uninitialized<double>(checked(graph.Starts[^1] * blockSize * blockSize));
        Clear();
    }

    private interface IReading
    {
        static abstract double Of(double value);
    }

    public Graph Graph { get; }

    public int BlockSize { get; }

    /// <summary>The blocks, in the order of <see cref="Graph.Neighbours"/>.</summary>
    public double[] Values { get; }

    public int Size => Graph.NodeCount * BlockSize;

    /// <summary>Where the block of two joined nodes starts in <see cref="Values"/>.</summary>
    public int BlockOffset(int rowNode, int columnNode) => Graph.EdgeIndex(rowNode, columnNode) * BlockSize * BlockSize;

    public double[] Diagonal()
    {
        double[] diagonal = new double[Size];
        for (int unknown = 0; unknown < diagonal.Length; unknown++)
        {
            (int node, int component) = Math.DivRem(unknown, BlockSize);
            diagonal[unknown] = Values[BlockOffset(node, node) + component * (BlockSize + 1)];
        }

        return diagonal;
    }

    public void Clear() => Vectors.Clear(Values);

    /// <summary>y = A x.</summary>
    public void Multiply(double[] x, double[] y) => Multiply<Signed>(x, y);

    /// <summary>y = |A| |x|, the scale of the rounding error in A x.</summary>
    public void MultiplyAbsolute(double[] x, double[] y) => Multiply<Absolute>(x, y);

    /// <summary>Zeroes the row and the column of each fixed unknown, apart from the diagonal entry.</summary>
    public void FixUnknowns(bool[] isFixed)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(isFixed.Length, Size);
        for (int unknown = 0; unknown < isFixed.Length; unknown++)
        {
            if (!isFixed[unknown])
            {
                continue;
            }

            (int node, int component) = Math.DivRem(unknown, BlockSize);
            foreach (int neighbour in Graph.NeighboursOf(node))
            {
                int row = BlockOffset(node, neighbour) + component * BlockSize, column = BlockOffset(neighbour, node) + component;
                for (int other = 0; other < BlockSize; other++)
                {
                    if (neighbour != node || other != component)
                    {
                        Values[row + other] = 0;
                        Values[column + other * BlockSize] = 0;
                    }
                }
            }
        }
    }

    /// <summary>Σ A_ij x_j over a range of 3 × 3 blocks. The first two columns of a block's row go together.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static unsafe (double, double, double) RowTimes(int* columns, double* values, int from, int to, double* x)
    {
        Vector128<double> pairs0 = default, pairs1 = default, pairs2 = default;
        double last0 = 0, last1 = 0, last2 = 0;
        double* a = values + 9L * from;
        for (int edge = from; edge < to; edge++, a += 9)
        {
            Streams.FetchAhead(a, 1);
            double* u = x + 3L * columns[edge];
            var (pair, last) = (Vector128.Load(u), u[2]);
            pairs0 += Vector128.Load(a) * pair;
            pairs1 += Vector128.Load(a + 3) * pair;
            pairs2 += Vector128.Load(a + 6) * pair;
            last0 += a[2] * last;
            last1 += a[5] * last;
            last2 += a[8] * last;
        }

        return (Vector128.Sum(pairs0) + last0, Vector128.Sum(pairs1) + last1, Vector128.Sum(pairs2) + last2);
    }

    private void Multiply<T>(double[] x, double[] y)
        where T : struct, IReading
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(x.Length, Size);
        ArgumentOutOfRangeException.ThrowIfLessThan(y.Length, Size);
        if (x == y && Size > 0)
        {
            throw new ArgumentException("The product cannot overwrite its factor.", nameof(y));
        }

        Workers.ForRanges(Graph.NodeCount, NodesPerTask, BlockSize switch
        {
            2 => (from, to, _) => MultiplyPairs<T>(x, y, from, to),
            3 when typeof(T) == typeof(Signed) => (from, to, _) => MultiplyTriples(x, y, from, to),
            3 => (from, to, _) => MultiplyAbsoluteTriples(x, y, from, to),
            _ => (from, to, _) => MultiplyBlocks<T>(x, y, from, to),
        });
    }

    private void MultiplyPairs<T>(double[] x, double[] y, int from, int to)
        where T : struct, IReading
    {
        int[] starts = Graph.Starts, neighbours = Graph.Neighbours;
        for (int node = from; node < to; node++)
        {
            double y0 = 0, y1 = 0;
            for (int edge = starts[node], end = starts[node + 1]; edge < end; edge++)
            {
                var a = new ReadOnlySpan<double>(Values, 4 * edge, 4);
                int column = 2 * neighbours[edge];
                double x0 = x[column], x1 = x[column + 1];
                y0 += T.Of(a[0] * x0) + T.Of(a[1] * x1);
                y1 += T.Of(a[2] * x0) + T.Of(a[3] * x1);
            }

            y[2 * node] = y0;
            y[2 * node + 1] = y1;
        }
    }

    private unsafe void MultiplyTriples(double[] x, double[] y, int from, int to)
    {
        fixed (int* starts = Graph.Starts, neighbours = Graph.Neighbours)
        fixed (double* values = Values, source = x)
        {
            for (int node = from; node < to; node++)
            {
                (y[3 * node], y[3 * node + 1], y[3 * node + 2]) =
                    RowTimes(neighbours, values, starts[node], starts[node + 1], source);
            }
        }
    }

    private void MultiplyAbsoluteTriples(double[] x, double[] y, int from, int to)
    {
        for (int node = from; node < to; node++)
        {
            double y0 = 0, y1 = 0, y2 = 0;
            for (int edge = Graph.Starts[node], end = Graph.Starts[node + 1]; edge < end; edge++)
            {
                var a = new ReadOnlySpan<double>(Values, 9 * edge, 9);
                var u = new ReadOnlySpan<double>(x, 3 * Graph.Neighbours[edge], 3);
                y0 += Math.Abs(a[0] * u[0]) + Math.Abs(a[1] * u[1]) + Math.Abs(a[2] * u[2]);
                y1 += Math.Abs(a[3] * u[0]) + Math.Abs(a[4] * u[1]) + Math.Abs(a[5] * u[2]);
                y2 += Math.Abs(a[6] * u[0]) + Math.Abs(a[7] * u[1]) + Math.Abs(a[8] * u[2]);
            }

            (y[3 * node], y[3 * node + 1], y[3 * node + 2]) = (y0, y1, y2);
        }
    }

    private void MultiplyBlocks<T>(double[] x, double[] y, int from, int to)
        where T : struct, IReading
    {
        int size = BlockSize;
        for (int row = from * size; row < to * size; row++)
        {
            (int node, int i) = Math.DivRem(row, size);
            double sum = 0;
            for (int edge = Graph.Starts[node]; edge < Graph.Starts[node + 1]; edge++)
            {
                for (int j = 0; j < size; j++)
                {
                    sum += T.Of(Values[(edge * size + i) * size + j] * x[Graph.Neighbours[edge] * size + j]);
                }
            }

            y[row] = sum;
        }
    }

    private readonly struct Signed : IReading
    {
        public static double Of(double value) => value;
    }

    private readonly struct Absolute : IReading
    {
        public static double Of(double value) => Math.Abs(value);
    }
}
