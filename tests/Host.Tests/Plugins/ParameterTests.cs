using Hemivar.Plugins.Definitions;

namespace Hemivar.Host.Tests.Plugins;

public sealed class ParameterTests : IDisposable
{
    private readonly PluginBench bench = new();

    public void Dispose() => bench.Dispose();

    [Theory]
    [InlineData("{law: signorni}", "Did you mean 'signorini'?")]
    [InlineData("{law: hencky}", "is a material, not a contact law")]
    [InlineData("{gap: 1}", "has no 'law'")]
    [InlineData("{law: tresca}", "needs the parameter 'bound'", "as in 'bound: 1.5'")]
    [InlineData("{law: tresca, bonud: 1}", "no parameter 'bonud'", "Did you mean 'bound'?")]
    [InlineData("{law: tresca, bound: -1}", "'bound' of the law 'tresca' is -1", "at least 0")]
    [InlineData("{law: tresca, bound: 1 - x}", "at the point (", "at least 0")]
    [InlineData("{law: tresca, bound: 2 * r}", "r has no value here")]
    [InlineData("{law: tresca, bound: [1, 2]}", "must be a number or a formula")]
    [InlineData("{law: penetration-friction, bound: -1}", "is -1", "at least 0")]
    [InlineData("{law: penetration-friction, bound: -5 * r}", "but 'bound' must be at least 0")]
    [InlineData("{law: normal-table, points: [[1, 0], [0, 1]]}", "in order of r")]
    [InlineData("{law: normal-table, points: [[0, 0], [0, 1], [0, 2]]}", "same r")]
    [InlineData("{law: normal-table, points: [[0, 0, 5]]}", "list of pairs")]
    [InlineData("{law: normal-table, points: [[0, 0], 1]}", "Each row of 'points' must be a list")]
    [InlineData("{law: orthotropic-friction, along: 1, across: 2, direction: [1]}", "needs 2 components")]
    [InlineData("{law: orthotropic-friction, along: 1, across: 2, direction: [0, 1]}", "no part in the surface")]
    public void A_mistake_in_a_contact_law_is_one_error_at_its_line(string law, params string[] phrases) =>
        Assert.Single(bench.Solve(law).Exits(2, ["case.yaml:8:", .. phrases]).Json["errors"].AsArray());

    [Theory]
    [InlineData("law: signorini", "is a contact law, not a material")]
    [InlineData("law: linear-elastic, young: 1000, poisson: 0.5", "is 0.5", "below 0.5")]
    [InlineData("law: linear-elastic, young: 1000, poisson: 0.3 + 0.2 * x", "at the point (", "below 0.5")]
    [InlineData("law: linear-elastic, young: 1000, mu: 3", "either 'young' and 'poisson', or 'lambda' and 'mu'")]
    [InlineData("law: linear-elastic, lambda: -3, mu: 3", "bulk modulus")]
    [InlineData("law: anisotropic-elastic, young: [1, 1, 1], poisson: [0.5, 0.5, 0.5], shear: [1, 1, 1]", "not positive definite")]
    [InlineData("law: anisotropic-elastic, young: [1, 1, 1], poisson: [0, 0, 0], shear: [1, 1, 1], second-axis: [2, 0]", "span no plane")]
    public void A_mistake_in_a_material_is_one_error_at_its_line(string material, params string[] phrases) =>
        Assert.Single(bench.Run(bench.Case("{law: signorini}", material)).Exits(2, ["case.yaml:3:", .. phrases]).Json["errors"].AsArray());

    [Fact]
    public void Every_shape_of_parameter_is_evaluated_at_each_point()
    {
        bench.Drop("shapes.cs", PluginBench.Spring("shapes", "(FirstTerm + Axis.Y + List[1] + Table[1][0] + (Extra ?? 0) + Kept) * r + PressureFormula.Evaluate(r)", """
            [Parameter("")] public double FirstTerm { get; init; }
            [Parameter("")] public Vector3D Axis { get; init; }
            [Parameter("")] public double[] List { get; init; }
            [Parameter("")] public double[][] Table { get; init; }
            [Parameter("", Optional = true)] public double? Extra { get; init; }
            [Parameter("", Default = 32)] private double Kept { get; set; }
            [Parameter("", Variables = "r")] public Formula PressureFormula { get; init; }
            """));

        var shapes = bench.Solve("{law: shapes, First_Term: x, axis: [0, 2 * x], list: [0, 4 * x], table: [[], [8 * x * t]], pressure: 16 * x * r}");

        Assert.Equal((double)bench.Solve("{law: normal-formula, pressure: (31 * x + 32) * r}").Succeeds().Json["norm_v"], (double)shapes.Succeeds().Json["norm_v"], 1e-13);
    }

    [Fact]
    public void A_wrong_default_is_the_plugins_fault()
    {
        bench.Drop("mine.cs", PluginBench.Spring("mine", members: "[Parameter(\"\", Above = 0, Default = 0)] public double Size { get; init; }"));

        bench.Solve("{law: mine}").Exits(4, "The default of 'size'", "mine.cs");
        bench.Solve("{law: mine, size: 1}").Succeeds();
    }

    [Theory]
    [InlineData("SlipLength", "slip-length")]
    [InlineData("E1", "e1")]
    [InlineData("RMSRoughness", "rms-roughness")]
    [InlineData("Mu_Static", "mu-static")]
    public void A_key_is_its_property_in_hyphenated_words(string property, string key) => Assert.Equal(key, ParameterDefinition.Hyphenate(property));
}
