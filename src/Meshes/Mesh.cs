using Hemivar.Contracts;

namespace Hemivar.Meshes;

/// <summary>The cells of the bodies, positively oriented, with the nodes they use. In 2D every z is zero.</summary>
public sealed class Mesh(int dimension, Vector3D[] nodes, CellList cells, IReadOnlyList<PhysicalGroup> groups)
{
    public int Dimension { get; } = dimension;

    public Vector3D[] Nodes { get; } = nodes;

    public CellList Cells { get; } = cells;

    /// <summary>The physical groups, by dimension and then by tag.</summary>
    public IReadOnlyList<PhysicalGroup> Groups { get; } = groups;

    public int CellCount => Cells.Count;

    public CellType TypeOf(int cell) => Cells.TypeOf(cell);

    public ReadOnlySpan<int> NodesOf(int cell) => Cells.NodesOf(cell);
}
