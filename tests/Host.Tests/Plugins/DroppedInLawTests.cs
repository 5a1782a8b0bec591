using Hemivar.Contracts;

namespace Hemivar.Host.Tests.Plugins;

/// <summary>Laws that the solver has never seen, checked against mathematics done here by hand.</summary>
public sealed class DroppedInLawTests : IDisposable
{
    private readonly PluginBench bench = new();

    public void Dispose() => bench.Dispose();

    // With the weaker bounds the whole piston slips; with the stronger ones half of it sticks.
    [Theory]
    [InlineData(0.7, 1.6, 0, 40)]
    [InlineData(1.6, 3.2, 10, 5)]
    public void A_nonconvex_anisotropic_vector_potential_solves_P1_in_3D_and_meets_its_inclusion_at_every_point(double a, double b, int leastStuck, int leastWeakened)
    {
        // j(u) = 0.6 q + 0.4 w (1 - exp(-q / w)) with q = (a² u₁² + b² u₂²)^½, in axes turned by 30°.
        const double W = 0.001;
        var (first, second) = (new Vector3D(Math.Sqrt(0.75), 0.5, 0), new Vector3D(-0.5, Math.Sqrt(0.75), 0));
        var path = bench.Drop("grooves.cs", $$"""
            [Law("grooves", Role.Potential, "")]
            public sealed class Grooves : VectorFrictionLaw
            {
                public override Dual Potential(DualVector slip, FrictionState state)
                {
                    var q = Sqrt(Pow({{a}} * slip.Dot(new(Math.Sqrt(0.75), 0.5, 0)), 2) + Pow({{b}} * slip.Dot(new(-0.5, Math.Sqrt(0.75), 0)), 2));
                    return 0.6 * q + 0.4 * {{W}} * (1 - Exp(-q / {{W}}));
                }
            }
            """);
        Assert.Equal(0.4 * b * b / W, (double)bench.Run("plugin", "test", path, "--json", "--out", bench.Scratch.Root).Succeeds().Json["laws"][0]["constants"]["falling_slope"], 0.1);

        var results = Solve("p1", "piston-3d.msh", """
            loads: [{group: Gamma2, traction: [0.8, 0.3, "-9 + 5.9 * x"]}]
            contact:
              - {group: Gamma3_2, laws: [{law: bounded-reaction, bound: "2 + x"}, {law: grooves}]}
              - {group: Gamma3_1, laws: [{law: signorini}]}
            epsilon: 1.0e-5
            """);

        var contact = new VtuFile(Path.Combine(results, "contact.vtu"));
        var (points, moves, tractions) = (contact.Vectors("Points"), contact.Vectors("displacement"), contact.Vectors("friction_traction"));
        var (stuck, weakened) = (0, 0);
        foreach (var i in Enumerable.Range(0, points.Length).Where(i => points[i].X > 1 + 1e-9 || tractions[i].Length > 0))
        {
            var (u1, u2, t1, t2) = (moves[i].Dot(first), moves[i].Dot(second), -tractions[i].Dot(first), -tractions[i].Dot(second));
            var q = Math.Sqrt(a * a * u1 * u1 + b * b * u2 * u2);
            Assert.Equal(0, tractions[i].Z, 1e-12);
            if (q < 1e-11)
            {
                // ∂j(0) is the ellipse with the half-axes a and b.
                Assert.InRange(t1 * t1 / (a * a) + t2 * t2 / (b * b), 0, 1 + 1e-8);
                stuck++;
            }
            else
            {
                var slope = 0.6 + 0.4 * Math.Exp(-q / W);
                Assert.Equal(slope * a * a * u1 / q, t1, 1e-6);
                Assert.Equal(slope * b * b * u2 / q, t2, 1e-6);
                weakened += slope < 0.9 ? 1 : 0;
            }
        }

        Assert.True(stuck >= leastStuck && weakened >= leastWeakened, $"{stuck} points stick and {weakened} are well down the falling branch.");
    }

    // The error is O(ε) for a penalty that starts with a slope, and O(ε^⅓) for a cubic one.
    [Theory]
    [InlineData("0.002 * Log(1 + d / 0.002) + d * d / 0.001", 1e-6, 1)]
    [InlineData("1e4 * d * d * d", 1e-12, 1.0 / 3)]
    public void A_penalty_of_another_shape_tends_to_the_solution_of_signorini(string shape, double epsilon, double order)
    {
        bench.Drop("other.cs", $$"""
            [Law("other", Role.Penalty, "")]
            public sealed class Other : PenaltyOperator
            {
                public override Interval Kernel => Interval.AtMost(0.01);
                public override Dual Penalty(Dual r) => PositivePart(r - 0.01) is var d ? {{shape}} : 0;
            }
            """);
        var constrained = Displacement("{law: signorini, gap: 0.01}", 0);

        double[] errors = [.. new[] { epsilon, epsilon / 10, epsilon / 100, 0 }.Select(value =>
            Displacement("{law: other}", value).Zip(constrained, (u, v) => (u - v).Length).Max() / constrained.Max(u => u.Length))];

        Assert.InRange(errors[0], 1e-6, 1e-1);
        Assert.Equal(order, Math.Log10(errors[0] / errors[1]), 0.05);
        Assert.Equal(order, Math.Log10(errors[1] / errors[2]), 0.05);
        Assert.InRange(errors[3], 0, 1e-9);
    }

    private Vector3D[] Displacement(string penalty, double epsilon) => new VtuFile(Path.Combine(Solve("p2", "block-2d.msh", $$"""
        model: plane-strain
        loads: [{group: Gamma2, traction: [1.1, "-3 * x"]}]
        contact: [{group: Gamma3, laws: [{{penalty}}, {law: penetration-friction, bound: "12 * max(r, 0)"}]}]
        epsilon: {{epsilon}}
        """), "result.vtu")).Vectors("displacement");

    private string Solve(string name, string mesh, string rest)
    {
        var path = bench.Scratch.Write($"{name}.yaml", $$"""
            mesh: '{{Repository.PathOf("meshes", mesh)}}'
            materials: [{law: linear-elastic, young: 1000, poisson: 0.3}]
            supports: [{group: Gamma1}]
            {{rest}}
            """);
        bench.Run("solve", path, "--no-report", "--out", bench.Scratch.PathOf(name)).Succeeds();
        return bench.Scratch.PathOf(name);
    }
}
