using System.Runtime.InteropServices;

namespace Hemivar.Meshes;

/// <summary>Cells of any types, packed: cell i has the nodes from Starts[i] up to Starts[i + 1].</summary>
public sealed class CellList(CellType[] types, int[] starts, int[] nodes)
{
    public static CellList Empty { get; } = new([], [0], []);

    public int Count => Types.Length;

    public CellType[] Types { get; } = types;

    public int[] Starts { get; } = starts;

    public int[] Nodes { get; } = nodes;

    public CellType TypeOf(int cell) => Types[cell];

    public ReadOnlySpan<int> NodesOf(int cell) => Nodes.AsSpan(Starts[cell], Starts[cell + 1] - Starts[cell]);

    public ReadOnlySpan<int> CornersOf(int cell) => Nodes.AsSpan(Starts[cell], ReferenceCell.Of(Types[cell]).CornerCount);

    public CellList Subset(ReadOnlySpan<int> cells)
    {
        var subset = new CellListBuilder(cells.Length);
        foreach (var cell in cells)
        {
            subset.Add(Types[cell], NodesOf(cell));
        }

        return subset.Build();
    }

    /// <summary>The types that occur, in the order of <see cref="CellType"/>.</summary>
    public List<CellType> DistinctTypes()
    {
        var found = new List<CellType>();
        for (var type = CellType.Point1; type <= CellType.Pyramid5; type++)
        {
            if (CountOf(type) > 0)
            {
                found.Add(type);
            }
        }

        return found;
    }

    public int CountOf(CellType type) => MemoryMarshal.AsBytes(Types.AsSpan()).Count((byte)type);
}
