namespace Hemivar.Numerics.Cholesky;

/// <summary>
/// The elimination tree of an ordered graph, and the number of entries in each column of the factor.
/// Columns are numbered by their place in the given order. The kept nodes come last and form one chain.
/// </summary>
internal sealed class EliminationTree
{
    private const int NodesPerTask = 8192;

    private readonly int[] starts, earlierEnds, neighbours;

    public EliminationTree(Graph graph, int[] nodes, int eliminated)
    {
        Nodes = nodes;
        Eliminated = eliminated;
        starts = new int[nodes.Length + 1];
        for (int column = 0; column < nodes.Length; column++)
        {
            starts[column + 1] = starts[column] + graph.NeighboursOf(nodes[column]).Length;
        }

        earlierEnds = new int[nodes.Length];
        neighbours = HugePages.Uninitialized<int>(starts[^1]);
        int[] positions = Indices.Inverse(nodes);
        Workers.ForRanges(nodes.Length, NodesPerTask, (from, to, _) => Renumber(graph, positions, from, to));
        Parents = FindParents();
        Postorder = FindPostorder();
        Counts = CountColumns();
    }

    /// <summary>The node of each column.</summary>
    public int[] Nodes { get; }

    public int Eliminated { get; }

    /// <summary>The parent of each column, or -1.</summary>
    public int[] Parents { get; }

    /// <summary>The columns, with each subtree in one stretch that ends in its root. The kept columns stay last.</summary>
    public int[] Postorder { get; }

    /// <summary>The nodes in each eliminated column of the factor, the diagonal included.</summary>
    public int[] Counts { get; }

    /// <summary>The neighbours of a column that come before it.</summary>
    public ReadOnlySpan<int> Earlier(int column) => neighbours.AsSpan(starts[column], earlierEnds[column] - starts[column]);

    private static int FindRoot(int[] links, int column)
    {
        while (links[column] != column)
        {
            column = links[column] = links[links[column]];
        }

        return column;
    }

    private void Renumber(Graph graph, int[] positions, int from, int to)
    {
        for (int column = from; column < to; column++)
        {
            int front = starts[column], back = starts[column + 1] - 1;
            foreach (int neighbour in graph.NeighboursOf(Nodes[column]))
            {
                // Written to both ends and kept at one, to spare an unpredictable branch.
                int other = positions[neighbour], isEarlier = (other - column) >>> 31;
                neighbours[front] = neighbours[back] = other;
                front += isEarlier;
                back -= 1 - isEarlier;
            }

            earlierEnds[column] = front;
        }
    }

    // Liu's algorithm: a column adopts the current roots of its earlier neighbours. The first kept column adopts for all kept
    // columns.
    private int[] FindParents()
    {
        int[] parents = Indices.Filled(Nodes.Length, -1), links = Indices.Identity(Nodes.Length);
        for (int column = 0; column < Nodes.Length; column++)
        {
            int adopter = Math.Min(column, Eliminated);
            foreach (int earlier in Earlier(column))
            {
                int root = FindRoot(links, earlier);
                if (root < adopter)
                {
                    parents[root] = links[root] = adopter;
                }
            }

            if (column > Eliminated)
            {
                parents[column - 1] = column;
            }
        }

        return parents;
    }

    // Parents come after their children, so subtree sizes add up in one pass, and stretches are handed down in another.
    private int[] FindPostorder()
    {
        int count = Nodes.Length, rootsEnd = count;
        int[] sizes = Indices.Filled(count, 1), ends = new int[count], postorder = new int[count];
        for (int column = 0; column < count; column++)
        {
            if (Parents[column] >= 0)
            {
                sizes[Parents[column]] += sizes[column];
            }
        }

        for (int column = count - 1; column >= 0; column--)
        {
            ref int end = ref Parents[column] < 0 ? ref rootsEnd : ref ends[Parents[column]];
            ends[column] = end - 1;
            postorder[end - 1] = column;
            end -= sizes[column];
        }

        return postorder;
    }

    // After Gilbert, Ng and Peyton. Row i of the factor is the union of the tree paths from its entries up to i. Put +1 on each
    // entry,
    // -1 where it meets the previous one in postorder, and -1 above i: the sum over the subtree of a column then counts the rows
    // that reach it.
    private int[] CountColumns()
    {
        int[] counts = new int[Nodes.Length], previous = Indices.Filled(Nodes.Length, -1), links = Indices.Identity(Nodes.Length);
        foreach (int column in Postorder.AsSpan(0, Eliminated))
        {
            for (int edge = earlierEnds[column]; edge < starts[column + 1]; edge++)
            {
                int row = neighbours[edge];
                if (row != column)
                {
                    counts[column]++;
                    if (previous[row] >= 0)
                    {
                        counts[FindRoot(links, previous[row])]--;
                    }

                    previous[row] = column;
                }
            }

            if (previous[column] < 0)
            {
                counts[column]++;
            }

            if (Parents[column] >= 0)
            {
                links[column] = Parents[column];
                counts[Parents[column]] += counts[column] - 1;
            }
        }

        return counts;
    }
}
