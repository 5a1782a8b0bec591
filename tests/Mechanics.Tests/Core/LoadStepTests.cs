using static Hemivar.Contracts.DualMath;

namespace Hemivar.Mechanics.Tests;

public class LoadStepTests
{
    private static readonly Mesh Block = StructuredMeshes.Rectangle(CellType.Quad4, 16, 8, width: 2);

    [Fact]
    public void A_load_cycle_leaves_residual_slip_with_friction_and_none_without()
    {
        var cycle = Body(Block) with
        {
            Supports = [Block.Roller("left", 0)],
            Loads = [new SurfacePressure(Block.FacetsOn("top"), 10), new SurfaceTraction(Block.FacetsOn("right"), new(Field.Of((_, t) => 8 * (1 - Abs(t - 1))), 0, 0))],
            Steps = new(8, 2),
        };

        // The share of the free corner's slip that stays when the pull has come and gone, beyond that under the pressure alone.
        double Residual(params Law[] laws)
        {
            var problem = cycle with { Contacts = [Block.Contact("bottom", laws)] };
            var slips = new List<double>();
            problem.Solve(step => slips.Add(step.Contacts[0].Points[^1].Slip.X));
            var pressed = (problem with { Loads = [cycle.Loads[0]] }).Solve().Contacts[0].Points[^1].Slip.X;
            return (slips[^1] - pressed) / (slips.Max() - pressed);
        }

        Assert.InRange(Residual(new Signorini(), new Coulomb { Mu = 0.3 }), 0.1, 0.9);
        Assert.Equal(0, Residual(new Signorini()), 1e-10);
    }

    [Theory]
    [InlineData(false, false, 0)]
    [InlineData(false, true, 0)]
    [InlineData(false, false, 1e-16)]
    [InlineData(true, false, 0)]
    [InlineData(true, true, 0)]
    [InlineData(true, false, 1e-16)]
    [InlineData(true, false, -1e-16)]
    public void A_body_that_is_wholly_unloaded_comes_to_rest(bool isFloating, bool isNonlinear, double remainder)
    {
        var steps = new List<Solution>();

        (Body(Block, isNonlinear ? new Hencky { Young = 1000, Poisson = 0.3, Yield = 2, Hardening = 0.3 } : Elastic()) with
        {
            Supports = isFloating ? [] : [Block.Clamp("left")],
            Loads = [new SurfacePressure(Block.FacetsOn("top"), Field.Of((_, t) => 5 * (Max(0, 1 - Abs(t - 1)) + remainder)))],
            Contacts = [Block.Contact("bottom", new Signorini { Gap = 1e-3 }, new Coulomb { Mu = 0.3 })],
            Steps = new(6, 3),
        }).Solve(steps.Add);

        Assert.InRange(steps[3].NormV, 0, 1e-10 * steps[1].NormV);
        Assert.InRange(steps[5].NormV, 0, 1e-10 * steps[1].NormV);
        Assert.DoesNotContain(steps[5].Warnings, warning => warning.Contains("was cut", StringComparison.Ordinal));
    }

    [Fact]
    public void A_body_without_loads_comes_to_rest_from_any_start()
    {
        using var simulation = new Simulation(Body(Block) with { Supports = [Block.Clamp("left")], Contacts = [Block.Contact("bottom", new Signorini())] });

        var solution = simulation.Solve(start: [.. Enumerable.Range(0, 2 * Block.Nodes.Length).Select(unknown => Math.Sin(unknown))]);

        Assert.True(solution.Converged, solution.Failure);
        Assert.InRange(solution.MaxDisplacement, 0, 1e-12);
    }

    [Fact]
    public void Friction_opposes_the_slip_of_each_step_and_weakens_with_the_whole_path()
    {
        var stiff = Body(Block, Elastic(1e9)) with
        {
            Supports = [new("top", Block.NodesOn("top"), Field.Of((_, t) => 1 - Abs(t - 1)), 0, null)],
            Contacts = [Block.Contact("bottom", new SlipWeakening { Static = 3, Kinetic = 1, Decay = 0.7 })],
            Steps = new(4, 2),
        };
        var steps = new List<Solution>();

        stiff.Solve(steps.Add);

        Assert.Equal([0.5, 1, 1.5, 2], steps.Select(step => step.Time));
        Assert.All(steps, step =>
        {
            AssertNear((step.Time <= 1 ? -2 : 2) * (1 + 2 * Math.Exp(-0.7 * step.Time)), step.Contacts[0].Force.X, 1e-6);
            AssertNear(step.Time, step.Contacts[0].Points[3].SlipLength, 1e-6);
        });
    }

    [Fact]
    public void Materials_laws_and_obstacles_follow_the_time()
    {
        var steps = new List<Solution>();

        (new Problem(Block, Model.PlaneStress)
        {
            Materials = [new(Block.AllCells(), Varying((_, t) => Elastic(1000 * t), inTime: true))],
            Supports = [Block.Roller("left", 0), Block.Roller("top", 1)],
            Contacts =
            [
                new("bottom", Block.FacetsOn("bottom"), [Varying((_, t) => new Signorini { Gap = 1e-3 * t }, inTime: true)])
                {
                    Obstacle = new PlaneObstacle(new(0, Field.Of((_, t) => 4e-3 * t), 0), new(0, 1, 0)),
                },
            ],
            Steps = new(3, 3),
        }).Solve(steps.Add);

        Assert.Equal(3, steps.Count);
        Assert.All(steps, step => AssertNear(1000 * step.Time * 3e-3 * step.Time, step.Contacts[0].MaxPressure, 1e-9));
    }

    [Fact]
    public void A_step_that_fails_is_cut_until_the_limit_load_is_bracketed()
    {
        var steps = new List<Solution>();

        // Friction holds 0.3 × 10 × 2 = 6, which the push 10 t reaches at t = 0.6.
        var last = (Body(Block) with
        {
            Loads = [new SurfacePressure(Block.FacetsOn("top"), 10), new SurfacePressure(Block.FacetsOn("left"), Field.Of((_, t) => 10 * t))],
            Contacts = [Block.Contact("bottom", new Signorini(), new Coulomb { Mu = 0.3 })],
            Steps = new(2),
        }).Attempt(steps.Add);

        Assert.Equal(0.5, Assert.Single(steps).Time);
        Assert.InRange(last.Time, 0.6, 0.6 + 0.5 / 64);
        Assert.Contains("more than its contact laws can hold", last.Failure);
    }

    [Theory]
    [InlineData(CellType.Tri3, 1e-6)]
    [InlineData(CellType.Quad9, 0.5)]
    [InlineData(CellType.Tet4, 0.01)]
    [InlineData(CellType.Hex20, 300)]
    public void A_body_held_only_by_contact_crosses_its_gap(CellType type, double gap)
    {
        var mesh = StructuredMeshes.Unit(type, 3);
        var solution = (Body(mesh) with
        {
            Loads = [new BodyForce(mesh.AllCells(), mesh.Vector(0, 0, -2))],
            Contacts = [mesh.Contact("bottom", new Signorini(), new Coulomb { Mu = 0.5 }) with { Obstacle = mesh.Floor(-gap) }],
        }).Solve();

        AssertNear(2, solution.Contacts[0].Force[mesh.Dimension - 1], 1e-8);
        Assert.All(solution.Contacts[0].Points, point => Assert.Equal(0, point.Penetration, 1e-11));
        Assert.InRange(solution.MaxDisplacement, gap, gap + 2e-3);
        Assert.Empty(solution.Warnings);
    }
}
