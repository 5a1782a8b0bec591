using System.Runtime.CompilerServices;

namespace Hemivar.Numerics.Ordering;

/// <summary>Where a node falls when a subgraph is split.</summary>
internal enum Side : byte
{
    Left,
    Right,
    Separator,
}

/// <summary>A node of a subgraph.</summary>
internal struct Vertex
{
    public double X, Y, Z;

    /// <summary>The node's number in the whole graph.</summary>
    public int Node;

    /// <summary>Its share of the halo: the nodes that touch the subgraph and are eliminated after it.</summary>
    public float Halo;
}

/// <summary>
/// A part of the graph with its own compact numbering, and no loops. It owns a stretch of arrays that all parts share: the
/// stretch of the final order that its nodes will fill. Its halves are written to the same stretch of a second set of arrays, so
/// splitting allocates next to nothing.
/// </summary>
internal sealed class Subgraph
{
    private const int NodesPerTask = 8192;

    private readonly Store store, spare;
    private readonly Scratch scratch;
    private readonly int firstEdge;

    private Subgraph(Store store, Store spare, Scratch scratch, int first, int count, int firstEdge, int rootCount)
    {
        (this.store, this.spare, this.scratch, this.firstEdge) = (store, spare, scratch, firstEdge);
        (First, Count, RootCount) = (first, count, rootCount);
    }

    /// <summary>Where the subgraph starts in the final order.</summary>
    public int First { get; }

    public int Count { get; }

    /// <summary>The number of nodes in the graph that is being ordered.</summary>
    public int RootCount { get; }

    /// <summary>The number of splits since distances in the graph gave a better cut than any plane.</summary>
    public int SplitsSinceCurved { get; set; } = int.MaxValue / 2;

    public Span<Vertex> Vertices => store.Vertices.AsSpan(First, Count);

    public Adjacency Adjacency => new(store.Ends.AsSpan(First, Count), store.Neighbours.AsSpan(firstEdge));

    public Span<Side> Sides => scratch.Sides.AsSpan(First, Count);

    /// <summary>Scratch space, with one entry for each node.</summary>
    public Span<ulong> Bits => scratch.Bits.AsSpan(First, Count);

    /// <inheritdoc cref="Bits"/>
    public Span<int> Numbers => scratch.Numbers.AsSpan(First, Count);

    /// <inheritdoc cref="Bits"/>
    public Span<int> Distances => scratch.Distances.AsSpan(First, Count);

    /// <inheritdoc cref="Bits"/>
    public Span<int> Queue => spare.Ends.AsSpan(First, Count);

    /// <summary>The graph less some nodes, which become its halo.</summary>
    public static Subgraph Without(Graph graph, double[] coordinates, int[] excluded)
    {
        int count = graph.NodeCount, edges = graph.Starts[count];
        var store = new Store(count, edges);
        for (int node = 0; node < count; node++)
        {
            store.Vertices[node] = new Vertex
            {
                X = coordinates[3 * node],
                Y = coordinates[3 * node + 1],
                Z = coordinates[3 * node + 2],
                Node = node,
            };
        }

        graph.Starts.AsSpan(1).CopyTo(store.Ends);
        graph.Neighbours.AsSpan(0, edges).CopyTo(store.Neighbours);
        var all = new Subgraph(store, new Store(count, edges), new Scratch(count), 0, count, 0, count);
        foreach (int node in excluded)
        {
            all.Sides[node] = Side.Separator;
        }

        return all.Split([])[0];
    }

    /// <summary>
    /// The two halves that <see cref="Sides"/> marks. The separator goes to its place in <paramref name="order"/>, unless that is
    /// empty.
    /// </summary>
    public Subgraph[] Split(Span<int> order)
    {
        Span<Side> sides = Sides;
        Span<int> numbers = Numbers;
        Adjacency adjacency = Adjacency;
        int left = 0, right = 0, leftEdges = 0, last = First + Count;
        for (int node = 0; node < sides.Length; node++)
        {
            if (sides[node] == Side.Separator)
            {
                numbers[node] = -1;
                ShareHalo(node);
                if (!order.IsEmpty)
                {
                    order[--last] = Vertices[node].Node;
                }

                continue;
            }

            int isRight = (int)sides[node];
            numbers[node] = left + isRight * (right - left);
            right += isRight;
            left += 1 - isRight;
            leftEdges += (1 - isRight) * adjacency[node].Length;
        }

        Subgraph[] halves =
        [
            new(spare, store, scratch, First, left, firstEdge, RootCount) { SplitsSinceCurved = SplitsSinceCurved + 1 },
            new(
                spare,
                store,
                scratch,
                First + left,
                right,
                firstEdge + leftEdges,
                RootCount) { SplitsSinceCurved = SplitsSinceCurved + 1 },
        ];
        Workers.ForRanges(2, Count > NodesPerTask ? 1 : 2, (from, to, _) =>
        {
            for (int side = from; side < to; side++)
            {
                CopyTo(halves[side], (Side)side);
            }
        });
        return halves;
    }

    // A separator node joins the halo of both halves. In each, its neighbours share it equally.
    private void ShareHalo(int node)
    {
        Span<Side> sides = Sides;
        Span<Vertex> vertices = Vertices;
        ReadOnlySpan<int> neighbours = Adjacency[node];
        Span<int> counts = [0, 0, 0];
        foreach (int neighbour in neighbours)
        {
            counts[(int)sides[neighbour]]++;
        }

        foreach (int neighbour in neighbours)
        {
            vertices[neighbour].Halo += 1f / counts[(int)sides[neighbour]];
        }
    }

    private void CopyTo(Subgraph half, Side side)
    {
        Span<Side> sides = Sides;
        Span<Vertex> vertices = Vertices, copies = half.Vertices;
        Span<int> numbers = Numbers, ends = spare.Ends.AsSpan(half.First, half.Count),
        neighbours = spare.Neighbours.AsSpan(half.firstEdge);
        Adjacency adjacency = Adjacency;
        for (int node = 0, copy = 0, end = 0; copy < copies.Length; node++)
        {
            if (sides[node] != side)
            {
                continue;
            }

            foreach (int neighbour in adjacency[node])
            {
                int number = numbers[neighbour];
                if (number >= 0 && number != copy)
                {
                    neighbours[end++] = number;
                }
            }

            copies[copy] = vertices[node];
            ends[copy++] = end;
        }
    }

    private sealed class Store(int count, int edges)
    {
        public readonly Vertex[] Vertices = HugePages.Uninitialized<Vertex>(count);
        public readonly int[] Ends = HugePages.Uninitialized<int>(count), Neighbours = HugePages.Uninitialized<int>(edges);
    }

    private sealed class Scratch(int count)
    {
        public readonly Side[] Sides = new Side[count];
        public readonly ulong[] Bits = new ulong[count];
        public readonly int[] Numbers = new int[count], Distances = new int[count];
    }
}

/// <summary>The neighbours of each node of a subgraph.</summary>
internal readonly ref struct Adjacency(ReadOnlySpan<int> ends, ReadOnlySpan<int> neighbours)
{
    private readonly ReadOnlySpan<int> ends = ends, neighbours = neighbours;

    public ReadOnlySpan<int> this[int node]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            int start = node == 0 ? 0 : ends[node - 1];
            return neighbours.Slice(start, ends[node] - start);
        }
    }
}
