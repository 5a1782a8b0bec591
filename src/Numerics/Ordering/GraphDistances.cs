namespace Hemivar.Numerics.Ordering;

/// <summary>Breadth-first searches of a subgraph.</summary>
internal static class GraphDistances
{
    /// <summary>
    /// If the subgraph is connected, sets its distances to those from one end of it, its numbers to those from the other, and
    /// returns true. Otherwise puts whole components on either side, about half the nodes on each, and returns false.
    /// </summary>
    public static bool Measure(Subgraph graph)
    {
        Span<int> distances = graph.Distances, others = graph.Numbers, queue = graph.Queue;
        distances.Fill(-1);
        int reached = Search(graph.Adjacency, 0, distances, queue);
        if (reached < graph.Count)
        {
            SeparateComponents(graph, reached);
            return false;
        }

        distances.Fill(-1);
        Search(graph.Adjacency, queue[^1], distances, queue);
        others.Fill(-1);
        Search(graph.Adjacency, queue[^1], others, queue);
        return true;
    }

    private static void SeparateComponents(Subgraph graph, int reached)
    {
        Span<int> distances = graph.Distances, queue = graph.Queue;
        int left = reached;
        for (int node = 0; reached < graph.Count / 2; node++)
        {
            if (distances[node] < 0)
            {
                reached += Search(graph.Adjacency, node, distances, queue[reached..]);
                left = Math.Abs(2 * reached - graph.Count) < Math.Abs(2 * left - graph.Count) ? reached : left;
            }
        }

        Span<Side> sides = graph.Sides;
        sides.Fill(Side.Right);
        foreach (int node in queue[..left])
        {
            sides[node] = Side.Left;
        }
    }

    private static int Search(Adjacency adjacency, int start, Span<int> distances, Span<int> queue)
    {
        int end = 0;
        distances[start] = 0;
        queue[end++] = start;
        for (int next = 0; next < end; next++)
        {
            int distance = distances[queue[next]] + 1;
            foreach (int neighbour in adjacency[queue[next]])
            {
                if (distances[neighbour] < 0)
                {
                    distances[neighbour] = distance;
                    queue[end++] = neighbour;
                }
            }
        }

        return end;
    }
}
