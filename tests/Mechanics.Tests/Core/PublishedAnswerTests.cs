using static Hemivar.Contracts.DualMath;

namespace Hemivar.Mechanics.Tests;

public class PublishedAnswerTests(ITestOutputHelper output)
{
    [Theory]
    [InlineData(CellType.Tri3, 300)]
    [InlineData(CellType.Tri6, 150)]
    public void A_cylinder_on_a_plane_follows_Hertz(CellType type, int count)
    {
        var contact = PressOnFloor(Cap(type, count, isHalf: true), Model.PlaneStrain, pressure: 0.7);

        var load = 2 * contact.Force.Y;
        var halfWidth = Math.Sqrt(4 * load * (1 - 0.09) / (Math.PI * 1000));
        var peak = 2 * load / (Math.PI * halfWidth);
        var width = contact.Points.Where(point => point.Pressure > 0).Sum(point => point.Weight);
        Compare("peak pressure", peak, contact.MaxPressure, 0.01);
        Compare("half-width", halfWidth, width, 0.01);
        Assert.All(
            contact.Points.Where(point => point.Point.Position.X < 0.9 * halfWidth),
            point => Assert.Equal(peak * Math.Sqrt(1 - Math.Pow(point.Point.Position.X / halfWidth, 2)), point.Pressure, 0.01 * peak));
    }

    [Theory]
    [InlineData(CellType.Quad4, 200)]
    [InlineData(CellType.Quad9, 100)]
    public void An_axisymmetric_sphere_on_a_plane_follows_Hertz(CellType type, int count)
    {
        var contact = PressOnFloor(Cap(type, count, isHalf: true), Model.Axisymmetric, pressure: 0.04);

        var radius = Math.Cbrt(3 * contact.Force.Y * (1 - 0.09) / (4 * 1000));
        AssertNear(0.04 * Math.PI * 0.25, contact.Force.Y, 1e-9);
        Compare("peak pressure", 3 * contact.Force.Y / (2 * Math.PI * radius * radius), contact.MaxPressure, 0.02);
        Compare("radius", radius, Math.Sqrt(contact.Points.Where(point => point.Pressure > 0).Sum(point => point.Weight) / Math.PI), 0.02);
    }

    [Fact]
    public void A_sheared_cylinder_sticks_as_Cattaneo_and_Mindlin_found()
    {
        const double mu = 0.4;
        var mesh = Cap(CellType.Quad9, 160, isHalf: false);
        var contact = (Body(mesh, Elastic(poisson: 0.49)) with
        {
            Supports = [new("top", mesh.NodesOn("top"), Field.Of((_, t) => 3.5e-4 * Max(t - 1, 0)), Field.Of((_, t) => -1.2e-3 * Min(t, 1)), null)],
            Contacts = [mesh.Contact("bottom", new Signorini(), new Coulomb { Mu = mu }) with { Obstacle = mesh.Floor() }],
            Steps = new(8, 2),
        }).Solve().Contacts[0];

        var (load, shear) = (contact.Force.Y, -contact.Force.X);
        var halfWidth = Math.Sqrt(4 * load * (1 - 0.49 * 0.49) / (Math.PI * 1000));
        Assert.InRange(shear / (mu * load), 0.3, 0.8);
        Compare("stick half-width", halfWidth * Math.Sqrt(1 - shear / (mu * load)), contact.Points.Where(point => point.Status == ContactStatus.Stick).Sum(point => point.Weight) / 2, 0.05);
    }

    [Fact]
    public void The_plate_of_Code_Aster_SSNV128_slips_as_published()
    {
        var mesh = StructuredMeshes.Rectangle(CellType.Quad4, 64, 64, 0.04, 0.04);
        double[] places = [0, 1.25e-3, 5e-3, 7.5e-3, 11.25e-3];
        var solution = (Body(mesh, Elastic(1.3e11, 0.2)) with
        {
            Supports = [mesh.Roller("right", 0), new("corner", mesh.NodesWhere(at => at.X > 0.04 - 1e-9 && at.Y < 1e-9), 0, 0, 0)],
            Loads = [new SurfacePressure(mesh.FacetsOn("top"), 5e7), new SurfacePressure(mesh.FacetsOn("left"), 15e7)],
            Contacts = [mesh.Contact("bottom", new Signorini(), new Coulomb { Mu = 1 })],
            Probes = [.. places.Select(x => new Probe($"x = {x}", new(x, 0, 0)))],
        }).Solve();

        foreach (var (published, probe) in new[] { 2.86e-5, 2.72e-5, 2.28e-5, 1.98e-5, 1.50e-5 }.Zip(solution.Probes))
        {
            Compare(probe.Name, published, probe.Displacement.X, 0.05);
        }
    }

    // The lowest part of a circle of radius 1, up to |x| = 0.5 and y = 0.5, with most cells near the origin.
    private static Mesh Cap(CellType type, int count, bool isHalf) => StructuredMeshes.Rectangle(type, count, count / 6, map: at =>
    {
        var s = isHalf ? at.X : 2 * at.X - 1;
        var x = 0.04 * s + 0.46 * Math.Pow(s, 7);
        var rim = 1 - Math.Sqrt(1 - x * x);
        return new(x, rim + (0.5 - rim) * (0.02 * at.Y + 0.98 * Math.Pow(at.Y, 4)), 0);
    });

    private static ContactResult PressOnFloor(Mesh mesh, Model model, double pressure) => (Body(mesh, model: model) with
    {
        Supports = [mesh.Roller("left", 0)],
        Loads = [new SurfacePressure(mesh.FacetsOn("top"), pressure)],
        Contacts = [mesh.Contact("bottom", new Signorini()) with { Obstacle = mesh.Floor() }],
    }).Solve().Contacts[0];

    private void Compare(string what, double published, double computed, double tolerance)
    {
        output.WriteLine($"{what}: published {published:G4}, computed {computed:G4}, off by {computed / published - 1:P2}");
        AssertNear(published, computed, tolerance);
    }
}
