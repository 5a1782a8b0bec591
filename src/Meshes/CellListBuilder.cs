using Hemivar.Numerics;

namespace Hemivar.Meshes;

/// <summary>Collects cells one at a time into a <see cref="CellList"/>.</summary>
public sealed class CellListBuilder(int cellCapacity = 0, int nodeCapacity = 0)
{
    private CellType[] types = new CellType[cellCapacity];
    private int[] starts = new int[cellCapacity + 1];
    private int[] nodes = HugePages.Uninitialized<int>(nodeCapacity);

    public int Count { get; private set; }

    public void Add(CellType type, params ReadOnlySpan<int> cellNodes) => cellNodes.CopyTo(Append(type, cellNodes.Length));

    /// <summary>Adds a cell and returns the place for its nodes, which the caller fills before the next call.</summary>
    public Span<int> Append(CellType type, int nodeCount)
    {
        var start = starts[Count];
        if (Count == types.Length || nodeCount > nodes.Length - start)
        {
            Reserve(1, nodeCount);
        }

        types[Count] = type;
        starts[++Count] = start + nodeCount;
        return nodes.AsSpan(start, nodeCount);
    }

    /// <summary>
    /// Adds so many cells of one type, and returns the place for all their nodes, which the caller fills before the next call.
    /// </summary>
    public ArraySegment<int> AppendMany(CellType type, int nodeCount, int cellCount)
    {
        Reserve(cellCount, (long)cellCount * nodeCount);
        var start = starts[Count];
        types.AsSpan(Count, cellCount).Fill(type);
        for (var cell = 1; cell <= cellCount; cell++)
        {
            starts[Count + cell] = start + cell * nodeCount;
        }

        Count += cellCount;
        return new ArraySegment<int>(nodes, start, cellCount * nodeCount);
    }

    /// <summary>Makes room for so many more cells, with so many nodes in all.</summary>
    public void Reserve(int cellCount, long nodeCount)
    {
        if (Count + cellCount > types.Length)
        {
            types = HugePages.Resized(types, Grown(types.Length, Count + cellCount));
            starts = HugePages.Resized(starts, types.Length + 1);
        }

        if (starts[Count] + nodeCount > nodes.Length)
        {
            nodes = HugePages.Resized(nodes, Grown(nodes.Length, starts[Count] + nodeCount));
        }
    }

    /// <summary>The list. It takes over the builder's storage, so nothing may be added afterwards.</summary>
    public CellList Build()
    {
        nodes = HugePages.Resized(nodes, starts[Count]);
        types = HugePages.Resized(types, Count);
        starts = HugePages.Resized(starts, Count + 1);
        return new CellList(types, starts, nodes);
    }

    private static int Grown(int capacity, long needed) =>
        checked((int)Math.Max(needed, Math.Min(2L * capacity, Array.MaxLength)));
}
