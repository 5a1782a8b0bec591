namespace Hemivar.Numerics;

/// <summary>A symmetric graph in compressed rows. Each row is sorted and includes the node itself.</summary>
public sealed class Graph
{
    /// <summary>Takes over both arrays: row i is <c>neighbours[starts[i]..starts[i + 1]]</c>.</summary>
    public Graph(int[] starts, int[] neighbours)
    {
        if (starts.Length == 0 || starts[0] != 0 || starts[^1] > neighbours.Length)
        {
            throw new ArgumentException("The row starts must run from 0 to the number of neighbours.", nameof(starts));
        }

        Starts = starts;
        Neighbours = neighbours;
    }

    public int[] Starts { get; }

    public int[] Neighbours { get; }

    public int NodeCount => Starts.Length - 1;

    public ReadOnlySpan<int> NeighboursOf(int node) => Neighbours.AsSpan(Starts[node], Starts[node + 1] - Starts[node]);

    /// <summary>
    /// The place of <paramref name="neighbour"/> in <see cref="Neighbours"/>, within the row of <paramref name="node"/>.
    /// </summary>
    public int EdgeIndex(int node, int neighbour)
    {
        int[] neighbours = Neighbours;
        int first = Starts[node], length = Starts[node + 1] - first;
        while (length > 1)
        {
            // The sign bit stands in for a branch that the processor could not predict.
            int half = length >> 1;
            first += half & ~((neighbour - neighbours[first + half]) >> 31);
            length -= half;
        }

        if (length == 0 || neighbours[first] != neighbour)
        {
            throw NotJoined(node, neighbour);
        }

        return first;
    }

    private static ArgumentException NotJoined(int node, int neighbour) =>
        new($"The graph does not join nodes {node} and {neighbour}.");
}
