namespace Hemivar.Numerics.Ordering;

/// <summary>One thread's tools for splitting subgraphs.</summary>
internal sealed class Dissector(Graph whole, int[] order)
{
    private const double BandShare = 0.1;
    private const int BandLayers = 8;
    private const int LeastBandNodes = 400;

    // Distances in the graph are tried on subgraphs with more than one node in this many, and below those for as long as they
    // keep winning.
    private const int DistanceShare = 10;

    private readonly TrialCuts trials = new();
    private readonly VertexCut vertexCut = new();
    private readonly MinimumDegree leaves = new(whole);
    private Side[] bestSides = [];
    private double leastCost;

    public void OrderAll(Subgraph graph)
    {
        var pending = new Stack<Subgraph>();
        pending.Push(graph);
        while (pending.TryPop(out Subgraph? part))
        {
            Array.ForEach(Split(part), pending.Push);
        }
    }

    /// <summary>
    /// Puts the subgraph's separator in its place in the order and returns the halves, or orders the whole of a small subgraph.
    /// </summary>
    public Subgraph[] Split(Subgraph graph)
    {
        if (graph.Count <= MinimumDegree.MostNodes)
        {
            leaves.Order(graph.Vertices, order.AsSpan(graph.First, graph.Count));
            return [];
        }

        bool useDistances = graph.Count > graph.RootCount / DistanceShare || graph.SplitsSinceCurved <= 2;
        if (!Separate(graph, useDistances) && (useDistances || !Separate(graph, useDistances: true)))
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

        // A plane gains more from refinement than a level of distance does, so the two are compared only afterwards.
        leastCost = double.PositiveInfinity;
        Refine(graph, trials.BestPlane);
        double planeCost = leastCost;
        Refine(graph, trials.BestCurved);
        graph.SplitsSinceCurved = leastCost < planeCost ? 0 : graph.SplitsSinceCurved;
        bestSides.AsSpan(0, graph.Count).CopyTo(graph.Sides);
        return leastCost < double.PositiveInfinity;
    }

    // First the smallest cover of the cut edges, then the smallest separator in a band around it, which reaches further into the
    // larger side.
    private void Refine(Subgraph graph, int cut)
    {
        if (cut < 0)
        {
            return;
        }

        vertexCut.Improve(graph, graph.Queue[..Apply(graph, cut)], 0, 0);
        CutSizes cover = KeepIfBest(graph);
        if (graph.Count >= LeastBandNodes && cover.Separator > 0)
        {
            vertexCut.Improve(
                graph, graph.Queue[..(int)cover.Separator], Room(cover.Left, cover.Right), Room(cover.Right, cover.Left));
            KeepIfBest(graph);
        }

        int Room(double own, double other) =>
            (int)Math.Min(Math.Min(BandShare * graph.Count + (own - other) / 2, BandLayers * cover.Separator), own - 1);
    }

    private CutSizes KeepIfBest(Subgraph graph)
    {
        CutSizes sizes = Survey(graph);
        double cost = trials.Cost.Of(sizes);
        if (cost < leastCost)
        {
            leastCost = cost;
            graph.Sides.CopyTo(bestSides);
        }

        return sizes;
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

    // Measures the sides, and queues the separator.
    private static CutSizes Survey(Subgraph graph)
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
            rightHalo += vertices[node].Halo * (0.5f * (side >> 1) + (side & 1));
        }

        return new CutSizes
        {
            Separator = separator,
            Left = sides.Length - right - separator,
            Right = right,
            LeftHalo = halo - rightHalo,
            RightHalo = rightHalo,
        };
    }
}
