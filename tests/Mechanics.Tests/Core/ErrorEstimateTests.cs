using Hemivar.Analysis.Estimates;

namespace Hemivar.Mechanics.Tests;

public class ErrorEstimateTests
{
    public static TheoryData<CellType> Types => StructuredMeshes.AllTypes;

    [Fact]
    public void The_hanging_bar_has_the_estimate_that_the_manual_works_out()
    {
        var error = MeshError.Of(Hanging(StructuredMeshes.Rectangle(CellType.Quad4, 4, 1), 1).Solve());

        Assert.All(error.Squares, (square, cell) => Assert.Equal((cell == 3 ? 2 : 1) / 768.0, square, 1e-14));
        Assert.Equal(Math.Sqrt(5.0 / 252), error.Relative, 1e-12);
    }

    [Theory]
    [MemberData(nameof(Types))]
    public void Every_type_of_cell_has_an_estimate_near_its_error(CellType type)
    {
        // The body force x has the strain (1 - x²) / 2, which no cell holds exactly.
        var problem = Hanging(StructuredMeshes.Unit(type, 4), Field.Of((x, _) => x.X));
        var solution = (problem with { Exact = new(Field.Of((x, _) => x.X / 2 - x.X * x.X * x.X / 6), 0, 0) }).Solve();

        Assert.InRange(MeshError.Of(solution).Total / solution.Error.V, 1 / 1.5, 1.5);
    }

    // Both columns shorten alike, so every cell is exact, and the floor's pressure jumps with the modulus.
    [Theory]
    [InlineData(CellType.Tri3)]
    [InlineData(CellType.Quad8)]
    [InlineData(CellType.Hex8)]
    [InlineData(CellType.Tet10)]
    [InlineData(CellType.Hex20)]
    public void Steel_beside_rubber_on_a_floor_has_no_error(CellType type)
    {
        var mesh = StructuredMeshes.Unit(type, 4);
        MaterialRegion steel = new(mesh.CellsWhere(at => at.X < 0.5), Make.Everywhere(Make.Elastic(2e5, 0)));
        MaterialRegion rubber = new(mesh.CellsWhere(at => at.X > 0.5), Make.Everywhere(Make.Elastic(10, 0)));

        Assert.InRange(MeshError.Of(Shortened(mesh, steel, rubber).Solve()).Relative, 0, 1e-4);
    }

    [Theory]
    [InlineData(CellType.Tri3)]
    [InlineData(CellType.Hex8)]
    [InlineData(CellType.Tet10)]
    [InlineData(CellType.Hex20)]
    public void A_formula_that_jumps_between_cells_makes_two_materials(CellType type)
    {
        var mesh = StructuredMeshes.Unit(type, 4);
        var layered = Shortened(mesh, Region(x => x < 0.5 ? 2e5 : 10)).Solve();

        Assert.All(layered.ByMaterial.Fields.VonMises, stress => Make.AssertNear(stress > 1 ? 200 : 0.01, stress, 1e-4));
        Assert.InRange(MeshError.Of(layered).Relative, 0, 1e-4);
        Assert.Empty(Shortened(mesh, Region(x => 1 + x)).Solve().ByMaterial.Split.Copied);

        MaterialRegion Region(Func<double, double> young) =>
            new(mesh.AllCells(), Make.Varying((at, _) => Make.Elastic(young(at.X), 0)));
    }

    private static Problem Shortened(Mesh mesh, params MaterialRegion[] materials) => Make.Body(mesh) with
    {
        Materials = materials,
        Supports = [new("top", mesh.NodesOn("top"), 0, mesh.Dimension == 2 ? -1e-3 : 0, mesh.Dimension == 2 ? 0 : -1e-3)],
        Contacts = [mesh.Contact("bottom", new Signorini())],
    };

    private static Problem Hanging(Mesh mesh, Field weight) => Make.Body(mesh, Make.Elastic(1, 0)) with
    {
        Supports = [mesh.Clamp("left")],
        Loads = [new BodyForce(mesh.AllCells(), new(weight, 0, 0))],
    };
}
