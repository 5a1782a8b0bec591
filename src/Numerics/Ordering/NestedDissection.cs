namespace Hemivar.Numerics.Ordering;

/// <summary>
/// A fill-reducing order for the graph of a mesh. A small set of nodes that splits the graph goes last, and both halves are
/// ordered in the same way. Each separator starts as the best of many trial cuts, and is then shrunk to a minimum vertex cut. The
/// order does not depend on the number of threads.
/// </summary>
public static class NestedDissection
{
    private const int TaskShare = 128;
    private const int LeastTaskNodes = 1000;

    /// <summary>
    /// The order in which to eliminate the nodes that are not <paramref name="excluded"/>. The excluded nodes are taken to be
    /// eliminated after all others, and the cuts allow for that. There are three <paramref name="coordinates"/> to a node; poor
    /// ones cost time, never correctness.
    /// </summary>
    public static int[] Order(Graph graph, double[] coordinates, int[] excluded)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(coordinates.Length, 3 * graph.NodeCount);
        Subgraph whole = Subgraph.Without(graph, coordinates, excluded);
        int[] order = new int[whole.Count];
        var dissectors = new Dissector?[Workers.Count];
        int taskNodes = Math.Max(whole.Count / TaskShare, LeastTaskNodes);
        for (List<Subgraph> level = [whole]; level.Count > 0;)
        {
            var halves = new Subgraph[]?[level.Count];
            Workers.For(level.Count, (index, worker) =>
            {
                Dissector dissector = dissectors[worker] ??= new Dissector(graph, order);
                if (level[index].Count <= taskNodes)
                {
                    dissector.OrderAll(level[index]);
                }
                else
                {
                    halves[index] = dissector.Split(level[index]);
                }
            });
            level = [];
            foreach (Subgraph[]? pair in halves)
            {
                level.AddRange(pair ?? []);
            }
        }

        return order;
    }
}
