using System.Runtime.CompilerServices;

namespace Hemivar.Numerics.Multigrid;

/// <summary>
/// Puts a mesh's matrix, terms and vectors into blocks of three. In the plane, each node gains an unknown that nothing couples.
/// </summary>
internal sealed unsafe class FinestLevel(BlockSparseMatrix source, double[] coordinates, bool[] isFixed)
{
    private readonly int dimension = source.BlockSize;
    private readonly int count = source.Graph.NodeCount;

    public bool IsPlane => dimension < Block.Side;

    /// <summary>The matrix with its present values.</summary>
    public BlockRows<double> Matrix()
    {
        double[] values = IsPlane ? new double[Block.Area * source.Graph.Starts[^1]] : source.Values;
        for (int entry = 0; IsPlane && entry < source.Graph.Starts[^1]; entry++)
        {
            source.Values.AsSpan(4 * entry, 2).CopyTo(values.AsSpan(Block.Area * entry));
            source.Values.AsSpan(4 * entry + 2, 2).CopyTo(values.AsSpan(Block.Area * entry + Block.Side));
        }

        return new(source.Graph.Starts, source.Graph.Neighbours, values, count);
    }

    public NodeSet Nodes() => NodeSet.OfMesh(coordinates, dimension, IsFixed);

    /// <summary>The prolongation from the corners, with their nodes.</summary>
    public (BlockRows<float> Prolongation, NodeSet Coarse) Coarsen(CornerInterpolation interpolation)
    {
        var (starts, corners, weights) = interpolation;
        int[] kept = Array.FindAll(Indices.Identity(count), node => starts[node + 1] - starts[node] == 1);
        int[] places = new int[count];
        double[] positions = new double[3 * kept.Length];
        for (int place = 0; place < kept.Length; place++)
        {
            places[kept[place]] = place;
            coordinates.AsSpan(3 * kept[place], 3).CopyTo(positions.AsSpan(3 * place));
        }

        var prolongation = BlockRows<float>.Build(count, kept.Length, (node, sum, _) =>
        {
            for (int entry = starts[node]; entry < starts[node + 1]; entry++)
            {
                Block weight = Block.Diagonal(1, 1, 1).Scaled(weights[entry]);
                sum[places[corners[entry]]].Add(BetweenFree(node, corners[entry], weight));
            }
        });
        return (prolongation, NodeSet.OfMesh(positions, dimension, (place, axis) => IsFixed(kept[place], axis)));
    }

    /// <summary>The sum of the terms, between free unknowns.</summary>
    public BlockRows<double> Sum(IReadOnlyList<NodeTerm> terms)
    {
        var termsAt = new List<(NodeTerm Term, double Coefficient)>?[count];
        foreach (NodeTerm term in terms)
        {
            ArgumentOutOfRangeException.ThrowIfNotEqual(term.Slope.Length, Block.Area);
            for (int a = 0; a < term.Nodes.Length; a++)
            {
                (termsAt[term.Nodes[a]] ??= []).Add((term, term.Coefficients[a]));
            }
        }

        return BlockRows<double>.Build(count, count, (node, sum, _) =>
        {
            if (termsAt[node] is { } found)
            {
                AddTerms(node, found, sum);
            }
        });
    }

    /// <summary>Copies the two components of each node between vectors that have two or three.</summary>
    public void CopyPlane(double[] from, int fromStride, double[] to, int toStride)
    {
        for (int node = 0; node < count; node++)
        {
            (to[toStride * node], to[toStride * node + 1]) = (from[fromStride * node], from[fromStride * node + 1]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddTerms(int node, List<(NodeTerm Term, double Coefficient)> terms, RowSum sum)
    {
        foreach (var (term, coefficient) in terms)
        {
            fixed (double* slope = term.Slope)
            {
                Block block = Block.Load(slope).Scaled(coefficient);
                for (int b = 0; b < term.Nodes.Length; b++)
                {
                    sum[term.Nodes[b]].Add(block.Scaled(term.Coefficients[b]));
                }
            }
        }

        foreach (int other in sum.Columns)
        {
            sum[other] = BetweenFree(node, other, sum[other]);
        }
    }

    private bool IsFixed(int node, int axis) => axis >= dimension || isFixed[node * dimension + axis];

    // The block without the rows that one node prescribes, and the columns that the other does.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Block BetweenFree(int rowNode, int columnNode, in Block block)
    {
        var rows = Block.Diagonal(Freedom(rowNode, 0), Freedom(rowNode, 1), Freedom(rowNode, 2));
        return new(
            rows.Times(block.X) * Freedom(columnNode, 0),
            rows.Times(block.Y) * Freedom(columnNode, 1),
            rows.Times(block.Z) * Freedom(columnNode, 2));

        double Freedom(int node, int axis) => IsFixed(node, axis) ? 0 : 1;
    }
}
