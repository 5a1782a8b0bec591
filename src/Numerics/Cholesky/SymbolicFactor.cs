using Hemivar.Numerics.Panels;

namespace Hemivar.Numerics.Cholesky;

/// <summary>
/// The structure and the cost of a Cholesky factor, known before any number is. Any number of factors may share it.
/// </summary>
public sealed class SymbolicFactor
{
    private readonly Graph graph;

    private SymbolicFactor(Graph graph, int blockSize, Supernodes supernodes, int[] keptNodes)
    {
        this.graph = graph;
        BlockSize = blockSize;
        Nodes = supernodes.Nodes;
        Positions = Indices.Inverse(Nodes);
        Layout = supernodes.LayOut(blockSize);
        KeptPlaces = new int[keptNodes.Length * blockSize];
        for (int i = 0; i < KeptPlaces.Length; i++)
        {
            KeptPlaces[i] = (Positions[keptNodes[i / blockSize]] - (Nodes.Length - keptNodes.Length)) * blockSize + i % blockSize;
        }
    }

    /// <summary>
    /// The additions and multiplications of one factorisation, with those that form the Schur complement. A dense matrix takes
    /// n³/3.
    /// </summary>
    public double Flops => Layout.Flops;

    /// <summary>The memory of the factor, without the Schur complement.</summary>
    public long FactorBytes => sizeof(double) * Layout.ValueStarts[Layout.EliminatedPanels];

    /// <summary>
    /// All the memory that a <see cref="SparseCholesky"/> takes: factor, Schur complement, indices and workspace.
    /// </summary>
    public long PeakBytes =>
        sizeof(double) * (Layout.ValueStarts[^1] + Layout.VectorStarts[^1] + Layout.Size) + Layout.IndexBytes
            + sizeof(int) * (2L * Nodes.Length + (long)Workers.Count * Layout.Size);

    internal int BlockSize { get; }

    /// <summary>The nodes in the order of the factor's columns.</summary>
    internal int[] Nodes { get; }

    internal int[] Positions { get; }

    /// <summary>The row of the stored Schur complement for each kept unknown.</summary>
    internal int[] KeptPlaces { get; }

    internal PanelLayout Layout { get; }

    /// <summary>
    /// Analyses the elimination of the nodes in <paramref name="order"/>. Every other node must be in
    /// <paramref name="keptNodes"/>.
    /// </summary>
    public static SymbolicFactor Analyze(Graph graph, int blockSize, int[] order, int[] keptNodes)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(blockSize, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(blockSize, 4);
        int[] nodes = [.. order, .. keptNodes];
        if (nodes.Length != graph.NodeCount || !IsPermutation(nodes))
        {
            throw new ArgumentException("The order and the kept nodes must together name every node once.", nameof(order));
        }

        var tree = new EliminationTree(graph, nodes, order.Length);
        return new SymbolicFactor(graph, blockSize, new Supernodes(tree, blockSize), keptNodes);
    }

    internal bool Fits(Graph other) =>
        other == graph
            || (other.Starts.AsSpan().SequenceEqual(graph.Starts) && other.Neighbours.AsSpan().SequenceEqual(graph.Neighbours));

    private static bool IsPermutation(int[] nodes)
    {
        bool[] seen = new bool[nodes.Length];
        foreach (int node in nodes)
        {
            if ((uint)node >= nodes.Length || seen[node])
            {
                return false;
            }

            seen[node] = true;
        }

        return true;
    }
}
