using Hemivar.Analysis.Hypotheses;
using static Hemivar.Contracts.DualMath;

namespace Hemivar.Mechanics.Tests.Hypotheses;

/// <summary>Sound laws at awkward scales: each must pass every test, and give the constant that calculus gives.</summary>
public class LawConstantsTests
{
    private static readonly LawProbe Probe = new();

    private static readonly Dictionary<string, (Func<Dual, Dual> Pressure, double FallingSlope)> NormalLaws = new()
    {
        ["crushing layer in SI units"] = (r => r > 0 ? 1e15 * r * Exp(-r / 1e-6) : 0, 1e15 * Math.Exp(-2)),
        ["narrow drop away from zero"] = (r => -Tanh(1e6 * (r - 0.01)), 1e6),
        ["narrow drop on a rising graph"] = (r => r - 3 * Min(PositivePart(r - 0.02), 1e-5), 2),
        ["cancellation at zero"] = (r => 1 - Cos(r), 1),
        ["cancellation on one side"] = (r => (r + Sqrt(r * r + 1e-10)) / 2, 0),
        ["small slope on a large value"] = (r => 1e8 - r, 1),
        ["rising root"] = (r => Pow(PositivePart(r), 0.1), 0),
        ["tiny support"] = (r => 3e6 * PositivePart(1 - Abs(r + 1e-5) / 1e-5), 3e11),
        ["nothing"] = (_ => 0, 0),
    };

    public static TheoryData<string> NormalLawNames => [.. NormalLaws.Keys];

    [Theory]
    [MemberData(nameof(NormalLawNames))]
    public void A_sound_normal_law_passes_and_gives_its_falling_slope(string name)
    {
        var (pressure, expected) = NormalLaws[name];
        var law = new Normal(pressure);

        AssertSound(law, Role.Potential);
        Assert.Equal(expected, LawConstants.FallingSlope(law, Probe).Value, 1e-5 * expected);
    }

    [Fact]
    public void The_falling_slope_is_found_at_any_scale()
    {
        var random = new Random(3);
        for (var trial = 0; trial < 25; trial++)
        {
            var (stiffness, depth) = (Math.Pow(10, 16 * random.NextDouble() - 2), Math.Pow(10, 7 * random.NextDouble() - 7));
            var gap = depth * (10 * random.NextDouble() - 5);
            var law = new Normal(r => r > gap ? stiffness * (r - gap) * Exp((gap - r) / depth) : 0);

            AssertSound(law, Role.Potential);
            Assert.Equal(Math.Exp(-2), LawConstants.FallingSlope(law, Probe).Value / stiffness, 1e-5);
        }
    }

    [Fact]
    public void A_falling_slope_without_a_bound_is_infinite()
    {
        Func<Dual, Dual>[] graphs = [r => -Sign(r - 0.3), r => -Pow(PositivePart(r), 0.9), r => -r * r * r, r => Sin(r * r)];

        Assert.All(graphs, graph => Assert.Equal(double.PositiveInfinity, LawConstants.FallingSlope(new Normal(graph), Probe).Value));
    }

    [Fact]
    public void A_penalty_that_would_overflow_far_out_is_sound() => AssertSound(new Exponential(), Role.Penalty);

    [Fact]
    public void Friction_gives_its_constants_over_all_states()
    {
        var law = new Isotropic((s, state) => Min(50 * PositivePart(state.Penetration), 1) * (1 + Exp(-10 * s)));

        AssertSound(law, Role.Potential);
        Assert.Equal(10, LawConstants.FallingSlope(law, Probe).Value, 1e-4);
        Assert.Equal(100, LawConstants.LipschitzInPenetration(law, Probe).Value, 1e-4);
        Assert.False(LawConstants.ReadsPressure(law, Probe));
    }

    [Fact]
    public void Reading_the_pressure_is_noticed_even_where_it_seldom_matters()
    {
        Assert.True(LawConstants.ReadsPressure(new Isotropic((_, state) => 1 + PositivePart(state.Pressure - 2e8)), Probe));
        Assert.True(LawConstants.ReadsPressure(new Isotropic((s, state) => s * PositivePart(state.Penetration) * Abs(state.Pressure)), Probe));
    }

    [Fact]
    public void A_vector_potential_falls_fastest_along_its_strong_axis()
    {
        var law = new Vector((slip, _) => new DualVector(slip.X, 2 * slip.Y, 0).Length is var q ? q + (1 - Exp(-50 * q)) / 50 : 0);

        AssertSound(law, Role.Potential);
        Assert.Equal(200, LawConstants.FallingSlope(law, Probe).Value, 0.01);
        Assert.Equal(50, LawConstants.FallingSlope(law, new() { IsPlanar = true, Point = new() { Normal = new(0, -1, 0) } }).Value, 0.01);
    }

    [Fact]
    public void Convex_vector_potentials_with_kinks_and_flat_directions_are_sound()
    {
        AssertSound(new Vector((slip, _) => Sqrt(Pow(slip.Dot(new Vector3D(1, -1, 0).Normalized()), 2))), Role.Convex);
        var box = new Vector((slip, state) => 5 * PositivePart(state.Penetration) * Max(Abs(slip.X), 2 * Abs(slip.Y)));
        AssertSound(box, Role.Convex);
        Assert.Equal(10, LawConstants.LipschitzInPenetration(box, Probe).Value, 1e-4);
    }

    [Fact]
    public void A_material_gives_the_least_eigenvalue_of_its_tangent()
    {
        // The secant 2 + 3 exp(-q²) gives the radial slope 2 + 3 (1 - 2q²) exp(-q²), least at q² = 3/2.
        var softening = new Elastic(strain => (2 + 3 * Exp(-1e6 * strain.Dot(strain))) * strain);
        var skew = new Elastic(e => new(3 * e.XX + 5 * e.YY, 3 * e.YY - 3 * e.XX, 9 * e.ZZ, 9 * e.XY, 9 * e.YZ, 9 * e.XZ));

        AssertSound(softening, Role.Material);
        Assert.Equal(2 - 6 * Math.Exp(-1.5), LawConstants.Monotonicity(softening).Value, 1e-4);
        Assert.Equal(2, LawConstants.Monotonicity(skew).Value, 1e-12);
    }

    [Fact]
    public void A_declared_constant_is_taken_as_it_is()
    {
        var law = new SlipWeakening { Static = 3, Kinetic = 1, Decay = 7 };

        Assert.Equal(new LawConstant(14, IsDeclared: true), LawConstants.FallingSlope(law, Probe));
    }

    [Fact]
    public void The_data_of_the_contact_problems_are_checked()
    {
        Assert.False(OfContactData(new Signorini { Gap = -0.1 }, Role.Penalty, Probe).Single().Holds);
        Assert.True(OfContactData(new Signorini(), Role.Penalty, Probe).Single().Holds);
        Assert.False(OfContactData(new Isotropic((_, state) => PositivePart(state.Penetration + 0.1)), Role.Convex, Probe).Single().Holds);
        Assert.True(OfContactData(new Isotropic((_, state) => PositivePart(state.Penetration)), Role.Convex, Probe).Single().Holds);
        Assert.Empty(OfContactData(new Tresca { Bound = 1 }, Role.Convex, Probe));
    }

    private static void AssertSound(Law law, Role role) =>
        Assert.All(LawExamination.Run(law, role, Probe).Findings, finding => Assert.True(finding.Holds, $"{finding.Hypothesis.Name}: {finding.CounterExample}"));

    private static IEnumerable<Finding> OfContactData(ContactLaw law, Role role, LawProbe probe) =>
        LawExamination.OfContactData(Mechanics.Laws.LawParts.Of(law).All.Single(), role, probe);

    private sealed class Normal(Func<Dual, Dual> graph) : NormalLaw
    {
        public override Dual Pressure(Dual r, ContactPoint point) => graph(r);
    }

    private sealed class Exponential : PenaltyOperator
    {
        public override Interval Kernel => Interval.AtMost(0);

        public override Dual Penalty(Dual r) => Exp(PositivePart(r) / 1e-4) - 1;
    }

    private sealed class Isotropic(Func<Dual, FrictionState, Dual> traction) : FrictionLaw
    {
        public override Dual Traction(Dual s, FrictionState state) => traction(s, state);
    }

    private sealed class Vector(Func<DualVector, FrictionState, Dual> potential) : VectorFrictionLaw
    {
        public override Dual Potential(DualVector slip, FrictionState state) => potential(slip, state);
    }

    private sealed class Elastic(Func<SymmetricTensor, SymmetricTensor> stress) : Material
    {
        public override SymmetricTensor Stress(SymmetricTensor strain) => stress(strain);
    }
}
