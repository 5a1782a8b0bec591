namespace Hemivar.Mechanics.Tests;

public class ContactGeometryTests
{
    [Fact]
    public void A_corner_has_a_contact_point_for_each_wall()
    {
        var mesh = StructuredMeshes.Unit(CellType.Tri3, 4);
        var contact = (Body(mesh) with
        {
            Loads = [new SurfacePressure(mesh.FacetsOn("top"), 5), new SurfacePressure(mesh.FacetsOn("left"), 2)],
            Contacts = [new("socket", [.. mesh.FacetsOn("bottom"), .. mesh.FacetsOn("right")], [Everywhere(new Signorini())])],
        }).Solve().Contacts[0];

        Assert.Equal(10, contact.Points.Count);
        Assert.All(contact.Points, point => AssertNear(point.Point.Normal.Y < -0.5 ? 5 : 2, point.Pressure, 1e-8));
    }

    [Theory]
    [InlineData(CellType.Quad4, 2e-3)]
    [InlineData(CellType.Tri6, 1e-3)]
    public void A_ring_shrunk_on_a_pin_is_pushed_outward_on_its_concave_side(CellType type, double tolerance)
    {
        var mesh = StructuredMeshes.Rectangle(type, 24, 24, map: at => (1 + at.X) * new Vector3D(double.CosPi(at.Y / 2), double.SinPi(at.Y / 2), 0));
        var ring = Body(mesh, model: Model.PlaneStress) with { Supports = [mesh.Roller("bottom", 1), mesh.Roller("top", 0)] };
        Obstacle[] pins =
        [
            new SphereObstacle(new(0, 0, 0), 1.001), new CylinderObstacle(new(0, 0, 0), new(0, 0, 1), 1.001),
            new LevelSetObstacle(Field.Of((at, _) => 7 * (at.X * at.X + at.Y * at.Y - 1.001 * 1.001))),
        ];
        ContactGroup[] fits = [mesh.Contact("left", new Signorini { Gap = -1e-3 }), .. pins.Select(pin => mesh.Contact("left", new Signorini()) with { Obstacle = pin })];

        // Lamé, with radii 1 and 2: p = E δ / (5/3 + ν). The force on a quarter is p along each axis.
        Assert.All(fits, fit => AssertNear(1 / (5.0 / 3 + 0.3), (ring with { Contacts = [fit] }).Solve().Contacts[0].Force.X, tolerance));
    }

    [Fact]
    public void A_fully_prescribed_point_carries_no_traction_and_its_overlap_is_reported()
    {
        var mesh = StructuredMeshes.Rectangle(CellType.Tri3, 8, 4, width: 2);
        var solution = (Body(mesh) with { Supports = [mesh.Clamp("left")], Contacts = [mesh.Contact("bottom", new Signorini { Gap = -1e-3 })] }).Solve();

        Assert.Equal(8, solution.Contacts[0].Points.Count);
        Assert.Equal((0, 1e-3), (solution.Contacts[0].Surface.Vertices[0].Pressure, solution.Contacts[0].Surface.Vertices[0].Penetration + 1e-3));
        Assert.Contains("beyond its constraint", Assert.Single(solution.Warnings));
    }

    [Theory]
    [InlineData(CellType.Tet10, -1e-3, 1)]
    [InlineData(CellType.Hex20, -1e-3, 1)]
    [InlineData(CellType.Hex20, 0, 0)]
    public void So_is_that_of_a_prescribed_node_among_points_that_take_means(CellType type, double gap, int count)
    {
        var mesh = StructuredMeshes.Unit(type, 2);

        var solution = (Body(mesh) with { Supports = [mesh.Clamp("left")], Contacts = [mesh.Contact("bottom", new Signorini { Gap = gap })] }).Solve();

        Assert.Equal(count, solution.Warnings.Count(warning => warning.Contains("beyond its constraint", StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData(0.3, 0.2)]
    [InlineData(2.5, -1)]
    [InlineData(0.1, 0.95)]
    public void A_level_set_gives_the_distance_to_its_surface_whatever_its_scale(double x, double y)
    {
        var ellipse = new LevelSetObstacle(Field.Of((at, _) => 50 * (at.X * at.X / 4 + at.Y * at.Y - 1)));
        var nearest = Enumerable.Range(0, 400_000).Min(index => (new Vector3D(2 * double.CosPi(index / 2e5), double.SinPi(index / 2e5), 0) - new Vector3D(x, y, 0)).Length);

        var (distance, _) = ellipse.Locate(new(x, y, 0), 1);

        Assert.Equal(Math.CopySign(nearest, x * x / 4 + y * y - 1), distance, 1e-7);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(0.5)]
    [InlineData(5)]
    public void A_level_set_with_corners_gives_the_distance_and_the_way_to_its_nearest_point(double slope)
    {
        // A flat punch written in both orders, and a wedge; all stand on y = 0. The grid meets their kinks exactly.
        Vector3D[] flat = [new(-0.5, 99, 0), new(-0.5, 0, 0), new(0.5, 0, 0), new(0.5, 99, 0)], pointed = [new(-99, 99 * slope, 0), default, new(99, 99 * slope, 0)];
        (Func<DualVector, double, Dual> LevelSet, Vector3D[] Outline)[] shapes =
        [
            ((at, _) => DualMath.Max(-at.Y, slope * (DualMath.Abs(at.X) - 0.5)), flat),
            ((at, _) => DualMath.Max(slope * (DualMath.Abs(at.X) - 0.5), -at.Y), flat),
            ((at, _) => slope * DualMath.Abs(at.X) - at.Y, pointed),
        ];
        var grid = from x in Enumerable.Range(-16, 33) from y in new[] { 0, -0.01, -0.125, -0.25, -1 } select new Vector3D(x / 8.0, y, 0);

        Assert.All(shapes, shape => Assert.All(grid, point =>
        {
            var way = shape.Outline.Zip(shape.Outline.Skip(1), (a, b) => a + Math.Clamp((point - a).Dot(b - a) / (b - a).Dot(b - a), 0, 1) * (b - a) - point).MinBy(to => to.Length);

            var (distance, normal) = new LevelSetObstacle(Field.Of(shape.LevelSet)).Locate(point, 1);

            Assert.Equal(0, (distance * normal - way).Length, 1e-7);
            Assert.Equal(1, normal.Length, 1e-12);
        }));
    }

    [Fact]
    public void A_flat_punch_given_as_a_level_set_presses_only_what_lies_under_it()
    {
        var mesh = StructuredMeshes.Rectangle(CellType.Quad4, 16, 8, width: 2);
        var punch = new LevelSetObstacle(Field.Of((at, _) => DualMath.Max(1 - at.Y, DualMath.Abs(at.X - 1) - 0.3)));

        var contact = (Body(mesh) with
        {
            Supports = [mesh.Roller("left", 0)],
            Loads = [new SurfacePressure(mesh.FacetsOn("bottom"), 1)],
            Contacts = [mesh.Contact("top", new Signorini()) with { Obstacle = punch }],
        }).Solve().Contacts[0];

        AssertNear(-2, contact.Force.Y, 1e-8);
        Assert.All(contact.Points.Where(point => Math.Abs(point.Point.Position.X - 1) > 0.3), point => Assert.Equal(0, point.Pressure));
    }

    [Fact]
    public void A_level_set_that_is_nowhere_zero_is_refused()
    {
        var nothing = new LevelSetObstacle(Field.Of((at, _) => at.Y * at.Y + 0.01));

        Assert.Contains("surface cannot be found", Assert.Throws<ProblemException>(() => nothing.Locate(new(0, 0.3, 0), 1)).Message);
    }
}
