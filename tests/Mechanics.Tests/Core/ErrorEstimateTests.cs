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

    private static Problem Hanging(Mesh mesh, Field weight) => Make.Body(mesh, Make.Elastic(1, 0)) with
    {
        Supports = [mesh.Clamp("left")],
        Loads = [new BodyForce(mesh.AllCells(), new(weight, 0, 0))],
    };
}
