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

    public void Clear() => Array.Clear(Values);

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
            3 => (from, to, _) => MultiplyTriples<T>(x, y, from, to),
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

    private void MultiplyTriples<T>(double[] x, double[] y, int from, int to)
        where T : struct, IReading
    {
        int[] starts = Graph.Starts, neighbours = Graph.Neighbours;
        for (int node = from; node < to; node++)
        {
            double y0 = 0, y1 = 0, y2 = 0;
            for (int edge = starts[node], end = starts[node + 1]; edge < end; edge++)
            {
                var a = new ReadOnlySpan<double>(Values, 9 * edge, 9);
                int column = 3 * neighbours[edge];
                double x0 = x[column], x1 = x[column + 1], x2 = x[column + 2];
                y0 += T.Of(a[0] * x0) + T.Of(a[1] * x1) + T.Of(a[2] * x2);
                y1 += T.Of(a[3] * x0) + T.Of(a[4] * x1) + T.Of(a[5] * x2);
                y2 += T.Of(a[6] * x0) + T.Of(a[7] * x1) + T.Of(a[8] * x2);
            }

            y[3 * node] = y0;
            y[3 * node + 1] = y1;
            y[3 * node + 2] = y2;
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
