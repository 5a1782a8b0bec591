namespace Hemivar.Mechanics.Tests;

/// <summary>Meshes of several bodies, and the contacts between them.</summary>
internal static class Parts
{
    /// <summary>The meshes side by side, sharing no node. The group "top" of the part "lower" becomes "lower top".</summary>
    public static Mesh Join(params (string Name, Mesh Mesh)[] parts)
    {
        var (nodes, cells, groups) = (new List<Vector3D>(), new CellListBuilder(), new List<PhysicalGroup>());
        var cellCount = 0;
        foreach (var (name, mesh) in parts)
        {
            Append(mesh.Cells, cells);
            foreach (var group in mesh.Groups)
            {
                groups.Add(new(group.Dimension, groups.Count + 1, $"{name} {group.Name}")
                {
                    Cells = Array.ConvertAll(group.Cells, cell => cellCount + cell),
                    Elements = Append(group.Elements, new()).Build(),
                });
            }

            nodes.AddRange(mesh.Nodes);
            cellCount += mesh.CellCount;
        }

        return new(parts[0].Mesh.Dimension, [.. nodes], cells.Build(), [.. groups.OrderBy(group => group.Dimension)]);

        CellListBuilder Append(CellList list, CellListBuilder target)
        {
            for (var element = 0; element < list.Count; element++)
            {
                target.Add(list.TypeOf(element), Array.ConvertAll(list.NodesOf(element).ToArray(), node => nodes.Count + node));
            }

            return target;
        }
    }

    /// <summary>A block of count × count × layers cells, or count × layers in 2D, between two heights.</summary>
    /// <param name="type">The cells' type.</param>
    /// <param name="count">The cells along x, and along y in 3D.</param>
    /// <param name="layers">The cells upward.</param>
    /// <param name="from">The height of its bottom.</param>
    /// <param name="to">The height of its top.</param>
    /// <param name="map">Moves the nodes afterwards; until then it has a width of one.</param>
    public static Mesh Block(CellType type, int count, int layers, double from, double to, Func<Vector3D, Vector3D> map = null)
    {
        var dimension = ReferenceCell.Of(type).Dimension;
        return dimension == 2
            ? StructuredMeshes.Rectangle(type, count, layers, height: to - from, map: Place)
            : StructuredMeshes.Box(type, count, count, layers, height: to - from, map: Place);

        Vector3D Place(Vector3D point) => (map ?? (same => same))(point + from * Vector3D.Axis(dimension - 1));
    }

    public static ContactGroup Pair(this Mesh mesh, string group, string against, params Law[] laws) =>
        mesh.Contact(group, laws) with { Against = mesh.FacetsOn(against) };

    /// <summary>The contact between "upper bottom" and "lower top", with its points on the part that is named.</summary>
    public static ContactGroup Joint(this Mesh mesh, string first, params Law[] laws) =>
        first == "upper" ? mesh.Pair("upper bottom", "lower top", laws) : mesh.Pair("lower top", "upper bottom", laws);

    /// <summary>Rollers on the left side of each part, and on its front in 3D.</summary>
    public static IEnumerable<Support> SymmetryPlanes(this Mesh mesh, params string[] parts) =>
        from part in parts
        from axis in Enumerable.Range(0, mesh.Dimension - 1)
        select mesh.Roller($"{part} {(axis == 0 ? "left" : "front")}", axis);

    public static double Height(this Mesh mesh, Vector3D vector) => vector[mesh.Dimension - 1];
}
