using System.Globalization;

namespace Hemivar.Meshes;

/// <summary>A Gmsh physical group. The pair of dimension and tag identifies it; the name is optional.</summary>
public sealed record PhysicalGroup(int Dimension, int Tag, string? Name)
{
    /// <summary>The mesh's cells in the group, ascending. Empty unless the group has the mesh's dimension.</summary>
    public int[] Cells { get; init; } = [];

    /// <summary>The faces, lines or points of a group of lower dimension, on the mesh's nodes.</summary>
    public CellList Elements { get; init; } = CellList.Empty;

    /// <summary>How many further elements the file lists for the group whose nodes belong to no cell.</summary>
    public int DetachedCount { get; init; }

    public int ElementCount => Cells.Length + Elements.Count + DetachedCount;

    /// <summary>The name, or the tag of a group without one.</summary>
    public string Label => Name ?? Tag.ToString(CultureInfo.InvariantCulture);

    /// <summary>Gmsh's word for an entity of the dimension: Point, Curve, Surface or Volume.</summary>
    public static string KindOf(int dimension) => dimension switch
    {
        0 => "Point",
        1 => "Curve",
        2 => "Surface",
        _ => "Volume",
    };
}
