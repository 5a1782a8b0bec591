using Hemivar.Contracts;

namespace Hemivar.Meshes.Tests;

public class TopologyTests
{
    internal static Vector3D Bend(Vector3D p) => new(p.X + 0.2 * p.Y * p.Y, p.Y + 0.1 * Math.Sin(3 * p.X), p.Z * (1 + 0.3 * p.X * p.Y));

    [Theory]
    [MemberData(nameof(StructuredMeshes.AllTypes), MemberType = typeof(StructuredMeshes))]
    public void The_outer_facets_of_a_box_are_its_sides_and_have_no_opposite(CellType type)
    {
        var mesh = StructuredMeshes.Unit(type, 3);
        var all = mesh.AllCells().SelectMany(cell => mesh.ShapeOf(cell).Sides.Select((_, side) => new Facet(cell, side))).ToArray();
        var onSides = all.Where(facet => Enumerable.Range(0, 2 * mesh.Dimension).Any(side => mesh.NodesOf(facet).All(node => mesh.Nodes[node][side / 2] == side % 2)));

        Assert.Equal(onSides, mesh.Topology.OuterFacets);
        Assert.Equal(onSides, all.Where(mesh.Topology.IsOuter));
        Assert.Equal(mesh.FacetsWhere(point => point.X == 1), mesh.FacetsOn("right"));
        Assert.Equal(mesh.NodesWhere(point => point.X == 1), mesh.NodesOn("right"));
        Assert.All(mesh.AllCells(), cell => Assert.True(mesh.Map(cell, mesh.ShapeOf(cell).Centroid).Determinant > 0));
    }

    [Theory]
    [MemberData(nameof(StructuredMeshes.AllTypes), MemberType = typeof(StructuredMeshes))]
    public void Points_are_found_in_their_cells_on_a_bent_mesh(CellType type)
    {
        var mesh = StructuredMeshes.Unit(type, 3, Bend);
        var locator = new CellLocator(mesh);
        foreach (var cell in mesh.AllCells())
        {
            var xi = QuadratureRule.For(type, 4).Points[cell % 6];
            var found = locator.Find(mesh.Map(cell, xi).Position).Value;
            Assert.Equal(cell, found.Cell);
            Assert.Equal(0, (found.Reference - xi).Length, 1e-12);
        }

        Assert.All(mesh.Nodes, node => Assert.NotNull(locator.Find(node)));
        Assert.Null(locator.Find(Bend(new Vector3D(-0.01, 0, 0))));
    }

    [Fact]
    public void Bodies_are_the_parts_that_share_no_node()
    {
        var cells = new CellListBuilder();
        cells.Add(CellType.Tri3, 7, 6, 5);
        cells.Add(CellType.Tri3, 1, 3, 4);
        cells.Add(CellType.Tri3, 5, 2, 0);
        var topology = new Mesh(2, new Vector3D[8], cells.Build(), []).Topology;

        Assert.Equal(2, topology.BodyCount);
        Assert.Equal([0, 1, 0, 1, 1, 0, 0, 0], topology.BodyOfNode);
        Assert.Equal([0, 2], topology.CellsAround(5).ToArray());
    }

    [Fact]
    public void A_group_that_is_not_made_of_sides_is_refused_by_name()
    {
        var mesh = StructuredMeshes.Unit(CellType.Quad4, 1);
        var diagonal = new PhysicalGroup(1, 9, "diagonal") { Elements = new CellList([CellType.Line2], [0, 2], [0, 2]) };

        Assert.Contains("1 of the 1 elements of group 'diagonal'", Assert.Throws<MeshException>(() => mesh.Topology.FacetsOf(diagonal)).Cause);
        Assert.Contains("Physical Surface", Assert.Throws<MeshException>(() => mesh.FacetsOn("body")).Cause);
    }
}
