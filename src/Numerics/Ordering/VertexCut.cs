namespace Hemivar.Numerics.Ordering;

/// <summary>
/// The smallest separator within a band around a cut. By Menger's theorem it has one node on each of a largest set of disjoint
/// paths across the band, and those are found as a maximum flow by Dinic's method. The thinnest band gives a minimum vertex cover
/// of the cut edges.
/// </summary>
internal sealed class VertexCut
{
    private const int Unused = -1;
    private const int Source = -2;

    private Member[] band = [];
    private int[] links = [], queue = [];
    private int count;

    /// <summary>
    /// Turns the subgraph's sides into those of the best separator in a band. The band grows from the seeds, which are a
    /// separator or the ends of the cut edges, by about the given number of nodes on either side; that must be less than the side
    /// has. The subgraph's numbers must all be -1, and are left so.
    /// </summary>
    public void Improve(Subgraph graph, ReadOnlySpan<int> seeds, int leftRoom, int rightRoom)
    {
        GrowBand(graph, seeds, leftRoom, rightRoom);
        LinkBand(graph);
        while (LabelLevels())
        {
            for (int member = 0; member < count; member++)
            {
                if (band[member].IsSource)
                {
                    Augment(member);
                }
            }
        }

        Span<Side> sides = graph.Sides;
        Span<int> numbers = graph.Numbers;
        foreach (ref Member member in band.AsSpan(0, count))
        {
            sides[member.Node] = member.Level > 0 ? Side.Left : member.IsEntered ? Side.Separator : Side.Right;
            numbers[member.Node] = -1;
        }
    }

    // The outermost members of the band are the sources on the left, and the sinks on the right.
    private void GrowBand(Subgraph graph, ReadOnlySpan<int> seeds, int leftRoom, int rightRoom)
    {
        Span<Side> sides = graph.Sides;
        Span<int> numbers = graph.Numbers;
        Adjacency adjacency = graph.Adjacency;
        Span<int> room = [leftRoom, rightRoom, int.MaxValue];
        count = 0;
        foreach (int node in seeds)
        {
            numbers[node] = Add(node);
            room[(int)sides[node]]--;
        }

        for (int member = 0; member < count; member++)
        {
            int node = band[member].Node;
            if (room[(int)sides[node]] <= 0)
            {
                (band[member].IsSource, band[member].IsSink) = (sides[node] == Side.Left, sides[node] == Side.Right);
                continue;
            }

            foreach (int neighbour in adjacency[node])
            {
                if (numbers[neighbour] < 0)
                {
                    numbers[neighbour] = Add(neighbour);
                    room[(int)sides[neighbour]]--;
                }
            }
        }
    }

    // A path never needs to enter a source from the band, or to leave a sink. The link of a node to itself lets a path retreat
    // through it.
    private void LinkBand(Subgraph graph)
    {
        Span<int> numbers = graph.Numbers;
        Adjacency adjacency = graph.Adjacency;
        int end = 0;
        for (int member = 0; member < count; member++)
        {
            ReadOnlySpan<int> neighbours = band[member].IsSink ? [] : adjacency[band[member].Node];
            if (end + neighbours.Length >= links.Length)
            {
                Array.Resize(ref links, 2 * (end + neighbours.Length + 1));
            }

            band[member].FirstLink = end;
            foreach (int neighbour in neighbours)
            {
                if (numbers[neighbour] >= 0 && !band[numbers[neighbour]].IsSource)
                {
                    links[end++] = numbers[neighbour];
                }
            }

            links[end++] = member;
            band[member].EndLink = end;
        }
    }

    private int Add(int node)
    {
        if (count == band.Length)
        {
            Array.Resize(ref band, 2 * count + 256);
            queue = new int[band.Length];
        }

        band[count] = new Member { Node = node, Feeder = Unused };
        return count++;
    }

    // A search that enters a free node goes on from that node. One that enters a node on a path takes the path over, and goes on
    // from the node that fed it.
    private static int Exit(Member[] band, int entered) => band[entered].Feeder == Unused ? entered : band[entered].Feeder;

    // Returns whether a sink can be reached.
    private bool LabelLevels()
    {
        Member[] band = this.band;
        int[] queue = this.queue;
        int end = 0;
        for (int member = 0; member < count; member++)
        {
            band[member].NextLink = band[member].FirstLink;
            band[member].IsEntered = band[member].IsSource;
            band[member].Level = 0;
            if (band[member].IsSource && band[member].Feeder == Unused)
            {
                band[member].Level = 1;
                queue[end++] = member;
            }
        }

        bool reachesSink = false;
        for (int next = 0; next < end; next++)
        {
            ref Member member = ref band[queue[next]];
            reachesSink |= member.IsSink;
            foreach (int entered in links.AsSpan(member.FirstLink, member.EndLink - member.FirstLink))
            {
                if (band[entered].IsEntered)
                {
                    continue;
                }

                band[entered].IsEntered = true;
                int exit = Exit(band, entered);
                if (band[exit].Level == 0)
                {
                    band[exit].Level = member.Level + 1;
                    queue[end++] = exit;
                }
            }
        }

        return reachesSink;
    }

    // Depth first along rising levels. A node's level is cleared when it is visited, so each is tried once in a phase.
    private void Augment(int source)
    {
        Member[] band = this.band;
        int[] path = queue;
        if (band[source].Level != 1)
        {
            return;
        }

        int depth = 0;
        path[0] = source;
        while (depth >= 0 && !band[path[depth]].IsSink)
        {
            ref Member member = ref band[path[depth]];
            member.Level = 0;
            int link = member.NextLink, exit = -1;
            while (link < member.EndLink && ((exit = Exit(band, links[link++])) < 0 || band[exit].Level != depth + 2))
            {
                exit = -1;
            }

            member.NextLink = link;
            if (exit < 0)
            {
                depth--;
            }
            else
            {
                path[++depth] = exit;
            }
        }

        if (depth < 0)
        {
            return;
        }

        band[path[depth]].Level = 0;
        band[source].Feeder = Source;
        for (int step = 0; step < depth; step++)
        {
            int from = path[step], entered = links[band[from].NextLink - 1];
            band[entered].Feeder = entered == from ? Unused : from;
        }
    }

    private struct Member
    {
        public int Node, FirstLink, EndLink, NextLink;

        /// <summary>The member before this one on its path.</summary>
        public int Feeder;

        /// <summary>The number of steps in which a search can leave this member, or 0.</summary>
        public int Level;

        public bool IsSource, IsSink, IsEntered;
    }
}
