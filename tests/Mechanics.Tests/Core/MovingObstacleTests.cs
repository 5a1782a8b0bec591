using Hemivar.Solver.Newton;

namespace Hemivar.Mechanics.Tests;

public class MovingObstacleTests
{
    public static TheoryData<CellType> AllTypes => StructuredMeshes.AllTypes;

    [Theory]
    [MemberData(nameof(AllTypes))]
    public void A_platen_under_a_force_crosses_its_gap_and_shortens_a_block_by_F_L_over_E_A(CellType type)
    {
        var mesh = StructuredMeshes.Unit(type, 2);
        var up = mesh.Dimension - 1;
        var platen = new PlaneObstacle(mesh.Vector(0, 0, 1.5), mesh.Vector(0, 0, -1)) { Force = Upward(mesh, -6) };
        var solution = (Pressed(mesh, platen, Elastic(poisson: 0)) with { Thickness = up == 1 ? 4 : 1 }).Solve();

        var pressure = up == 1 ? 1.5 : 6;
        Assert.Equal(mesh.Nodes.Length * mesh.Dimension, solution.Displacement.Length);
        Assert.Equal(-0.5 - pressure / 1000, solution.Contacts[0].ObstacleDisplacement.Value[up], 1e-11);
        Assert.Equal(-6, solution.Contacts[0].Force[up], 1e-8);
        Assert.All(solution.Contacts[0].Surface.Vertices, vertex => Assert.Equal(pressure, vertex.Pressure, 1e-6));
        Assert.All(solution.Contacts[0].Surface.Vertices, vertex => Assert.Equal(0, vertex.Penetration, 1e-10));
    }

    [Theory]
    [InlineData(CellType.Tri6, false, LinearSolver.Direct)]
    [InlineData(CellType.Quad4, true, LinearSolver.Direct)]
    [InlineData(CellType.Tet4, true, LinearSolver.Direct)]
    [InlineData(CellType.Hex8, false, LinearSolver.Multigrid)]
    public void The_force_that_a_displacement_gives_brings_that_displacement_back(CellType type, bool yields, LinearSolver solver)
    {
        var mesh = StructuredMeshes.Unit(type, 6);
        var up = mesh.Dimension - 1;
        Material material = yields ? new Hencky { Young = 1000, Poisson = 0.3, Yield = 5, Hardening = 0.2 } : Elastic();
        var ball = new SphereObstacle(mesh.Vector(0.45, 0.5, 6), 5);
        var moved = Run(ball with { Displacement = Upward(mesh, -0.02) with { X = 0.001 } });
        var force = moved.Contacts[0].Force;
        var pushed = Run(ball with { Force = Upward(mesh, force[up]) with { X = force.X } });

        Assert.Equal(-0.02, pushed.Contacts[0].ObstacleDisplacement.Value[up], 1e-9);
        Assert.Equal(0.001, pushed.Contacts[0].ObstacleDisplacement.Value.X, 1e-9);
        AssertNear(moved.NormV, pushed.NormV, 1e-7);

        Solution Run(Obstacle obstacle)
        {
            var problem = Pressed(mesh, obstacle, material, new Coulomb { Mu = 0.5 });
            using var simulation = new Simulation(problem, new() { LinearSolver = solver });
            var solution = simulation.Solve();
            Assert.True(solution.Converged, solution.Failure);
            return solution;
        }
    }

    [Theory]
    [InlineData(CellType.Quad4, false)]
    [InlineData(CellType.Quad8, true)]
    [InlineData(CellType.Tet10, false)]
    [InlineData(CellType.Hex8, true)]
    public void Moving_the_obstacle_is_moving_the_supports_the_other_way(CellType type, bool slidesFar)
    {
        var mesh = StructuredMeshes.Unit(type, type == CellType.Tet10 ? 3 : 6);
        var (along, down) = (Field.Of((_, time) => 0.02 * Math.Sin(time)), Field.Of((_, time) => -0.01 - 0.002 * time));
        var ball = new SphereObstacle(mesh.Vector(0.45, 0.5, 9), 8);
        var back = mesh.Vector(Opposite(along), 0, Opposite(down));
        var dragged = Stepped(ball with { Displacement = Upward(mesh, down) with { X = along } }).Solve().Contacts[0];
        var shifted = (Stepped(ball) with { Supports = [new("bottom", mesh.NodesOn("bottom"), back.X, back.Y, back.Z)] })
            .Solve().Contacts[0];

        Assert.True(Math.Abs(dragged.Force.X) > 0.1 * dragged.Force.Length);
        Assert.Equal(0, (dragged.Force - shifted.Force).Length, 1e-7 * dragged.Force.Length);
        Assert.All(dragged.Surface.Vertices.Zip(shifted.Surface.Vertices), pair =>
        {
            Assert.Equal(pair.Second.Penetration, pair.First.Penetration, 1e-9);
            Assert.Equal(pair.Second.SlipLength, pair.First.SlipLength, 1e-9);
            Assert.Equal(0, (pair.First.Slip - pair.Second.Slip).Length, 1e-9);
        });

        Problem Stepped(Obstacle obstacle) =>
            Sliding(Pressed(mesh, obstacle, Elastic(), new Coulomb { Mu = 0.3 }), slidesFar) with { Steps = new(4, 4) };

        static Field Opposite(Field field) => Field.Of((position, time) => -field.Along(position, time));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_wheel_that_has_turned_many_times_drags_with_mu_times_its_force(bool slidesFar)
    {
        var mesh = StructuredMeshes.Rectangle(CellType.Quad4, 24, 8);
        var turning = new PartialVector(
            Field.Of((at, time) => -20 * time * (at.Y - 11)), Field.Of((at, time) => 20 * time * (at.X - 0.5) - 0.002));
        var wheel = new SphereObstacle(new(0.5, 11, 0), 10) { Displacement = turning };
        var problem = Sliding(Pressed(mesh, wheel, Elastic(), new Coulomb { Mu = 0.3 }), slidesFar) with { Steps = new(2) };
        var contact = problem.Solve().Contacts[0];

        Assert.Equal(0, (contact.ObstacleDisplacement.Value - new Vector3D(0, -0.002, 0)).Length, 1e-12);
        AssertNear(-0.3 * contact.Force.Y, contact.Force.X, 0.01);
        Assert.InRange(contact.MaxPressure, 2, 8);
        AssertNear(200, contact.Points.MaxBy(point => point.Pressure).SlipLength, 1e-3);
    }

    [Theory]
    [InlineData(CellType.Quad4, 1)]
    [InlineData(CellType.Tri6, 3)]
    [InlineData(CellType.Hex8, 2)]
    public void With_large_sliding_a_ball_that_has_come_far_presses_as_one_that_began_there(CellType type, int steps)
    {
        var mesh = StructuredMeshes.Unit(type, type == CellType.Hex8 ? 6 : 12);
        var start = new SphereObstacle(mesh.Vector(0.1, 0.5, 3), 2) { Force = Upward(mesh, -2) };
        var came = start with { Displacement = new(Field.Of((_, time) => 0.6 * time)) };
        var travelled = (Sliding(Pressed(mesh, came, Elastic())) with { Steps = new(steps) }).Solve();
        var placed = Sliding(Pressed(mesh, start with { Center = mesh.Vector(0.7, 0.5, 3) }, Elastic())).Solve();

        AssertNear(placed.NormV, travelled.NormV, 1e-7);
        var contact = travelled.Contacts[0];
        var centre = start.Center.At(default, 1) + contact.ObstacleDisplacement.Value;
        Assert.All(contact.Surface.Nodes, (node, vertex) => Assert.Equal(
            2 - (mesh.Nodes[node] + travelled.DisplacementOf(node) - centre).Length,
            contact.Surface.Vertices[vertex].Penetration,
            1e-9));
    }

    [Fact]
    public void With_large_sliding_a_slender_leg_slides_most_of_the_way_to_the_bottom_of_a_bowl()
    {
        // The bowl's curvature times the force is stiffer than the leg in bending, so rounds without relaxation would overshoot.
        var mesh = StructuredMeshes.Rectangle(CellType.Quad9, 1, 10, 0.02, 1, at => at - new Vector3D(0.01, 0, 0));
        var bowl = new LevelSetObstacle(Field.Of((at, _) => at.Y - (at.X - 0.002) * (at.X - 0.002) / 2));
        var solution = (Body(mesh) with
        {
            Supports = [new("top", mesh.NodesOn("top"), 0, -0.003, 0)],
            Contacts = [mesh.Contact("bottom", new Signorini()) with { Obstacle = bowl, HasLargeSliding = true }],
        }).Solve();

        var contact = solution.Contacts[0];
        Assert.InRange(solution.DisplacementOf(0).X, 0.001, 0.002);
        Assert.All(contact.Points, (point, node) => Assert.Equal(
            0.002 - point.Point.Position.X - solution.DisplacementOf(contact.Surface.Nodes[node]).X,
            point.Point.Normal.X / point.Point.Normal.Y,
            1e-6));
    }

    [Theory]
    [InlineData("pyramid", 0)]
    [InlineData("pyramid", 0.02)]
    [InlineData("cone", 0)]
    [InlineData("cone", 0.02)]
    [InlineData("wedge", 0.02)]
    public void A_node_under_a_tip_is_pushed_straight_down_by_its_depth(string shape, double inShape)
    {
        var mesh = StructuredMeshes.Box(CellType.Hex8, 4, 4, 2, map: at => at - new Vector3D(0.5 - 1e-9, 0.5, 1));
        var tip = new LevelSetObstacle(Field.Of((at, _) => 0.4 * shape switch
        {
            "pyramid" => DualMath.Max(DualMath.Abs(at.X), DualMath.Abs(at.Y)),
            "cone" => DualMath.Sqrt(at.X * at.X + at.Y * at.Y),
            _ => DualMath.Abs(at.X),
        } - inShape - at.Z))
        { Displacement = new(Z: inShape - 0.02) };
        var solution = Pressed(mesh, tip, Elastic()).Solve();

        var force = solution.Contacts[0].Force;
        Assert.Equal(0, double.Hypot(force.X, force.Y), 1e-6 * force.Length);
        Assert.Equal(0.02, solution.MaxDisplacement, shape == "wedge" ? 0.002 : 1e-7);
    }

    [Theory]
    [InlineData(0, 1, "pulls it off the body")]
    [InlineData(0.4, -1, "more than the contact laws can hold")]
    public void A_force_that_contact_cannot_hold_is_named_as_the_cause(double sideways, double upward, string cause)
    {
        var mesh = StructuredMeshes.Unit(CellType.Quad4, 4);
        var platen = new PlaneObstacle(new(0, 1, 0), new(0, -1, 0)) { Force = new(sideways, upward) };
        var failure = Pressed(mesh, platen, Elastic(), new Coulomb { Mu = 0.3 }).Attempt().Failure;

        Assert.Contains("the obstacle of 'top'", failure);
        Assert.Contains(cause, failure);
    }

    [Fact]
    public void A_platen_finds_a_body_that_is_millions_of_indentations_away()
    {
        var mesh = StructuredMeshes.Unit(CellType.Tri6, 8);
        var platen = new PlaneObstacle(new(0, 5001, 0), new(0, -1, 0)) { Force = new(Y: -1) };

        Assert.Equal(0.001, Pressed(mesh, platen, Elastic(poisson: 0)).Solve().MaxDisplacement, 1e-10);
    }

    [Fact]
    public void Two_platens_under_forces_hold_a_block_that_lies_on_one_of_them()
    {
        var mesh = StructuredMeshes.Unit(CellType.Tri3, 4);
        var problem = Body(mesh, Elastic(poisson: 0)) with
        {
            Contacts =
            [
                mesh.Contact("top", new Signorini()) with { Obstacle = Platen(new(0, 1.1, 0), new(0, -1, 0), new(Y: -3)) },
                mesh.Contact("bottom", new Signorini()) with { Obstacle = mesh.Floor(-0.2) },
                mesh.Contact("right", new Signorini()) with { Obstacle = Platen(new(1, 0, 0), new(-1, 0, 0), new(-5)) },
                mesh.Contact("left", new Signorini()),
            ],
        };
        var contacts = problem.Solve().Contacts;

        Assert.Equal(-0.303, contacts[0].ObstacleDisplacement.Value.Y, 1e-10);
        Assert.Equal(-0.005, contacts[2].ObstacleDisplacement.Value.X, 1e-10);

        static PlaneObstacle Platen(VectorField point, VectorField normal, PartialVector force) =>
            new(point, normal) { Force = force };
    }

    private static PartialVector Upward(Mesh mesh, Field value) => mesh.Dimension == 2 ? new(Y: value) : new(Z: value);

    private static Problem Pressed(Mesh mesh, Obstacle obstacle, Material material, params Law[] friction) =>
        Body(mesh, material) with
        {
            Supports = [mesh.Clamp("bottom")],
            Contacts = [mesh.Contact("top", [new Signorini(), .. friction]) with { Obstacle = obstacle }],
        };

    private static Problem Sliding(Problem problem, bool isLarge = true) =>
        problem with { Contacts = [problem.Contacts[0] with { HasLargeSliding = isLarge }] };
}
