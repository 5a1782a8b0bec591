namespace Hemivar.Host.Tests.Plugins;

public sealed class LawMemoryTests : IDisposable
{
    private const string Steps = "\nsteps: 3";

    private readonly PluginBench bench = new();

    public void Dispose() => bench.Dispose();

    [Theory]
    [InlineData("damping", "")]
    [InlineData("rate-friction", "{law: signorini}, ")]
    [InlineData("wear", "")]
    [InlineData("bond", "{law: signorini}, ")]
    public void Each_template_has_at_most_20_lines_passes_its_test_and_solves_only_with_steps(string template, string others)
    {
        bench.Run("plugin", "new", "mine", "--role", template, "--out", bench.Folder).Succeeds();

        var path = Assert.Single(Directory.GetFileSystemEntries(bench.Folder));
        Assert.InRange(File.ReadAllLines(path).Length, 1, 20);
        var loops = bench.Run("plugin", "test", path, "--json", "--out", bench.Scratch.Root).Succeeds().Json["laws"][0]["loops"];
        Assert.All(loops.AsArray().DefaultIfEmpty(), loop => Assert.True(File.Exists((string)loop)));
        bench.Solve(others + "{law: mine}").Exits(2, "has no steps");
        Solve(others + "{law: mine}", Steps).Succeeds();
    }

    // Every point slides one way, so the law is a function of s alone.
    [Fact]
    public void The_vector_friction_template_gives_one_answer_in_any_number_of_steps()
    {
        bench.Run("plugin", "new", "mine", "--role", "vector-friction", "--out", bench.Folder).Succeeds();

        var forces = Array.ConvertAll([1, 4, 16], steps => (double)bench.Run("solve", "--json", "--no-report", "--out", bench.Scratch.PathOf("out"),
            bench.Scratch.Write("slid.yaml", Cases.CaseFolder.Start + $$"""
                supports: [{group: top, ux: "0.01 * t", uy: 0}]
                contact: [{group: bottom, laws: [{law: bilateral}, {law: mine}]}]
                steps: {{steps}}
                """)).Succeeds().Json["contact"][0]["force"][0]);

        Assert.InRange(-forces[0], 2 * 0.42, 2 * 0.5);
        Assert.All(forces, force => Assert.Equal(forces[0], force, 1e-8));
    }

    // Benzeggagh and Kenane: G = G_I + (G_II - G_I) B², with the samples G_I = 0.01 and G_II = 0.02.
    [Theory]
    [InlineData(1, 0, 0.01)]
    [InlineData(0, 1, 0.02)]
    [InlineData(0.6, 0.8, 0.01 + 0.01 * 0.64 * 0.64)]
    public void The_work_that_breaks_the_cohesive_bond_is_its_fracture_energy(double opening, double shear, double energy)
    {
        var rows = Enumerable.Range(0, 2001).Select(step => FormattableString.Invariant($"{step},{-opening * step * 1e-5},{shear * step * 1e-5}"));

        var table = Follow("cohesive", string.Join('\n', rows.Prepend("t,r,ux")), "--set", "exponent=2");

        Assert.Equal(energy, table.Sum(row => 1e-5 * (shear * row["tx"] - opening * row["p"])), 1e-5 * energy);
        Assert.Equal(1, table[^1]["damage"]);
    }

    [Fact]
    public void Each_bundled_law_gives_along_a_path_what_its_formula_does_by_hand()
    {
        Assert.Equal([300 * 0.01 / 0.5, 0], Follow("normal-damping", "t,r\n0.5,0.01\n1,0").Select(row => row["p"]), Near);
        Assert.Equal(-2 * (0.3 + 0.2 / Math.E), Follow("rate-weakening", "T;UX;P\r\n1;0,5;1\r\n3;0,44;2\r\n")[1]["tx"], 1e-12);

        // w = 0.1 p 0.05 with p = (0.01 - w) / 0.01.
        Assert.Equal(0.01 / 3, Follow("archard", "r,ux\n0.01,0.05")[0]["wear"], 1e-14);

        // 0.01 (β - 1) = -(β 200 0.01² - 0.002), and no healing.
        Assert.Equal([0.4, 0.4], Follow("fremond", "r\n-0.01\n0").Select(row => row["bonding"]), Near);

        static bool Near(double a, double b) => Math.Abs(a - b) < 1e-12;
    }

    [Theory]
    [InlineData("t,rr\n1,2", "Did you mean 'r'?")]
    [InlineData("t,r,p\n1,2,3", "cannot have a column 'p'")]
    [InlineData("t,r\n1,0,5", "path.csv:2")]
    [InlineData("t,r\n#N/A,1\n2,1", "is no number")]
    [InlineData("t,r\n1,x", "is no number")]
    [InlineData("t,r\n1,1\n1,2", "does not follow")]
    [InlineData("t,r", "has no steps")]
    public void A_mistake_in_a_path_is_named(string text, string phrase) =>
        bench.Run("plugin", "test", "normal-damping", "--path", bench.Scratch.Write("path.csv", text), "--out", bench.Scratch.Root).Exits(2, phrase);

    [Theory]
    [InlineData("100 * r / (1 + (most = Math.Max(most, r.Value)))", "private double most;", "'most'")]
    [InlineData("100 * r / (1 + (most = Math.Max(most, r.Value)))", "private static double most;", "'most'")]
    [InlineData("(scratch = 100 * r) + scratch", "private Dual scratch;", "'scratch'")]
    [InlineData("(seen.Add(point.Time) ? 1 : 2) * r", "private readonly HashSet<double> seen = [];", "other values after")]
    public void A_law_that_changes_itself_is_refused_by_the_test_and_by_a_case(string pressure, string field, string phrase)
    {
        var path = bench.Drop("mine.cs", PluginBench.Spring("mine", pressure, field));

        bench.Solve("{law: mine}").Exits(4, "changes itself", phrase, "[State]");
        Assert.Contains("[State]", bench.Run("plugin", "test", path, "--out", bench.Scratch.Root).Exits(4).Output);
    }

    [Fact]
    public void A_law_may_fill_a_cache_once()
    {
        bench.Drop("mine.cs", PluginBench.Spring("mine", "(stiffness ??= Math.Sqrt(1e4)) * Max(r, 0)", "private double? stiffness;"));

        bench.Solve("{law: mine}").Succeeds();
    }

    [Theory]
    [InlineData("[State(\"q\")] public double Q { get; init; }", "has the type Double")]
    [InlineData("[State(\"q\")] public ScalarState P { get; init; }", "named like a variable")]
    [InlineData("[State(\"q\", AtLeast = 1)] public ScalarState Q { get; init; }", "no initial value within its range")]
    [InlineData("[State(\"q\", AtMost = 1)] public ScalarState Q { get; init; }", "leaves its declared range")]
    public void A_wrong_state_is_the_plugins_fault(string state, string phrase)
    {
        const string Advance = "public override void Advance(ContactStep step, History history) => history.Set(new ScalarState(0), 2);";
        bench.Drop("mine.cs", PluginBench.Spring("mine", members: state + Advance));

        Solve("{law: mine}", Steps).Exits(4, phrase);
    }

    [Fact]
    public void A_law_that_reads_dt_without_saying_so_is_refused_without_steps()
    {
        bench.Drop("mine.cs", PluginBench.Spring("mine", "r / point.StepLength"));

        bench.Solve("{law: mine}").Exits(2, "the case has no steps");
    }

    private CommandResult Solve(string laws, string more)
    {
        var arguments = bench.Case(laws);
        File.AppendAllText(arguments[^1], more);
        return bench.Run(arguments);
    }

    private List<Dictionary<string, double>> Follow(string law, string path, params string[] options)
    {
        var trial = bench.Run(["plugin", "test", law, "--path", bench.Scratch.Write("path.csv", path), "--json", "--out", bench.Scratch.Root, .. options]);
        var lines = File.ReadAllLines((string)trial.Succeeds().Json["laws"][0]["response"]);
        return [.. lines.Skip(1).Select(line => lines[0].Split(',').Zip(line.Split(',').Select(double.Parse)).ToDictionary())];
    }
}
