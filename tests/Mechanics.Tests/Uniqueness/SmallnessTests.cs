using Hemivar.Analysis.Uniqueness;

namespace Hemivar.Mechanics.Tests.Uniqueness;

public class SmallnessTests
{
    private const double TwoMu = 1000 / 1.3;

    private static readonly Mesh Block = StructuredMeshes.Rectangle(CellType.Tri3, 16, 4, 2, 1);
    private static readonly Problem Pad = Body(Block) with { Supports = [Block.Clamp("top")] };

    [Fact]
    public void The_left_side_adds_the_three_terms_of_every_group()
    {
        var result = UniquenessCheck.Run(Pad with
        {
            Contacts =
            [
                Block.Contact("bottom", new Signorini(), Table(0, 0, 0.1, 3, 0.2, 1), Bound(r => 12 * DualMath.Max(r, 0))),
                Block.Contact("right", new SlipWeakening { Static = 3, Kinetic = 1, Decay = 5 }),
            ],
        });

        var (bottom, right) = (result.Groups[0].Eigenvalues, result.Groups[1].Eigenvalues);
        AssertNear(12 / bottom.Full + 20 / bottom.Normal + 10 / right.Tangential, result.Left, 1e-9);
        AssertNear(TwoMu, result.Right, 1e-12);
        Assert.Equal([false, true, true], result.Groups[0].Terms.Select(term => term.Constant.IsDeclared));
        Assert.Equal(UniquenessVerdict.Unique, result.Verdict);
        Assert.InRange(result.EnergyRatio.Value, 0.01 * result.Left / result.Right, result.Left / result.Right);
    }

    [Theory]
    [InlineData(0.999, UniquenessVerdict.Unique)]
    [InlineData(1.001, UniquenessVerdict.NotGuaranteed)]
    public void The_verdict_turns_where_the_falling_slope_reaches_the_layers_stiffness(double share, UniquenessVerdict verdict) =>
        Assert.Equal(verdict, Check(Table(0, 0, 1, -share * TwoMu)).Verdict);

    // Each cell of the layer is far longer than it is thick, so a node can move against its neighbours as cheaply as with them.
    [Theory]
    [InlineData(ContactQuadrature.Nodal, UniquenessVerdict.NotGuaranteed)]
    [InlineData(ContactQuadrature.Gauss, UniquenessVerdict.Unique)]
    public void The_verdict_holds_for_the_points_at_which_the_laws_act(ContactQuadrature quadrature, UniquenessVerdict verdict)
    {
        var layer = StructuredMeshes.Rectangle(CellType.Quad4, 4, 1, 8, 0.1);
        var falling = layer.Contact("bottom", Table(0, 0, 1, -0.5 * TwoMu / 0.1)) with { Quadrature = quadrature };
        var result = UniquenessCheck.Run(Body(layer) with { Supports = [layer.Clamp("top")], Contacts = [falling] });

        AssertNear(0.5, result.Left / result.Right, 1e-6);
        Assert.Equal(verdict, result.Verdict);

        // The nodal weight of an alternating trace is three times its integral.
        AssertNear(quadrature == ContactQuadrature.Nodal ? 1.5 : 0.5, result.SolvedLeft / result.Right, 0.02);
    }

    [Fact]
    public void An_eigenvalue_that_did_not_converge_proves_nothing()
    {
        var problem = Pad with { Contacts = [Block.Contact("bottom", Table(0, 0, 1, -1))] };
        var cutShort = UniquenessCheck.Run(problem, new(), mostIterations: 2);

        Assert.Equal(UniquenessVerdict.Unique, UniquenessCheck.Run(problem).Verdict);
        Assert.Equal((UniquenessVerdict.NotGuaranteed, null), (cutShort.Verdict, cutShort.EnergyRatio));
    }

    [Fact]
    public void A_downward_jump_makes_the_left_side_infinite()
    {
        var result = Check(Table(0, 0, 0.1, 3, 0.1, 1));
        Assert.Equal((UniquenessVerdict.NotGuaranteed, double.PositiveInfinity, double.PositiveInfinity), (result.Verdict, result.Left, result.EnergyRatio.Value));
    }

    [Fact]
    public void Constants_are_the_worst_over_space_and_time_even_at_a_single_node_and_step()
    {
        var spike = Varying((point, time) => Bound(r => (point.X == 0.625 && time == 0.6 ? 70 : 5) * DualMath.Max(r, 0)), inTime: true);
        var softening = Varying((point, time) => Elastic(young: (point.X > 1.9 ? 130 : 1000) / time), inTime: true);
        var result = UniquenessCheck.Run(Pad with
        {
            Materials = [new(Block.AllCells(), softening)],
            Contacts = [new("bottom", Block.FacetsOn("bottom"), [spike])],
            Steps = new(10, 2),
        });

        AssertNear(70, result.Groups[0].Friction.Constant.Value, 1e-9);
        AssertNear(50, result.Right, 1e-12);
    }

    [Fact]
    public void Friction_of_any_role_that_reads_the_penetration_adds_to_L()
    {
        var group = Check(new FrictionFormula { TractionFormula = FormulaOf((s, r, _) => 2 + DualMath.Exp(-3 * s) + 7 * DualMath.Max(r, 0)) }).Groups[0];

        AssertNear(7, group.Friction.Constant.Value, 1e-6);
        AssertNear(3, group.Tangential.Constant.Value, 1e-6);
    }

    [Fact]
    public void A_false_declaration_gives_way_to_the_estimate()
    {
        var constant = Check(new Understated()).Groups[0].Normal.Constant;

        Assert.False(constant.IsDeclared);
        AssertNear(2000, constant.Value, 1e-6);
    }

    [Fact]
    public void Each_broken_hypothesis_is_named()
    {
        Assert.Equal([("independent-of-pressure", true)], Broken(Check(new Signorini(), new Coulomb { Mu = 0.3 })));
        Assert.Equal([("zero-is-admissible", false)], Broken(Check(new Signorini { Gap = -0.01 })));
        Assert.Equal([("no-friction-when-open", false)], Broken(Check(Bound(r => 1 + DualMath.Max(r, 0)))));
        Assert.Equal([("growth", true)], Broken(Check(new NormalFormula { PressureFormula = FormulaOf(r => r * r * r) })));

        var signorini = Block.Contact("bottom", new Signorini());
        Assert.Equal([("zero-is-admissible", false)], Broken(UniquenessCheck.Run(Pad with { Contacts = [signorini with { Obstacle = Block.Floor(0.01) }] })));
        Assert.Equal([("clamped", true)], Broken(UniquenessCheck.Run(Pad with { Supports = [Block.Roller("left", 0)], Contacts = [signorini] })));
        Assert.Equal([("clamped", false)], Broken(UniquenessCheck.Run(Pad with { Supports = [Block.Roller("left", 0), Block.Roller("top", 1)] })));

        static IEnumerable<(string, bool)> Broken(UniquenessResult result)
        {
            Assert.Equal(UniquenessVerdict.OutsideTheorem, result.Verdict);
            return result.Broken.Select(hypothesis => (hypothesis.Name, hypothesis.IsEssential));
        }
    }

    // Between walls the layer's stiffness is λ + 2μ, of which the theorem sees only 2μ.
    [Fact]
    public void The_energy_test_is_sharp_for_a_confined_layer()
    {
        var result = UniquenessCheck.Run(Confined(Table(0, 0, 1, -1000)));

        Assert.Equal(UniquenessVerdict.NotGuaranteed, result.Verdict);
        AssertNear(1000 / (TwoMu * 0.7 / 0.4), result.EnergyRatio.Value, 1e-8);
    }

    // One cell whose two bottom nodes move alike has a normal stiffness a and a shear stiffness b, and the best θ gives L / (2 √(a b)).
    [Fact]
    public void The_energy_test_balances_the_normal_against_the_tangential_stiffness()
    {
        var film = StructuredMeshes.Rectangle(CellType.Quad4, 1, 1, 1, 1e-4);
        var result = UniquenessCheck.Run(Body(film) with { Supports = [film.Clamp("top")], Contacts = [film.Contact("bottom", Bound(r => 50 * DualMath.Max(r, 0))) with { Quadrature = ContactQuadrature.Gauss }] });

        AssertNear(50 * 1e-4 / (2 * Math.Sqrt(TwoMu * 0.7 / 0.4 * TwoMu / 2)), result.EnergyRatio.Value, 5e-3);
    }

    [Fact]
    public void A_nonlinear_material_has_no_energy_test()
    {
        var hencky = new Hencky { Young = 1000, Poisson = 0.3, Yield = 2, Hardening = 0.25 };
        var result = UniquenessCheck.Run(Pad with { Materials = Body(Block, hencky).Materials, Contacts = [Block.Contact("bottom", Table(0, 0, 1, -1))] });

        Assert.Null(result.EnergyRatio);
        AssertNear(0.25 * TwoMu, result.Right, 1e-9);
    }

    private static Problem Confined(Law law) =>
        Pad with { Supports = [Block.Clamp("top"), new("all", Block.NodesWhere(_ => true), 0, null, null)], Contacts = [Block.Contact("bottom", law)] };

    private static PenetrationFriction Bound(Func<Dual, Dual> bound) => new() { Bound = FormulaOf(bound) };

    private static UniquenessResult Check(params Law[] laws) => UniquenessCheck.Run(Pad with { Contacts = [Block.Contact("bottom", laws)] });

    private sealed class Understated : NormalLaw
    {
        public override double? FallingSlope => 1;

        public override Dual Pressure(Dual r, ContactPoint point) => -2000 * r;
    }
}
