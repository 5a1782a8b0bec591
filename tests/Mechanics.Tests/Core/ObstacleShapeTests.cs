using Hemivar.Analysis.Adaptivity;
using Hemivar.Analysis.Doubts;

namespace Hemivar.Mechanics.Tests;

/// <summary>Obstacles with edges and hollows, and those that no point touches at first.</summary>
public class ObstacleShapeTests
{
    // The nodes at 0.25 and 0.75 lie on the punch's flanks, or less far within them than it is deep.
    [Theory]
    [InlineData(CellType.Quad9, 0.25)]
    [InlineData(CellType.Tri3, 0.252)]
    [InlineData(CellType.Hex8, 0.25)]
    [InlineData(CellType.Tet4, 0.252)]
    public void A_flat_punch_that_is_drawn_pressed_in_acts_as_one_that_is_moved_there(CellType type, double halfWidth)
    {
        var mesh = StructuredMeshes.Unit(type, 4);
        var down = mesh.Dimension == 2 ? new PartialVector(Y: -0.005) : new(Z: -0.005);
        var moved = Pressed(mesh, Punch(1) with { Displacement = down }).Solve().Contacts[0].Force;
        var drawn = Pressed(mesh, Punch(0.995)).Solve().Contacts[0].Force;

        Assert.Equal(0, drawn.X, 1e-6 * moved.Length);
        Assert.Equal(0, (drawn - moved).Length, 1e-6 * moved.Length);

        LevelSetObstacle Punch(double level) => new(Field.Of((at, _) => mesh.Dimension == 2
            ? DualMath.Max(level - at.Y, DualMath.Abs(at.X - 0.5) - halfWidth)
            : DualMath.Max(level - at.Z, DualMath.Max(DualMath.Abs(at.X - 0.5), DualMath.Abs(at.Y - 0.5)) - halfWidth)));
    }

    // The bowl y = x² / 20 has the slope of the load, 0.02, at x = 0.2. A stiff flat block comes to rest with its middle there.
    [Theory]
    [InlineData(CellType.Tri3, 0.02)]
    [InlineData(CellType.Quad9, 0)]
    public void A_loose_block_comes_to_rest_where_a_bowl_is_square_to_its_load(CellType type, double sideways)
    {
        var solution = InBowl(type, sideways, slidesFar: true).Solve();

        Assert.Equal(10 * sideways, solution.DisplacementOf(0).X, 0.002);
        Assert.Equal(0.1, solution.Contacts[0].Force.Y, 1e-9);
        Assert.DoesNotContain(solution.Warnings, warning => warning.Contains("one of many"));
    }

    [Fact]
    public void With_small_sliding_a_loose_block_is_told_what_a_bowl_needs() =>
        Assert.Contains("needs 'sliding: large'", InBowl(CellType.Tri3, 0.02, slidesFar: false).Attempt().Failure);

    // A slit hub has an interference of 0.002 on a smooth shaft of radius 1. Turning it changes nothing.
    [Theory]
    [InlineData(0.12, false, "")]
    [InlineData(0.005, true, "")]
    [InlineData(0.05, true, DoubtKind.LargeStrain)]
    [InlineData(0.12, true, DoubtKind.LargeStrain)]
    public void A_hub_that_turns_on_its_shaft_keeps_its_pressure_or_is_doubted(double angle, bool slidesFar, string doubt)
    {
        var mesh = StructuredMeshes.Rectangle(CellType.Quad9, 4, 24, map: at =>
            (1 + at.X) * new Vector3D(Math.Cos(1.9 * Math.PI * at.Y), Math.Sin(1.9 * Math.PI * at.Y), 0));
        var shaft = new SphereObstacle(new(0, 0, 0), 1.002);
        var (solution, doubts) = Survey(Turned(angle));

        Assert.Equal(doubt == "" ? [] : [doubt], doubts.Intersect([DoubtKind.LargeStrain, DoubtKind.LargeSliding]));
        if (doubt == "")
        {
            AssertNear(Turned(0).Solve().Contacts[0].MaxPressure, solution.Contacts[0].MaxPressure, 0.01);
        }

        Problem Turned(double by) => Body(mesh) with
        {
            Supports = [new("rim", mesh.NodesOn("right"), Field.Of((at, _) => -by * at.Y), Field.Of((at, _) => by * at.X), 0)],
            Contacts = [mesh.Contact("left", new Signorini()) with { Obstacle = shaft, HasLargeSliding = slidesFar }],
        };
    }

    // Hertz: the peak under a roller of radius R that carries P is √(P E* / π R).
    [Fact]
    public void Adaptation_finds_a_roller_that_lies_between_the_nodes()
    {
        var roller = new SphereObstacle(new(0.44, 1.0997, 0), 0.1);
        var mesh = StructuredMeshes.Unit(CellType.Tri6, 4);
        Assert.Equal(0, Pressed(mesh, roller).Solve().Contacts[0].MaxPressure);

        var adapted = new Adaptation(finer => Pressed(finer, roller), 0.03, 100_000).Run(mesh, Pressed(mesh, roller));

        var contact = adapted.Solution.Contacts[0];
        Assert.Null(adapted.Shortfall);
        Assert.True(contact.MaxPressure > 0);
        AssertNear(Math.Sqrt(-contact.Force.Y * 1000 / 0.91 / (Math.PI * 0.1)), contact.MaxPressure, 0.03);
    }

    [Fact]
    public void A_huge_load_on_a_support_does_not_hide_that_a_single_point_carries_a_roller()
    {
        var mesh = StructuredMeshes.Unit(CellType.Quad4, 4);
        var problem = Pressed(mesh, new SphereObstacle(new(0.5, 1.999, 0), 1)) with
        {
            Loads = [new SurfaceTraction(mesh.FacetsOn("bottom"), new(0, 1e9, 0))],
        };

        Assert.Contains(DoubtKind.FewPoints, Survey(problem).Doubts);
    }

    // The stress is uniform, so the floor presses by 5 and the wall by 1, right into the corner.
    [Theory]
    [InlineData(CellType.Quad4, 0)]
    [InlineData(CellType.Tri6, 0.002)]
    [InlineData(CellType.Hex8, 0.002)]
    [InlineData(CellType.Tet10, 0.002)]
    [InlineData(CellType.Hex20, 0)]
    public void A_corner_between_a_floor_and_a_wall_meets_both(CellType type, double clearance)
    {
        var mesh = StructuredMeshes.Unit(type, 3);
        var nook = new LevelSetObstacle(
            Field.Of((at, _) => DualMath.Min(mesh.Dimension == 2 ? at.Y : at.Z, 1 + clearance - at.X)));
        var contact = mesh.Contact("bottom", new Signorini()) with { Obstacle = nook };
        var (solution, doubts) = Survey(Body(mesh) with
        {
            Supports = mesh.Dimension == 2 ? [] : [new("front", mesh.NodesWhere(at => at.Y == 0), null, 0, null)],
            Loads = [new SurfacePressure(mesh.FacetsOn("top"), 5), new SurfacePressure(mesh.FacetsOn("left"), 1)],
            Contacts = [contact with { Facets = [.. contact.Facets, .. mesh.FacetsOn("right")] }],
        });

        Assert.Empty(doubts);
        Assert.All(
            solution.Contacts[0].Surface.Vertices,
            vertex => AssertNear(vertex.Point.Normal.X > 0.5 ? 1 : 5, vertex.Pressure, 1e-6));
    }

    private static Problem Pressed(Mesh mesh, Obstacle obstacle) => Body(mesh) with
    {
        Supports = [mesh.Clamp("bottom")],
        Contacts = [mesh.Contact("top", new Signorini()) with { Obstacle = obstacle }],
    };

    private static Problem InBowl(CellType type, double sideways, bool slidesFar)
    {
        var mesh = StructuredMeshes.Rectangle(type, 6, 2, 1, 0.1, at => at - new Vector3D(0.5, 0, 0));
        var bowl = new LevelSetObstacle(Field.Of((at, _) => at.Y + 0.02 - at.X * at.X / 20));
        return Body(mesh, Elastic(1e6)) with
        {
            Loads = [new BodyForce(mesh.AllCells(), new(sideways, -1, 0))],
            Contacts = [mesh.Contact("bottom", new Signorini()) with { Obstacle = bowl, HasLargeSliding = slidesFar }],
        };
    }

    private static (Solution Solution, string[] Doubts) Survey(Problem problem)
    {
        using var simulation = new Simulation(problem);
        var (survey, solution) = (new DoubtSurvey(simulation), simulation.Solve());
        survey.Examine(solution);
        return (solution, [.. survey.Doubts.Select(doubt => doubt.Kind)]);
    }
}
