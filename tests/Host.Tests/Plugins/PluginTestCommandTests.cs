using System.Text.Json.Nodes;
using System.Xml.Linq;

namespace Hemivar.Host.Tests.Plugins;

public sealed class PluginTestCommandTests : IDisposable
{
    private static readonly Lazy<JsonNode> WrongLaws = new(() =>
    {
        using var bench = new PluginBench();
        var path = bench.Drop("wrong.cs", File.ReadAllText(Repository.PathOf("tests", "Host.Tests", "Plugins", "WrongLaws.cs.txt")));
        return bench.Run("plugin", "test", path, "--json", "--out", bench.Scratch.Root).Exits(4, "The test failed for").Json;
    });

    private readonly PluginBench bench = new();

    public void Dispose() => bench.Dispose();

    [Fact]
    public void Every_bundled_law_passes_and_is_drawn()
    {
        var laws = Test(Path.Combine(AppContext.BaseDirectory, "plugins")).Succeeds().Json["laws"].AsArray();

        Assert.Equal(bench.Run("laws", "--json").Json.AsArray().Count, laws.Count);
        Assert.All(laws, law => Assert.Equal("svg", XDocument.Load((string)law["graph"]).Root.Name.LocalName));
        Assert.Equal(90 * Math.Exp(-2), Constant("normal-formula", "falling_slope"), 1e-6);
        Assert.Equal(12, Constant("penetration-friction", "lipschitz_in_penetration"), 1e-9);
        Assert.Equal(0.3, Constant("coulomb", "lipschitz_in_pressure"), 1e-9);
        Assert.Equal(0.2 * 1000 / 1.3, Constant("hencky", "monotonicity"), 1e-6);
        Assert.Equal(1000 / 0.4, Constant("linear-elastic", "lipschitz"), 1e-6);

        double Constant(string name, string constant) => (double)laws.Single(law => (string)law["name"] == name)["constants"][constant];
    }

    [Theory]
    [InlineData("penalty-falls", "monotone", "P = 0.005 at r = 0.01")]
    [InlineData("penalty-leaks-into-kernel", "kernel", "P = 5E-06 at r = 0, inside")]
    [InlineData("penalty-starts-late", "kernel", "outside the kernel")]
    [InlineData("penalty-jumps", "continuous", "from 0 to 1 at r = 0")]
    [InlineData("normal-not-convex", "convex", "p = 0.02 at r = 0.02, but p = 0.0199 at r = 0.0201")]
    [InlineData("friction-not-convex", "convex", "τ = 2 at s = 0")]
    [InlineData("friction-drives", "opposes-slip", "τ = -0.12 at s = 0, r = -0.01")]
    [InlineData("bound-is-a-root", "lipschitz-in-state", "the shorter, the steeper")]
    [InlineData("bound-is-a-square", "lipschitz-in-state", "keeps growing")]
    [InlineData("bound-is-a-step", "lipschitz-in-state", "jumps from 0 to 1")]
    [InlineData("grows-too-fast", "growth", "keeps growing")]
    [InlineData("jumps-down", "relaxed-monotone", "from 0 to -1 at r = -0.01")]
    [InlineData("falls-like-a-root", "relaxed-monotone", "near r = 0.013")]
    [InlineData("hides-a-jump", "declared-jumps", "at r = 0.0123")]
    [InlineData("loses-its-slope", "slopes", "by differences but 1 by its Duals")]
    [InlineData("gives-nan", "finite", "p is NaN at r = 0.5")]
    [InlineData("throws", "finite", "InvalidOperationException: too far")]
    [InlineData("remembers", "repeatable slopes", "must not change its fields")]
    [InlineData("understates-its-slope", "declared-constants", "FallingSlope is 90, but τ has the slope -100")]
    [InlineData("understates-its-bound", "declared-constants", "LipschitzInPenetration is 0")]
    [InlineData("vector-not-convex", "convex", "u = (")]
    [InlineData("vector-star", "relaxed-monotone", "nearer to zero slip")]
    [InlineData("vector-jumps", "continuous", "j jumps")]
    [InlineData("material-softens", "strongly-monotone", "the least stiffness is -3.0")]
    [InlineData("material-saturates", "strongly-monotone", "keeps falling")]
    [InlineData("material-has-no-bulk", "strongly-monotone", "the least stiffness is 0")]
    [InlineData("material-is-cubic", "lipschitz", "keeps rising")]
    [InlineData("material-is-prestressed", "zero-at-zero", "F(0) = (0.01, 0.01, 0.01, 0, 0, 0)")]
    [InlineData("material-divides-by-zero", "finite", "NaN at ε = (0, 0, 0, 0, 0, 0)")]
    [InlineData("material-loses-its-slope", "slopes", ".Value")]
    [InlineData("material-jumps", "continuous lipschitz", "jumps")]
    [InlineData("material-is-not-linear", "samples", "IsLinear is true")]
    [InlineData("material-is-seldom-nonlinear", "declared-constants", "IsLinear is true, but at ε = ")]
    [InlineData("material-overstates", "declared-constants", "Monotonicity is 2.1, but the least stiffness is 2")]
    [InlineData("drives-after-slip", "opposes-slip creates-no-energy", "with EarlierSlip")]
    [InlineData("vector-pushes", "opposes-slip", "= -1 at u = (")]
    [InlineData("falls-elsewhere", "convex", "at the point (1.1, 0.6, 0.3)")]
    [InlineData("fails-later", "finite", "at t = 2.6")]
    [InlineData("stiffens-while-open", "creates-no-energy", "opening and pressing")]
    [InlineData("couples-one-way", "creates-no-energy", "more work than it took")]
    [InlineData("damage-passes-one", "states-in-range", "leaves its declared range")]
    [InlineData("has-no-sample", "samples", "--set bound=VALUE")]
    [InlineData("has-a-bad-sample", "samples", "is -1")]
    public void A_wrong_law_fails_just_what_it_breaks(string name, string broken, string counterExample)
    {
        var failures = WrongLaws.Value["laws"].AsArray().Single(law => (string)law["name"] == name)["hypotheses"].AsArray().Where(found => !(bool)found["holds"]).ToList();

        Assert.Equal(broken.Split(' '), failures.Select(failure => (string)failure["name"]));
        Assert.Contains(counterExample, (string)failures[0]["counter_example"]);
    }

    [Theory]
    [InlineData(0, "normal-table", "points=[[0, 0], [0, 1], [1, 1], [1.0001, 0.5]]")]
    [InlineData(4, "normal-table", "points=[[-1e-5, 0], [-1e-5, -3e6], [0, 0]]")]
    [InlineData(0, "signorini", "exponent=0.5", "gap=0.03")]
    [InlineData(0, "signorini", "exponent=8", "gap=1000")]
    [InlineData(0, "linear-elastic", "lambda=1", "mu=2")]
    [InlineData(0, "hencky", "young=2e11", "poisson=0.4999", "yield=2e8", "hardening=0.001")]
    [InlineData(4, "hencky", "hardening=0")]
    [InlineData(0, "orthotropic-friction", "along=0", "direction=[1, 1, 0]")]
    [InlineData(0, "friction-formula", "traction=(0.2 + 0.1 * exp(-100 * s)) * max(p, 0)")]
    [InlineData(4, "penetration-friction", "bound=sqrt(abs(r))")]
    [InlineData(2, "tresca", "bound=-1")]
    [InlineData(2, "tresca", "bonud=1")]
    [InlineData(2, "tresca", "bound")]
    [InlineData(2, "tresca", "bound=1", "bound=2")]
    public void Settings_replace_the_samples(int code, string law, params string[] settings) =>
        Test([law, .. settings.SelectMany(setting => new[] { "--set", setting })]).Exits(code);

    [Fact]
    public void One_law_can_be_chosen_and_tried_over_a_shorter_range()
    {
        var path = bench.Drop("two.cs", PluginBench.Spring("short", "r / Sqrt(1 - r * r)") + PluginBench.Spring("falling", "-r"));

        Test(path, "--law", "short").Exits(4);
        Test(path, "--law", "short", "--range", "0.5").Succeeds();
        Test(path, "--law", "shrot").Exits(2, "Did you mean 'short'?");
        Test(path, "--range", "0").Exits(2, "--range");
    }

    [Fact]
    public void Nothing_to_test_is_a_mistake()
    {
        Test(bench.Folder).Exits(2, "no plugin in this folder");
        Test(bench.Scratch.PathOf("gone.cs")).Exits(2, "no such file");
    }

    private CommandResult Test(params string[] arguments) => bench.Run(["plugin", "test", .. arguments, "--json", "--out", bench.Scratch.PathOf("graphs")]);
}
