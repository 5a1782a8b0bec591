using Hemivar.Analysis.Uniqueness;

namespace Hemivar.Mechanics.Tests.Uniqueness;

public class EnergyTests
{
    private static readonly Mesh Block = StructuredMeshes.Rectangle(CellType.Tri3, 8, 4, 2, 1);

    // At a stationary point dE/dλ = -⟨f, u⟩ / λ for loads λ f, which holds only if every potential is its law's.
    [Theory]
    [InlineData(0, false)]
    [InlineData(1e-3, false)]
    [InlineData(1e-3, true)]
    public void The_energy_changes_with_the_load_by_minus_its_work(double epsilon, bool isNonlinear)
    {
        const double Step = 1e-5;
        var middle = Loaded(1);

        Assert.Null(Energy.WhyNone(middle));
        Assert.True(epsilon == 0 || middle.Contacts[0].MaxViolation > 1e-4);
        AssertNear(-middle.LoadWork, (Energy.Of(Loaded(1 + Step)) - Energy.Of(Loaded(1 - Step))) / (2 * Step), 1e-5);

        Solution Loaded(double factor) => (Body(Block, isNonlinear ? new Hencky { Young = 1000, Poisson = 0.3, Yield = 8, Hardening = 0.5 } : null) with
        {
            Supports = [Block.Clamp("left")],
            Loads = [new SurfaceTraction(Block.FacetsOn("top"), new(2 * factor, -6 * factor, 0))],
            Contacts =
            [
                Block.Contact(
                    "bottom", new Signorini { Gap = 0.02, Exponent = 1.5 }, Table(0, 0, 0.004, 1, 0.004, 2, 0.01, 1.9, 0.05, 3),
                    new SlipWeakening { Static = 0.9, Kinetic = 0.6, Decay = 100 }),
            ],
            Epsilon = epsilon,
        }).Solve();
    }

    [Fact]
    public void A_bond_that_breaks_early_keeps_its_work_however_far_it_opens() =>
        AssertNear(1e-6, GraphIntegral.FromZero(r => -Math.Max(0, 1 - Math.Abs(r / 1e-6 + 1)), -3.7, []), 1e-8);

    [Fact]
    public void There_is_no_energy_where_friction_reads_its_state_or_has_a_history()
    {
        var pressed = Body(Block) with { Supports = [Block.Clamp("left")], Loads = [new SurfacePressure(Block.FacetsOn("top"), 3)] };

        Assert.Contains("'coulomb'", WhyNone(new Coulomb { Mu = 0.2 }));
        Assert.Contains("'penetration-friction'", WhyNone(new PenetrationFriction { Bound = FormulaOf(r => DualMath.Max(r, 0)) }));
        Assert.Contains("path", WhyNone(new Tresca { Bound = 1 }, new(2)));
        Assert.Null(WhyNone(new Tresca { Bound = 1 }));

        string WhyNone(Law friction, LoadSteps steps = null) =>
            Energy.WhyNone((pressed with { Contacts = [Block.Contact("bottom", new Signorini { Gap = 0.01 }, friction)], Steps = steps }).Solve());
    }

    [Theory]
    [InlineData(0)]
    [InlineData(-6)]
    public void Where_the_theorem_holds_every_start_finds_the_one_solution(double load)
    {
        var problem = Body(Block) with
        {
            Supports = [Block.Clamp("top")],
            Loads = [new BodyForce(Block.AllCells(), new(load / 3, load, 0))],
            Contacts = [Block.Contact("bottom", new Signorini { Gap = 0.002 }, Table(0, 0, 0.0005, 1, 0.0015, 0.8), new Tresca { Bound = 0.5 })],
        };
        using var simulation = new Simulation(problem);
        var search = SolutionSearch.Run(simulation, simulation.Solve(), 16, seed: 3);

        Assert.Equal(UniquenessVerdict.Unique, UniquenessCheck.Run(problem).Verdict);
        Assert.Equal(Enumerable.Range(0, 17), Assert.Single(search.Solutions).Starts);
    }
}
