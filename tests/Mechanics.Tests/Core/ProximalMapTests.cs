using Hemivar.Mechanics.Contact;
using Hemivar.Mechanics.Laws;
using static Hemivar.Contracts.DualMath;

namespace Hemivar.Mechanics.Tests;

/// <summary>The map must land on the law's graph, and on the line of slope -ρ through the pair that it started from.</summary>
public class ProximalMapTests
{
    private const int Trials = 1500;
    private const double Length = 1e-13;

    private static readonly Dictionary<string, Law[]> Normal = new()
    {
        ["signorini"] = [new Signorini { Gap = 0.01 }],
        ["cubic penalty"] = [new Signorini { Exponent = 3 }],
        ["root penalty"] = [new Signorini { Gap = -0.002, Exponent = 0.5 }],
        ["bilateral"] = [new Bilateral()],
        ["compliance"] = [new NormalCompliance { Stiffness = 4000, Exponent = 1.5, Gap = 0.001 }],
        ["piston"] = [new BoundedReaction { Bound = 2 }],
        ["saw-tooth"] = [Table(-0.02, 0, -0.02, -1, -0.01, -0.4, -0.01, -2, 0, 0, 0.005, 1, 0.005, 3, 0.01, 2)],
        ["undeclared jumps"] = [new NormalFormula { PressureFormula = FormulaOf(r => Sign(r) + (r > 0.004 ? 2 : 0) - (r > 0.01 ? 1.5 : 0)) }],
        ["exponential"] = [new NormalFormula { PressureFormula = FormulaOf(r => Exp(r / 2e-5)) }],
        ["layer on a base"] = [new Signorini { Gap = 0.03 }, Table(0, 0, 0.008, 1.2, 0.02, 1.02, 0.05, 4), new BoundedReaction { Bound = 0.5 }],
    };

    private static readonly Dictionary<string, Law[]> Friction = new()
    {
        ["tresca"] = [new Tresca { Bound = 1.5 }],
        ["coulomb"] = [new Coulomb { Mu = 0.4 }],
        ["penetration"] = [new PenetrationFriction { Bound = FormulaOf(r => 100 * PositivePart(r)) }],
        ["weakening"] = [new SlipWeakening { Static = 2, Kinetic = 1, Decay = 600 }],
        ["jumping formula"] = [new FrictionFormula { TractionFormula = FormulaOf((s, _, p) => (s < 0.002 ? 1 : s < 0.01 ? 0.5 : 2) + 0.1 * p) }],
        ["orthotropic"] = [new OrthotropicFriction { Along = FormulaOf((_, p, _) => 0.1 * p), Across = FormulaOf(_ => 3), Direction = new(1, 2, 0) }],
        ["orthotropic and tresca"] = [new OrthotropicFriction { Along = FormulaOf(_ => 1), Across = FormulaOf(_ => 0.02) }, new Tresca { Bound = 0.3 }],
        ["box"] = [new AnyPotential(slip => Abs(0.6 * slip.X + 0.8 * slip.Y) + 2 * Abs(0.8 * slip.X - 0.6 * slip.Y))],
        ["nonconvex ellipse"] = [new AnyPotential(slip => 0.01 * Log(1 + 100 * Sqrt(slip.X * slip.X + 4 * slip.Y * slip.Y)) + 0.3 * slip.X)],
    };

    private static readonly Dictionary<Law, LawField> Fields = Normal.Values.Concat(Friction.Values).SelectMany(laws => laws).ToDictionary(law => law, Everywhere);

    public static TheoryData<string> NormalNames => [.. Normal.Keys];

    public static MatrixTheoryData<string, int> FrictionNames => new(Friction.Keys, [2, 3]);

    [Theory]
    [MemberData(nameof(NormalNames))]
    public void A_normal_law_projects_onto_its_graph(string name)
    {
        var random = new Random(1);
        for (var trial = 0; trial < Trials; trial++)
        {
            var epsilon = trial % 3 == 0 ? 0 : Math.Pow(10, -16 * random.NextDouble());
            var (start, stress, stiffness) = (Any(random, 0.05), Any(random, 10), Math.Pow(10, 1 + 5 * random.NextDouble()));

            var found = Site(Normal[name], epsilon, 3).ProjectNormal(new(start, default), new(stress, default), stiffness);

            var tolerance = 1e-13 * (Math.Abs(stress) + stiffness * (Math.Abs(start) + Math.Abs(found.Displacement)) + 1);
            Assert.Equal(stress + stiffness * (start - found.Displacement), found.Stress, tolerance);
            Assert.InRange(found.Stress, Pressure(found.Displacement - Length) - tolerance - 1e-9, Pressure(found.Displacement + Length) + tolerance + 1e-9);

            double Pressure(double r) => Inclusion.Pressure(Normal[name], r, epsilon, default);
        }
    }

    // T is a subgradient at y when T · e ≤ j'(y; e) in every direction e.
    [Theory]
    [MemberData(nameof(FrictionNames))]
    public void A_friction_law_projects_onto_its_subdifferential(string name, int dimension)
    {
        var random = new Random(2);
        var site = Site(Friction[name], 0, dimension);
        var state = new FrictionState { Point = site.Point, Penetration = 0.01, Pressure = 4 };
        var (sticks, second) = (0, dimension - 2);
        for (var trial = 0; trial < Trials / 3; trial++)
        {
            Tangential start = new(Any(random, 0.02), second * Any(random, 0.02)), traction = new(Any(random, 5), second * Any(random, 5));
            var stiffness = Math.Pow(10, 2 + 3 * random.NextDouble());

            var found = site.ProjectFriction(new(0, start), new(0, traction), stiffness, new(0.01, 4, 0));

            sticks += found.Sticks ? 1 : 0;
            Assert.InRange((traction + stiffness * (start - found.Slip) - found.Traction).Length, 0, 1e-12 * (5 + stiffness * start.Length));
            for (var heading = 0; heading < 24; heading += dimension == 2 ? 12 : 1)
            {
                Tangential e = new(double.CosPi(heading / 12.0), double.SinPi(heading / 12.0));
                var near = found.Slip + (found.Sticks ? 1e-30 : 1e-9 * found.Slip.Length + 1e-15) * e;
                var slip = DualVector.Along(site.Frame.ToGlobal(new(0, near)), site.Frame.ToGlobal(new(0, e)));
                var slope = Friction[name].Sum(law => law is FrictionLaw isotropic
                    ? isotropic.Traction(near.Length, state).Value * slip.Length.Slope
                    : ((VectorFrictionLaw)law).Potential(slip, state).Slope);
                Assert.True(found.Traction.Dot(e) <= slope + 1e-6, $"Trial {trial}: {found} exceeds the slope {slope} along {e}.");
            }
        }

        Assert.InRange(sticks, 10, Trials / 3 - 10);
    }

    // Zero, or a number of either sign over five decades.
    private static double Any(Random random, double largest) => random.Next(8) == 0 ? 0 : (2 * random.Next(2) - 1) * largest * Math.Pow(10, -5 * Math.Pow(random.NextDouble(), 2));

    private static ContactSite Site(Law[] laws, double epsilon, int dimension)
    {
        var bound = laws.Select(law => new NamedLaw(Fields[law], (ContactLaw)law)).ToArray();
        var frame = ContactFrame.At(new("", [], []), default, dimension == 2 ? new(0, -1, 0) : new(0, 0, -1), dimension, 1);
        return new()
        {
            Point = new() { Normal = frame.Normal },
            Frame = frame,
            Weight = 1,
            Stiffness = 1,
            Origin = default,
            Epsilon = epsilon,
            NormalLaws = new(bound, default),
            FrictionLaws = new(bound),
        };
    }

    private sealed class AnyPotential(Func<DualVector, Dual> function) : VectorFrictionLaw
    {
        public override Dual Potential(DualVector slip, FrictionState state) => function(slip);
    }
}
