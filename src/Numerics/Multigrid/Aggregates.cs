using System.Runtime.CompilerServices;

namespace Hemivar.Numerics.Multigrid;

/// <summary>
/// Divides the nodes of a level into small, strongly coupled groups, each of which becomes a node of the next level.
/// The strength of a coupling is s_ij = ‖A_ij‖ / (‖A_ii‖ ‖A_jj‖)^½, in the first block of each node: that of its translations.
/// </summary>
internal sealed class Aggregates
{
    /// <summary>The aggregate of a node that needs none, since all its unknowns are prescribed.</summary>
    public const int None = -1;

    /// <summary>
    /// A coupling below this share of the strongest at both its nodes is weak. Aggregates then end at a jump in stiffness,
    /// and run along the short direction of flat cells.
    /// </summary>
    private const float WeakShare = 0.15f;

    /// <summary>The same on coarser levels, whose couplings vary more although the material does not.</summary>
    private const float CoarseWeakShare = 0.05f;

    private readonly BlockRows<double> matrix;
    private readonly int width;

    /// <summary>s_ij at each block of the matrix that couples the first blocks of two nodes, and else zero.</summary>
    private readonly float[] strengths;

    private readonly float[] strongest;

    public Aggregates(BlockRows<double> matrix, NodeSet nodes)
    {
        (this.matrix, width) = (matrix, nodes.Width);
        (strengths, strongest) = (new float[matrix.BlockCount], new float[nodes.Count]);
        double[] scales = new double[matrix.RowCount];
        matrix.ForRows((from, to) => MeasureDiagonal(scales, from, to));
        matrix.ForRows((from, to) => MeasureCouplings(scales, from, to));
        OfNode = Indices.Filled(nodes.Count, None);
        GatherNeighbourhoods();
        AttachTheRest(nodes);
    }

    public int[] OfNode { get; }

    public int Count { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double NormOf(int entry)
    {
        double sum = 0;
        foreach (double value in matrix.Values.AsSpan(Block.Area * entry, Block.Area))
        {
            sum += value * value;
        }

        return Math.Sqrt(sum);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MeasureDiagonal(double[] scales, int from, int to)
    {
        for (int row = from; row < to; row++)
        {
            double norm = row % width == 0 && !matrix.IsEmpty(row) ? NormOf(matrix.EntryOf(row, row)) : 0;
            scales[row] = norm > 0 ? 1 / Math.Sqrt(norm) : 0;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MeasureCouplings(double[] scales, int from, int to)
    {
        for (int row = from; row < to; row++)
        {
            if (scales[row] == 0)
            {
                continue;
            }

            float most = 0;
            for (int entry = matrix.Starts[row]; entry < matrix.Starts[row + 1]; entry++)
            {
                int column = matrix.Columns[entry];
                if (column != row && scales[column] > 0)
                {
                    strengths[entry] = (float)(NormOf(entry) * scales[row] * scales[column]);
                    most = float.MaxNative(most, strengths[entry]);
                }
            }

            strongest[row / width] = most;
        }
    }

    // A node whose strong neighbours are all still free founds an aggregate with them.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void GatherNeighbourhoods()
    {
        List<int> neighbours = [];
        float share = width == 1 ? WeakShare : CoarseWeakShare;
        for (int node = 0; node < OfNode.Length; node++)
        {
            bool isFree = OfNode[node] == None;
            neighbours.Clear();
            for (int entry = matrix.Starts[node * width]; isFree && entry < matrix.Starts[node * width + 1]; entry++)
            {
                int other = matrix.Columns[entry] / width;
                if (strengths[entry] > share * MathF.Sqrt(strongest[node] * strongest[other]))
                {
                    neighbours.Add(other);
                    isFree = OfNode[other] == None;
                }
            }

            if (isFree && neighbours.Count > 0)
            {
                neighbours.Add(node);
                foreach (int member in neighbours)
                {
                    OfNode[member] = Count;
                }

                Count++;
            }
        }
    }

    // Each other node joins the aggregate of its strongest neighbour that has one. A node without any stays alone.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AttachTheRest(NodeSet nodes)
    {
        int[] founded = [.. OfNode];
        for (int node = 0; node < OfNode.Length; node++)
        {
            if (founded[node] != None)
            {
                continue;
            }

            float best = 0;
            for (int entry = matrix.Starts[node * width]; entry < matrix.Starts[node * width + 1]; entry++)
            {
                int aggregate = founded[matrix.Columns[entry] / width];
                if (aggregate != None && strengths[entry] > best)
                {
                    (best, OfNode[node]) = (strengths[entry], aggregate);
                }
            }

            if (best == 0 && nodes.MotionsOf(node).ContainsAnyExcept(0))
            {
                OfNode[node] = Count++;
            }
        }
    }
}
