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
}
