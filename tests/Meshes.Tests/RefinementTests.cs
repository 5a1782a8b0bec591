using Hemivar.Contracts;
using Hemivar.Meshes.Refining;

namespace Hemivar.Meshes.Tests;

public class RefinementTests
{
    public static TheoryData<CellType> Types => StructuredMeshes.AllTypes;

    internal static double Measure(Mesh mesh) => mesh.AllCells().Sum(cell => MeshQuality.MeasureOf(mesh, cell));

    [Theory]
    [MemberData(nameof(Types))]
    public void Children_fill_their_parents_and_fit_together(CellType type)
    {
        var coarse = StructuredMeshes.Unit(type, 2, TopologyTests.Bend);
        var refined = Refinement.Uniform(coarse);
        var fine = refined.Mesh;

        Assert.All(
            fine.AllCells().GroupBy(refined.ParentOf),
            family => Assert.Equal(MeshQuality.MeasureOf(coarse, family.Key), family.Sum(child => MeshQuality.MeasureOf(fine, child)), 1e-15));
        Assert.Null(fine.Topology.Overlap);
        Assert.Equal(coarse.Topology.OuterFacets.Length << (coarse.Dimension - 1), fine.Topology.OuterFacets.Length);
        Assert.Equal(fine.Nodes.Length, fine.Nodes.Select(node => (Math.Round(node.X, 9), Math.Round(node.Y, 9), Math.Round(node.Z, 9))).Distinct().Count());
        Assert.Equal(fine.Nodes.Length, fine.Cells.Nodes.Distinct().Count());
        Assert.Equal(coarse.Nodes, fine.Nodes[..coarse.Nodes.Length]);
    }

    [Theory]
    [MemberData(nameof(Types))]
    public void Groups_follow_the_refinement_and_flat_sides_stay_exactly_flat(CellType type)
    {
        var fine = Refinement.Uniform(StructuredMeshes.Unit(type, 1, point => new Vector3D(0.1, 0, 0) + 0.7 * point), levels: 2);

        Assert.Equal(fine.AllCells(), fine.Group("body").Cells);
        Assert.Equal(fine.NodesWhere(point => point.X == 0.1 + 0.7), fine.NodesOn("right"));
        Assert.Equal(fine.NodesOn("right"), fine.Group("right").Elements.Nodes.Distinct().Order());
    }

    [Theory]
    [MemberData(nameof(Types))]
    public void A_coarse_function_is_the_same_function_on_the_fine_mesh(CellType type)
    {
        // Pyramids nest only for affine cells and functions.
        var isPyramid = type == CellType.Pyramid5;
        var coarse = StructuredMeshes.Unit(type, 2, isPyramid ? null : TopologyTests.Bend);
        var random = new Random(5);
        var values = coarse.Nodes.Select(node => isPyramid ? 2 * node + new Vector3D(node.Y, 0, 1) : new(random.NextDouble(), random.NextDouble(), 0)).ToArray();
        var refined = Refinement.Uniform(coarse);
        var fine = refined.Mesh;
        var fineValues = refined.Interpolate([.. values.SelectMany(value => new[] { value.X, value.Y, value.Z })], 3).Chunk(3).Select(v => new Vector3D(v[0], v[1], v[2])).ToArray();

        foreach (var child in fine.AllCells())
        {
            var (parent, xi) = (refined.ParentOf(child), QuadratureRule.For(fine.TypeOf(child), 4).Points[child % 6]);
            var inParent = refined.ToParent(child, xi);
            Assert.Equal(0, (fine.Map(child, xi).Position - coarse.Map(parent, inParent).Position).Length, 1e-14);
            var difference = MappedPoint.At(fine.ShapeOf(child), fine.NodesOf(child), fineValues, xi).Position
                - MappedPoint.At(coarse.ShapeOf(parent), coarse.NodesOf(parent), values, inParent).Position;
            Assert.Equal(0, difference.Length, 1e-14);
        }
    }

    [Fact]
    public void Tetrahedra_of_any_shape_do_not_flatten_from_level_to_level()
    {
        static double Worst(Mesh mesh) => mesh.AllCells().Min(cell => MeshQuality.ShapeOf(mesh, cell));
        var random = new Random(3);
        for (var trial = 0; trial < 20; trial++)
        {
            Vector3D[] corners = [.. Enumerable.Range(0, 4).Select(_ => new Vector3D(random.NextDouble(), random.NextDouble(), random.NextDouble()))];
            var mesh = new Mesh(3, corners, new CellList([CellType.Tet4], [0, 4], [0, 1, 2, 3]), []);
            CellOrientation.MakePositive(mesh);
            var fine = Refinement.Uniform(mesh, 3);
            Assert.Null(fine.Topology.Overlap);
            Assert.True(Worst(fine) >= 0.999 * Worst(Refinement.Uniform(mesh, 1)));
        }
    }

    [Theory]
    [InlineData(CellType.Tri3, 12, "at most 11 times")]
    [InlineData(CellType.Tet4, int.MaxValue, "over 1e15")]
    [InlineData(CellType.Pyramid5, 8, "191,248,896 cells")]
    public void Too_many_refinements_are_refused_at_once(CellType type, int levels, string message) =>
        Assert.Contains(message, Assert.Throws<MeshException>(() => Refinement.Uniform(StructuredMeshes.Unit(type, 1), levels)).Message);

    [Theory]
    [InlineData(CellType.Tri3, CellType.Tri6)]
    [InlineData(CellType.Quad4, CellType.Quad9)]
    [InlineData(CellType.Tet4, CellType.Tet10)]
    [InlineData(CellType.Hex8, CellType.Hex27)]
    public void Raising_the_order_gives_the_quadratic_mesh_and_lowering_it_gives_back_the_linear_one(CellType linearType, CellType quadraticType)
    {
        static IEnumerable<Vector3D> Places(Mesh mesh, CellList cells) => cells.Nodes.Select(node => mesh.Nodes[node]);
        var (linear, quadratic) = (StructuredMeshes.Unit(linearType, 2), StructuredMeshes.Unit(quadraticType, 2));
        foreach (var (got, expected) in new[] { (OrderChange.To(linear, 2), quadratic), (OrderChange.To(quadratic, 1), linear) })
        {
            Assert.Equal(expected.Nodes.Length, got.Nodes.Length);
            Assert.Equal(expected.Cells.Types, got.Cells.Types);
            Assert.Equal(Places(expected, expected.Cells), Places(got, got.Cells));
            Assert.Equal(Places(expected, expected.Group("top").Elements), Places(got, got.Group("top").Elements));
        }

        Assert.Same(linear, OrderChange.To(linear, 1));
    }

    [Fact]
    public void Prisms_have_no_second_order() =>
        Assert.Contains("prism6", Assert.Throws<MeshException>(() => OrderChange.To(StructuredMeshes.Unit(CellType.Prism6, 1), 2)).Cause);

    [Fact]
    public void A_child_that_is_inside_out_is_refused()
    {
        var dart = new Mesh(2, [new(0, 0, 0), new(1, 0, 0), new(0.4, 0.4, 0), new(0, 1, 0)], new CellList([CellType.Quad4], [0, 4], [0, 1, 2, 3]), []);

        Assert.Equal([CellState.Distorted], CellOrientation.MakePositive(dart));
        Assert.Contains("tangled", Assert.Throws<MeshException>(() => Refinement.Uniform(dart, 3)).Cause);
    }

    [Theory]
    [InlineData(CellType.Quad9, 1)]
    [InlineData(CellType.Hex8, 1)]
    [InlineData(CellType.Tri3, 0.8660254037844386)]
    [InlineData(CellType.Tet4, 0.7559526299369239)]
    public void The_shape_measure_has_its_known_value_on_the_parts_of_a_cube(CellType type, double expected) =>
        Assert.Equal(expected, MeshQuality.ShapeOf(StructuredMeshes.Unit(type, 3), 0), 1e-14);
}
