namespace Hemivar.Mechanics.Tests;

public class DiagnosisTests
{
    private static readonly Mesh Square = StructuredMeshes.Unit(CellType.Tri3, 4);
    private static readonly Mesh Cube = StructuredMeshes.Unit(CellType.Hex8, 2);

    private static readonly Problem Pressed = Body(Square) with
    {
        Supports = [Square.Clamp("left")],
        Loads = [new SurfacePressure(Square.FacetsOn("top"), 5)],
    };

    [Fact]
    public void A_free_motion_is_named()
    {
        AssertRefused(Body(Square) with { Contacts = [Square.Contact("bottom", new Signorini())] }, "nothing holds the body in x.");
        AssertRefused(Body(Square), "nothing holds the body in x or in y or against rotation.");
        AssertRefused(Body(Square) with { Supports = [new("pin", [7], 0, 0, 0)] }, "nothing holds the body against rotation.");
        AssertRefused(Body(Square, model: Model.Axisymmetric), "nothing holds the body in y.");
        AssertRefused(Body(Cube) with { Supports = [Cube.Roller("bottom", 2), Cube.Roller("left", 0)] }, "nothing holds the body in y.");
        AssertRefused(Body(Cube) with { Supports = [new("edge", Cube.NodesWhere(at => at.X + at.Y == 0), 0, 0, 0)] }, "against rotation about z.");
        AssertRefused(
            Body(Square) with { Contacts = [Square.Contact("bottom", new Signorini()) with { Obstacle = new PlaneObstacle(new(0, 0, 0), new(3, 4, 0)) }] },
            "in the direction (-0.8, 0.6, 0)");
    }

    [Fact]
    public void A_hinge_is_reported_in_words()
    {
        var cells = new CellListBuilder();
        cells.Add(CellType.Tri3, 0, 1, 2);
        cells.Add(CellType.Tri3, 1, 3, 4);
        var mesh = new Mesh(2, [new(0, 0, 0), new(1, 0, 0), new(0, 1, 0), new(2, 0.1, 0), new(2, 1, 0)], cells.Build(), []);

        AssertRefused(Body(mesh) with { Supports = [new("wall", [0, 2], 0, 0, 0)], Loads = [new BodyForce([0, 1], new(0, -1, 0))] }, "a single node or edge");
    }

    [Fact]
    public void A_beam_too_slender_for_any_digit_is_not_taken_for_a_hinge()
    {
        var mesh = StructuredMeshes.Rectangle(CellType.Quad9, 200, 1, 1e5, 1);
        var beam = Body(mesh) with { Supports = [mesh.Clamp("left")], Loads = [new BodyForce(mesh.AllCells(), new(0, -1, 0))] };

        AssertRefused(beam, "rounding leaves no digit");
    }

    [Fact]
    public void Mistakes_of_placement_come_in_one_go()
    {
        var mistakes = Assert.Throws<ProblemException>(() => (Pressed with
        {
            Supports = [Square.Clamp("left"), new("top", Square.NodesOn("top"), null, 0.1, null)],
            Probes = [new("far", new(2, 0.5, 0))],
        }).Attempt()).Mistakes;

        Assert.Collection(
            mistakes, mistake => Assert.Contains("one sets uy to 0 and the other to 0.1", mistake.Cause), mistake => Assert.Contains("'far'", mistake.Cause));
    }

    [Fact]
    public void A_probe_just_off_the_mesh_is_read_with_a_warning() =>
        Assert.Contains("'rim' lies just outside", Assert.Single((Pressed with { Probes = [new("rim", new(1.005, 0.4, 0)), new("edge", new(1, 0.4, 0))] }).Solve().Warnings));

    [Fact]
    public void Constraints_that_exclude_each_other_are_refused() =>
        AssertRefused(Pressed with { Contacts = [Square.Contact("bottom", new Bilateral(), new Signorini { Gap = -1 })] }, "No penetration satisfies");

    [Fact]
    public void A_negative_radius_is_refused() =>
        AssertRefused(Body(StructuredMeshes.Unit(CellType.Tri3, 2, at => at - new Vector3D(0.5, 0, 0)), model: Model.Axisymmetric), "x is the radius");

    [Fact]
    public void A_problem_too_large_for_memory_is_refused_with_the_estimate()
    {
        using var simulation = new Simulation(Pressed, new() { MemoryLimit = 1000 });

        Assert.Matches("50 unknowns and needs at least .* GB", Assert.Throws<ProblemException>(() => simulation.Solve()).Message);
    }

    [Theory]
    [InlineData(0, 1, "pull the body off its obstacle")]
    [InlineData(1, 0.01, "pull the body off its obstacle")]
    [InlineData(0.31, -1, "moves without end along x")]
    public void Loads_that_contact_cannot_hold_are_named(double sideways, double up, string cause)
    {
        var solution = (Body(Square) with
        {
            Loads = [new BodyForce(Square.AllCells(), new(sideways, up, 0))],
            Contacts = [Square.Contact("bottom", new Signorini(), new Coulomb { Mu = 0.3 })],
        }).Attempt();

        Assert.Contains(cause, solution.Failure);
    }

    [Fact]
    public void A_guided_body_that_lifts_off_is_not_said_to_slide() => Assert.Contains("pull the body off", (Body(Square) with
    {
        Supports = [Square.Roller("left", 0)],
        Loads = [new BodyForce(Square.AllCells(), new(0, 1, 0))],
        Contacts = [Square.Contact("bottom", new Signorini())],
    }).Attempt().Failure);

    [Fact]
    public void A_support_that_drives_a_point_into_the_obstacle_is_named() => Assert.Contains("The supports force the point (0, 0, 0)", (Body(Square) with
    {
        Supports = [Square.Roller("right", 0), new("left", Square.NodesOn("left"), null, -0.01, null)],
        Contacts = [Square.Contact("bottom", new Signorini())],
    }).Attempt().Failure);

    [Theory]
    [InlineData(0)]
    [InlineData(0.6)]
    public void Walls_that_leave_no_room_never_pass_for_a_solution(double slant)
    {
        ContactGroup Wall(double side) =>
            Square.Contact("right", new Signorini { Gap = -1e-3 }) with { Obstacle = new PlaneObstacle(new(1, 0.5, 0), new(side, side * slant, 0)) };

        Assert.Contains("constraints that exclude each other", (Pressed with { Contacts = [Wall(1), Wall(-1)] }).Attempt().Failure);
    }

    [Fact]
    public void A_body_that_no_load_brings_to_its_obstacle_is_flagged() => Assert.Contains("its position is one of many", Assert.Single((Body(Square) with
    {
        Supports = [Square.Roller("left", 0)],
        Loads = [new SurfacePressure(Square.FacetsOn("right"), 1)],
        Contacts = [Square.Contact("bottom", new Signorini { Gap = 0.1 })],
    }).Solve().Warnings));

    [Theory]
    [InlineData(ContactQuadrature.Gauss, 10, 1)]
    [InlineData(ContactQuadrature.Gauss, 1e-9, 0)]
    [InlineData(ContactQuadrature.Nodal, 10, 0)]
    public void Friction_stresses_that_are_not_determined_are_flagged(ContactQuadrature quadrature, double mu, int count)
    {
        var soft = Square.Contact("bottom", new NormalCompliance { Stiffness = 3000 }, new Coulomb { Mu = mu });

        var warnings = (Pressed with { Contacts = [soft with { Quadrature = quadrature }] }).Solve().Warnings;

        Assert.Equal(count, warnings.Count(warning => warning.Contains("not each stress", StringComparison.Ordinal)));
    }

    [Fact]
    public void A_law_that_fails_is_named_with_its_point_and_arguments()
    {
        Assert.Matches(@"'normal-formula' returned NaN at the point \(.*\) with r = ", Fault(new NormalFormula { PressureFormula = FormulaOf(r => DualMath.Sqrt(1e-4 - r)) }));
        Assert.Matches(
            @"'friction-formula' threw InvalidOperationException at the point \(.*\) with s = .*, r = .* and p = .*: worn out",
            Fault(new FrictionFormula { TractionFormula = FormulaOf(s => s > 1e-5 ? throw new InvalidOperationException("worn out") : 0.1) }));

        static string Fault(Law law) => Assert.Throws<LawFaultException>(() => (Pressed with { Contacts = [Square.Contact("bottom", law)] }).Attempt()).Message;
    }

    private static void AssertRefused(Problem problem, string phrase) => Assert.Contains(phrase, Assert.Throws<ProblemException>(() => problem.Attempt()).Message);
}
