using Hemivar.Contracts;
using Hemivar.Meshes;

namespace Hemivar.Tests;

/// <summary>
/// Rectangles and boxes of every cell type, with a corner at the origin. The group "body" has all cells. The sides are "left" and "right"
/// along x, "bottom" and "top" along the last axis, and in 3D "front" and "back" along y.
/// </summary>
internal static class StructuredMeshes
{
    public static readonly CellType[] PlaneTypes = [CellType.Tri3, CellType.Tri6, CellType.Quad4, CellType.Quad8, CellType.Quad9];

    public static readonly CellType[] SolidTypes =
        [CellType.Tet4, CellType.Tet10, CellType.Hex8, CellType.Hex20, CellType.Hex27, CellType.Prism6, CellType.Pyramid5];

    public static TheoryData<CellType> AllTypes => [.. PlaneTypes, .. SolidTypes];

    /// <summary>A rectangle. The mapping, which must keep the orientation, moves every node, so it curves quadratic cells.</summary>
    public static Mesh Rectangle(CellType type, int countX, int countY, double width = 1, double height = 1, Func<Vector3D, Vector3D> map = null) =>
        Build(type, [countX, countY, 1], new Vector3D(width, height, 0), map);

    public static Mesh Box(CellType type, int countX, int countY, int countZ, double width = 1, double depth = 1, double height = 1, Func<Vector3D, Vector3D> map = null) =>
        Build(type, [countX, countY, countZ], new Vector3D(width, depth, height), map);

    /// <summary>The unit square or cube, whichever suits the type.</summary>
    public static Mesh Unit(CellType type, int count, Func<Vector3D, Vector3D> map = null) =>
        ReferenceCell.Of(type).Dimension == 2 ? Rectangle(type, count, count, map: map) : Box(type, count, count, count, map: map);

    public static PhysicalGroup Group(this Mesh mesh, string name) => mesh.Groups.Single(group => group.Name == name);

    public static Facet[] FacetsOn(this Mesh mesh, string name) => mesh.Topology.FacetsOf(mesh.Group(name));

    public static int[] NodesOn(this Mesh mesh, string name) => mesh.Topology.NodesOf(mesh.Group(name));

    public static int[] AllCells(this Mesh mesh) => [.. Enumerable.Range(0, mesh.CellCount)];

    /// <summary>The outer facets all of whose nodes meet the condition.</summary>
    public static Facet[] FacetsWhere(this Mesh mesh, Func<Vector3D, bool> condition) =>
        [.. mesh.Topology.OuterFacets.Where(facet => mesh.NodesOf(facet).All(node => condition(mesh.Nodes[node])))];

    public static int[] NodesWhere(this Mesh mesh, Func<Vector3D, bool> condition) =>
        [.. Enumerable.Range(0, mesh.Nodes.Length).Where(node => condition(mesh.Nodes[node]))];

    /// <summary>The cells whose centres meet the condition.</summary>
    public static int[] CellsWhere(this Mesh mesh, Func<Vector3D, bool> condition) =>
        [.. mesh.AllCells().Where(cell => condition(mesh.Map(cell, mesh.ShapeOf(cell).Centroid).Position))];

    private static Mesh Build(CellType type, int[] counts, Vector3D size, Func<Vector3D, Vector3D> map)
    {
        var shape = ReferenceCell.Of(type);
        var pattern = PatternOf(shape);
        var nodeAt = new Dictionary<Vector3D, int>();
        var cells = new CellListBuilder();
        for (var box = 0; box < counts[0] * counts[1] * counts[2]; box++)
        {
            var origin = new Vector3D(box % counts[0], box / counts[0] % counts[1], box / counts[0] / counts[1]);
            foreach (var offsets in pattern)
            {
                cells.Add(type, Array.ConvertAll(offsets, offset => nodeAt.TryAdd(origin + offset, nodeAt.Count) ? nodeAt.Count - 1 : nodeAt[origin + offset]));
            }
        }

        var lattice = new Mesh(shape.Dimension, [.. nodeAt.Keys], cells.Build(), []);
        string[] names = shape.Dimension == 2 ? ["left", "right", "bottom", "top"] : ["left", "right", "front", "back", "bottom", "top"];
        var sides = names.Select((name, side) => SideGroup(lattice, side + 1, name, point => point[side / 2] == side % 2 * counts[side / 2]));
        var nodes = lattice.Nodes.Select(point => new Vector3D(point.X / counts[0] * size.X, point.Y / counts[1] * size.Y, point.Z / counts[2] * size.Z));
        return new Mesh(
            shape.Dimension,
            [.. map is null ? nodes : nodes.Select(map)],
            lattice.Cells,
            [.. sides, new PhysicalGroup(shape.Dimension, 10, "body") { Cells = lattice.AllCells() }]);
    }

    private static PhysicalGroup SideGroup(Mesh mesh, int tag, string name, Func<Vector3D, bool> condition)
    {
        var elements = new CellListBuilder();
        foreach (var facet in mesh.FacetsWhere(condition))
        {
            elements.Add(mesh.SideOf(facet).Type, mesh.NodesOf(facet));
        }

        return new PhysicalGroup(mesh.Dimension - 1, tag, name) { Elements = elements.Build() };
    }

    // The nodes of the cells that fill the unit square or cube, whose corners are numbered as a hexahedron's, with 8 for the centre.
    private static Vector3D[][] PatternOf(ReferenceCell shape)
    {
        var cube = ReferenceCell.Of(CellType.Hex8);
        Vector3D[] points = [.. cube.Nodes.Append(default).Select(point => (point + new Vector3D(1, 1, 1)) / 2)];
        int[][] cells = shape.LinearType switch
        {
            CellType.Tri3 => [[0, 1, 2], [0, 2, 3]],
            CellType.Quad4 => [[0, 1, 2, 3]],
            CellType.Tet4 => [[0, 1, 2, 6], [0, 2, 3, 6], [0, 3, 7, 6], [0, 7, 4, 6], [0, 4, 5, 6], [0, 5, 1, 6]],
            CellType.Hex8 => [[0, 1, 2, 3, 4, 5, 6, 7]],
            CellType.Prism6 => [[0, 1, 2, 4, 5, 6], [0, 2, 3, 4, 6, 7]],
            _ => [.. cube.Sides.Select(side => (int[])[.. Enumerable.Reverse(side.Nodes), 8])],
        };
        return Array.ConvertAll(cells, corners => Array.ConvertAll(
            shape.CornersOfNode,
            between => between.Aggregate(default(Vector3D), (sum, corner) => sum + points[corners[corner]]) / between.Length));
    }
}
