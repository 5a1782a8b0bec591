using Hemivar.Analysis.Doubts;
using Hemivar.Meshes.Refining;

namespace Hemivar.Mechanics.Tests;

public class FacetedTests
{
    [Theory]
    [InlineData(CellType.Tri3, "", null)]
    [InlineData(CellType.Quad8, "", null)]
    [InlineData(CellType.Tet4, "", null)]
    [InlineData(CellType.Tri3, "refined", "faceted")]
    [InlineData(CellType.Quad4, "second order", "faceted")]
    [InlineData(CellType.Tet4, "refined", "faceted")]
    [InlineData(CellType.Hex8, "second order", "faceted")]
    [InlineData(CellType.Tri3, "refined, with its distance", null)]
    public void A_hub_on_a_shaft_is_in_doubt_only_if_its_points_lie_off_the_circle(CellType type, string change, string? doubt)
    {
        foreach (var unit in new[] { 1, 1e-5 })
        {
            var count = type is CellType.Tet4 or CellType.Hex8 ? 3 : 6;
            var mesh = StructuredMeshes.Unit(type, count, at => unit * Ring(at, Math.PI / 3));
            mesh = change == "" ? mesh : change == "second order" ? OrderChange.To(mesh, 2) : Refinement.Uniform(mesh, 1);
            var shaft = new CylinderObstacle(new(0, 0, 0), new(0, 0, 1), 1.0005 * unit);
            var distance = change.EndsWith("distance", StringComparison.Ordinal) ? (Field)(-0.0005 * unit) : null;
            var problem = Body(mesh) with
            {
                Supports = [mesh.Clamp("right")],
                Contacts = [mesh.Contact("left", new Signorini()) with { Obstacle = shaft, Distance = distance }],
            };
            Assert.Equal(doubt, DoubtOf(problem)?.Kind);
        }
    }

    [Theory]
    [InlineData(16, 0.3, ContactQuadrature.Nodal, 0, true)]
    [InlineData(4, 0, ContactQuadrature.Nodal, 0, true)]
    [InlineData(16, 0, ContactQuadrature.Gauss, 0, true)]
    [InlineData(16, 0.3, ContactQuadrature.Nodal, 100, false)]
    public void A_round_seat_without_friction_may_not_hold_a_torque(
        int facets, double grading, ContactQuadrature quadrature, double friction, bool isInDoubt)
    {
        var mesh = StructuredMeshes.Rectangle(
            CellType.Quad4, 3, facets, map: at => Ring(at with { Y = at.Y + grading * at.Y * (1 - at.Y) }, Math.PI));
        Law[] laws = friction > 0 ? [new Bilateral(), new Tresca { Bound = friction }] : [new Bilateral()];
        var twist = new VectorField(Field.Of((at, _) => -1e-4 * at.Y), Field.Of((at, _) => 1e-4 * at.X), 0);
        var problem = Body(mesh) with
        {
            Loads = [new SurfaceTraction(mesh.FacetsOn("right"), twist)],
            Contacts = [mesh.Contact("left", laws) with { Quadrature = quadrature }],
            Epsilon = 1e-5,
        };

        Assert.Equal(isInDoubt, DoubtOf(problem) is { Kind: "faceted" });
    }

    [Fact]
    public void A_chamfer_is_no_curve()
    {
        var block = StructuredMeshes.Rectangle(
            CellType.Quad4, 4, 2, 4, map: at => at with { Y = at.Y + 0.1 * Math.Max(Math.Abs(at.X - 2) - 1, 0) });
        var mesh = Refinement.Uniform(block, 2);
        var problem = Body(mesh) with
        {
            Supports = [new("top", mesh.NodesOn("top"), 0, -0.001, 0)],
            Contacts = [mesh.Contact("bottom", new Signorini()) with { Obstacle = mesh.Floor() }],
        };

        Assert.Null(DoubtOf(problem));
    }

    // A sector between the radii 1 and 2, whose side "left" is the bore.
    private static Vector3D Ring(Vector3D at, double angle) =>
        new((1 + at.X) * Math.Cos(angle * at.Y), (1 + at.X) * Math.Sin(angle * at.Y), at.Z);

    private static Doubt DoubtOf(Problem problem)
    {
        using var simulation = new Simulation(problem);
        var (survey, solution) = (new DoubtSurvey(simulation), simulation.Solve());
        Assert.True(solution.Converged, solution.Failure);
        survey.Examine(solution);
        return survey.Doubts.SingleOrDefault(doubt => doubt.Kind is "faceted" or "between-points" or "large-sliding");
    }
}
