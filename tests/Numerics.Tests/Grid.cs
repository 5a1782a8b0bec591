using Hemivar.Numerics.Cholesky;
using Hemivar.Numerics.Ordering;

namespace Hemivar.Numerics.Tests;

/// <summary>A graph with three coordinates for each node.</summary>
internal sealed record Grid(Graph Graph, double[] Coordinates)
{
    /// <summary>A box of cells with (order + 1) nodes along each edge, all joined to each other. A depth of 0 makes it planar.</summary>
    public static Grid Box(int length, int width, int depth, int order = 1)
    {
        int nx = length * order + 1, ny = width * order + 1, nz = depth * order + 1;
        var rows = new List<int[]>();
        var coordinates = new List<double>();
        for (int node = 0; node < nx * ny * nz; node++)
        {
            int x = node % nx, y = node / nx % ny, z = node / (nx * ny);
            coordinates.AddRange([x, y, z]);
            rows.Add([.. from k in Near(z, nz) from j in Near(y, ny) from i in Near(x, nx) select i + nx * (j + ny * k)]);
        }

        return new Grid(FromRows(rows), [.. coordinates]);

        IEnumerable<int> Near(int index, int count)
        {
            int first = Math.Max(index - 1, 0) / order * order, last = Math.Min((index / order + 1) * order, count - 1);
            return Enumerable.Range(first, last - first + 1);
        }
    }

    /// <summary>Random edges between random points: no geometry helps, and sparse ones fall into many components.</summary>
    public static Grid Tangle(Random random, int nodes, int edges)
    {
        SortedSet<int>[] rows = [.. Enumerable.Range(0, nodes).Select(node => new SortedSet<int> { node })];
        for (int edge = 0; edge < edges; edge++)
        {
            int a = random.Next(nodes), b = random.Next(nodes);
            rows[a].Add(b);
            rows[b].Add(a);
        }

        return new Grid(FromRows([.. rows.Select(row => row.ToArray())]), random.Vector(3 * nodes));
    }

    public Grid Moved(Func<double, double, double, double[]> map) => this with { Coordinates = [.. Coordinates.Chunk(3).SelectMany(p => map(p[0], p[1], p[2]))] };

    /// <summary>Two copies in the same place, with no edge between them.</summary>
    public Grid Doubled()
    {
        int count = Graph.NodeCount;
        return new Grid(
            FromRows([.. Enumerable.Range(0, 2 * count).Select(node => Graph.NeighboursOf(node % count).ToArray().Select(other => other + node / count * count).ToArray())]),
            [.. Coordinates, .. Coordinates]);
    }

    public int[] NodesWhere(Func<double[], bool> test) => [.. Enumerable.Range(0, Graph.NodeCount).Where(node => test(Coordinates[(3 * node)..(3 * node + 3)]))];

    public SymbolicFactor Analyze(int blockSize, params int[] kept) => SymbolicFactor.Analyze(Graph, blockSize, NestedDissection.Order(Graph, Coordinates, kept), kept);

    /// <summary>A random unsymmetric matrix whose symmetric part is diagonally dominant.</summary>
    public BlockSparseMatrix RandomMatrix(Random random, int blockSize)
    {
        var matrix = new BlockSparseMatrix(Graph, blockSize);
        random.Vector(matrix.Values.Length).CopyTo(matrix.Values, 0);
        for (int node = 0; node < Graph.NodeCount; node++)
        {
            for (int i = 0; i < blockSize; i++)
            {
                matrix.Values[matrix.BlockOffset(node, node) + i * (blockSize + 1)] = blockSize * Graph.NeighboursOf(node).Length;
            }
        }

        return matrix;
    }

    private static Graph FromRows(List<int[]> rows)
    {
        int end = 0;
        return new Graph([0, .. rows.Select(row => end += row.Length)], [.. rows.SelectMany(row => row)]);
    }
}
