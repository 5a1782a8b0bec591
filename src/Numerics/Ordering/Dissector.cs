namespace Hemivar.Numerics.Ordering;

/// <summary>One thread's tools for splitting subgraphs. Most of a factor's cost lies in the first few separators, so those get the most effort.</summary>
internal sealed class Dissector(Graph whole, int[] order)
{
    private const double BandShare = 0.1;
    private const int Tries = 1, Rounds = 1, Top = 40, BandFrom = 200, Dist = 20;

    private readonly TrialCuts trials = new();
    private readonly VertexCut vertexCut = new();
    private readonly MinimumDegree leaves = new(whole);
    private Side[] bestSides = [];

    public void OrderAll(Subgraph graph)
    {
        var pending = new Stack<Subgraph>();
        pending.Push(graph);
        while (pending.TryPop(out Subgraph? part))
        {
            Array.ForEach(Split(part), pending.Push);
        }
    }

    /// <summary>Puts the subgraph's separator in its place in the order and returns the halves, or orders the whole of a small subgraph.</summary>
    public Subgraph[] Split(Subgraph graph)
    {
        if (graph.Count <= MinimumDegree.MostNodes)
        {
            leaves.Order(graph.Vertices, order.AsSpan(graph.First, graph.Count));
            return [];
        }

        bool isLarge = graph.Count > graph.RootCount / Dist;
        if (!Separate(graph, useDistances: isLarge) && (isLarge || !Separate(graph, useDistances: true)))
        {
            // Nearly a clique, which no order can help.
            graph.Sides.Fill(Side.Separator);
        }

        return graph.Split(order);
    }

    private bool Separate(Subgraph graph, bool useDistances)
    {
        if (useDistances && !GraphDistances.Measure(graph))
        {
            return true;
        }

        trials.Measure(graph, useDistances);
        graph.Numbers.Fill(-1);
        if (bestSides.Length < graph.Count)
        {
            bestSides = new Side[graph.Count];
        }

        bool isTop = graph.Count > graph.RootCount / Top;
        double best = double.PositiveInfinity;
        for (int tries = isTop ? Tries : 1; tries > 0 && trials.TakeBest() is >= 0 and int cut; tries--)
        {
            vertexCut.Improve(graph, graph.Queue[..Apply(graph, cut)], 0);
            int separator = KeepIfBest(graph, ref best);
            for (int round = graph.Count < BandFrom ? 0 : isTop ? Rounds : 1; round > 0; round--)
            {
                vertexCut.Improve(graph, graph.Queue[..separator], BandShare);
                separator = KeepIfBest(graph, ref best);
            }
        }

        bestSides.AsSpan(0, graph.Count).CopyTo(graph.Sides);
        return best < double.PositiveInfinity;
    }

    // Sets the sides of a trial cut, and queues the ends of its edges.
    private static int Apply(Subgraph graph, int cut)
    {
        Span<Side> sides = graph.Sides;
        Span<ulong> bits = graph.Bits;
        Span<int> queue = graph.Queue;
        Adjacency adjacency = graph.Adjacency;
        int count = 0;
        for (int node = 0; node < sides.Length; node++)
        {
            ulong own = bits[node], crossed = 0;
            foreach (int neighbour in adjacency[node])
            {
                crossed |= own ^ bits[neighbour];
            }

            sides[node] = (Side)((own >> cut) & 1);
            queue[count] = node;
            count += (int)((crossed >> cut) & 1);
        }

        return count;
    }

    // Also queues the separator, and returns its size.
    private int KeepIfBest(Subgraph graph, ref double best)
    {
        Span<Side> sides = graph.Sides;
        Span<Vertex> vertices = graph.Vertices;
        Span<int> queue = graph.Queue;
        int separator = 0, right = 0;
        float halo = 0, rightHalo = 0;
        for (int node = 0; node < sides.Length; node++)
        {
            int side = (int)sides[node];
            queue[separator] = node;
            separator += side >> 1;
            right += side & 1;
            halo += vertices[node].Halo;
            rightHalo += vertices[node].Halo * (0.5f * ((2 * side) % 3));
        }

        double cost = trials.Cost.Of(new CutSizes { Separator = separator, Left = sides.Length - right - separator, Right = right, LeftHalo = halo - rightHalo, RightHalo = rightHalo });
        if (cost < best)
        {
            best = cost;
            sides.CopyTo(bestSides);
        }

        return separator;
    }
}
