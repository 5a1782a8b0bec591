namespace Hemivar.Meshes;

/// <summary>The shapes of cells and of their sides. Nodes are in Gmsh's order, corners first.</summary>
public enum CellType : byte
{
    Point1,
    Line2,
    Line3,
    Tri3,
    Tri6,
    Quad4,
    Quad8,
    Quad9,
    Tet4,
    Tet10,
    Hex8,
    Hex20,
    Hex27,
    Prism6,
    Pyramid5,
}
