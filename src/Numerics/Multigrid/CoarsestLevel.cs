using Hemivar.Numerics.Cholesky;
using Hemivar.Numerics.Ordering;

namespace Hemivar.Numerics.Multigrid;

/// <summary>The last level of a hierarchy, which is factorised.</summary>
internal sealed class CoarsestLevel : IDisposable
{
    private readonly NodeSet nodes;
    private readonly BlockSparseMatrix sum;
    private readonly SparseCholesky factor;

    public CoarsestLevel(BlockRows<double> pattern, NodeSet nodes)
    {
        this.nodes = nodes;
        var graph = new Graph(pattern.Starts, pattern.Columns[..pattern.BlockCount]);
        double[] coordinates = new double[3 * graph.NodeCount];
        for (int row = 0; row < graph.NodeCount; row++)
        {
            nodes.Coordinates.AsSpan(3 * (row / nodes.Width), 3).CopyTo(coordinates.AsSpan(3 * row));
        }

        sum = new(graph, Block.Side);
        factor = new(SymbolicFactor.Analyze(graph, Block.Side, NestedDissection.Order(graph, coordinates, []), []));
    }

    /// <summary>Factorises the sum of a matrix and of further terms within its pattern.</summary>
    /// <exception cref="NotPositiveDefiniteException">
    /// The sum is singular. The exception names an unknown of this level.
    /// </exception>
    public void Factor(BlockRows<double> matrix, BlockRows<double> terms)
    {
        matrix.Values.AsSpan(0, sum.Values.Length).CopyTo(sum.Values);
        for (int row = 0; row < matrix.RowCount; row++)
        {
            for (int entry = terms.Starts[row]; entry < terms.Starts[row + 1]; entry++)
            {
                Span<double> block = sum.Values.AsSpan(sum.BlockOffset(row, terms.Columns[entry]), Block.Area);
                Vectors.AddScaled(block, 1, terms.Values.AsSpan(Block.Area * entry, Block.Area));
            }

            // An unknown that has no part in any motion has an empty row and column. Any pivot keeps it at zero.
            for (int axis = 0; axis < Block.Side; axis++)
            {
                if (!nodes.Motions.AsSpan((Block.Side * row + axis) * nodes.MotionCount, nodes.MotionCount).ContainsAnyExcept(0))
                {
                    sum.Values[sum.BlockOffset(row, row) + axis * Block.Side + axis] = 1;
                }
            }
        }

        factor.Factor(sum);
    }

    public void Solve(double[] right, double[] solution)
    {
        right.CopyTo(solution, 0);
        factor.Solve(solution);
    }

    public void Dispose() => factor.Dispose();
}
