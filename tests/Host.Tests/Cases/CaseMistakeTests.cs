using System.Text;
using Hemivar.Cases.Files;

namespace Hemivar.Host.Tests.Cases;

public sealed class CaseMistakeTests : IDisposable
{
    private readonly CaseFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("epsilon:", "epsilom:", 19, "Did you mean 'epsilon'?")]
    [InlineData("{group: left}", "{group: left, uxx: 0}", 8, "Did you mean 'ux'?")]
    [InlineData("law: signorini", "law: signorni", 17, "Did you mean 'signorini'?")]
    [InlineData("law: signorini", "law: signorini, gapp: 1", 17, "Did you mean 'gap'?")]
    [InlineData("group: bottom", "group: Bottom", 14, "Did you mean 'bottom'? The groups that suit are: left, right, bottom, top")]
    [InlineData("group: bottom", "group: soft", 14, "wrong dimension: it is Physical Surface 1 ('soft'), but a contact needs a Physical Curve")]
    [InlineData("group: left", "group: hard", 8, "a support needs a Physical Curve or Point")]
    [InlineData("group: soft", "group: top", 5, "a material needs a Physical Surface")]
    [InlineData("group: left", "group: 1", 8, "could mean Physical Point 1 ('corner') or Physical Curve 1 ('left')")]
    [InlineData("group: top", "group: unused", 11, "is empty")]
    [InlineData("group: bottom", "group: middle", 14, "inside the body")]
    [InlineData("group: top, ", "", 11, "Nothing says where a traction acts")]
    [InlineData("2 - 1e-9", "2", 12, "picks nothing")]
    [InlineData("2 - 1e-9", "sqrt(x - 1)", 12, "gives NaN at x =")]
    [InlineData("[0, -0.5]", "[0, -0.5, 0]", 10, "needs 2 components, but has 3")]
    [InlineData("[0, -0.5]", "-0.5", 10, "must be a list")]
    [InlineData("[0, -0.5]", "[0, -0,5]", 10, "decimal comma")]
    [InlineData("[0, -0.5]", "[0,-0,05]", 10, "'-0,05' seems to have a decimal comma")]
    [InlineData("[0, -0.5]", "[0,-0,5]", 10, "decimal comma")]
    [InlineData("[0, -0.5]", "[0, -0.5], pressure: 1", 10, "cannot have both")]
    [InlineData("1000, poisson: 0.3", "1000, poisson: 0,3", 5, "decimal comma")]
    [InlineData("1.0e-4", "1,0e-4", 19, "decimal comma")]
    [InlineData("1.0e-4", "-h", 19, "epsilon cannot be -0.707107")]
    [InlineData("1.0e-4", "x", 19, "x has no value here")]
    [InlineData("1.0e-4", "", 19, "not nothing")]
    [InlineData("1000, poisson: 0.3", "1000, poisson: 0.5", 5, "poisson")]
    [InlineData("\"-load * x\"", "\"sqrt(x - 1)\"", 11, "gives NaN at x =")]
    [InlineData("\"-load * x\"", "\"-laod * x\"", 11, "Did you mean 'load'?")]
    [InlineData("\"-load * x\"", "max(x, 1)", 11, "Put it in quotes: \"max(x, 1)\"")]
    [InlineData("\"12 * max(r, 0)\"", "12 * max(r, 0)", 18, "Put it in quotes: \"12 * max(r, 0)\"")]
    [InlineData("12 * max(r, 0)", "sqrt(-1 - r^2)", 18, "gives NaN")]
    [InlineData("  - {group: hard", "  # {group: hard", 5, "8 of the 16 cells (in 'hard'")]
    [InlineData("group: hard, ", "", 6, "two materials: this one, and the one on line 5")]
    [InlineData("{group: left}", "{group: left}\n  - {group: corner, ux: 1}", 9, "left")]
    [InlineData("{group: left}", "{group: left, uz: 0}", 8, "no 'uz'")]
    [InlineData("[2, 1]", "[3, 1]", 20, "outside")]
    [InlineData("normal: [0, 1]", "normal: [0, 0]", 15, "no direction")]
    [InlineData("plane, point: [0, -0.001], normal: [0, 1]", "sphere, center: [0, -1], radius: -1", 15, "'radius' must be above 0")]
    [InlineData("plane, point: [0, -0.001], normal: [0, 1]", "formula, level-set: 1", 15, "no surface")]
    [InlineData("shape: plane", "shape: plain", 15, "Did you mean 'plane'?")]
    [InlineData("model: plane-strain", "", 1, "needs a 'model'")]
    [InlineData("model: plane-strain", "model: solid", 2, "two-dimensional")]
    [InlineData("load: 3,", "load: 3, h: 1,", 3, "may not be called 'h'")]
    [InlineData("load: 3,", "load: 2 * half_load,", 3, "load -> half_load -> load")]
    [InlineData("load: 3,", "load: 1 / 0,", 3, "gives infinity")]
    [InlineData("probes:", "epsilon: 0\nprobes:", 20, "repeated: it also stands on line 19")]
    [InlineData("probes:", "Epsilon: 0\nprobes:", 20, "repeated: it is also 'epsilon' on line 19")]
    [InlineData("probes:", "steps: 2.5\nprobes:", 20, "whole number")]
    [InlineData("probes:", "steps: {times: [0.3, 0.1 + 0.2]}\nprobes:", 20, "rounding would spoil its rates")]
    [InlineData("probes:", "thickness: 1e308\nprobes:", 20, "from 1e-20 to 1e20")]
    [InlineData("probes:", "scale: 1e-300\nprobes:", 20, "from 1e-20 to 1e20")]
    [InlineData("probes:", "steps: {count: 2, end: 0}\nprobes:", 20, "positive end")]
    [InlineData("probes:", "order: 3\nprobes:", 20, "from 1 to 2")]
    [InlineData("probes:", "refine: 19\nprobes:", 20, "limit")]
    [InlineData("probes:", "---\nprobes:", 20, "second YAML document")]
    [InlineData("  - {group: left}", "\t- {group: left}", 8, "a tab")]
    [InlineData("  - {group: left}", "\u3000- {group: left}", 8, "U+3000")]
    [InlineData("mesh:", "```yaml\nmesh:", 1, "Markdown fence")]
    [InlineData("probes:", "// points\nprobes:", 20, "Start a comment with #")]
    [InlineData("{group: left}", "{group: left", 8, "'{' is not closed")]
    [InlineData("\"-load * x\"", "\"-load * x", 11, "quote \" is not closed")]
    [InlineData("{group: left}", "*lefty", 8, "No anchor")]
    [InlineData("{group: left}", "&a {<<: *a}", 8, "No anchor")]
    [InlineData("    laws:", "   laws:", 16, "indentation")]
    [InlineData("block.msh", "blocks.msh", 1, "Did you mean 'block.msh'?")]
    [InlineData("block.msh", "\".\\block.msh\"", 1, "backslash")]
    [InlineData("block.msh", "\".\\meshes\"", 1, "backslash")]
    public void A_mistake_is_reported_once_with_its_line(string old, string written, int line, string phrase)
    {
        Assert.Contains(old, CaseFolder.Full);
        var result = folder.Solve(CaseFolder.Full.Replace(old, written), "--json").Exits(2, $"{folder.CasePath}:{line}", phrase);
        var error = Assert.Single(result.Json["errors"].AsArray());
        Assert.Equal(line, (int)error["line"]);
        Assert.NotEmpty((string)error["remedy"]);
        Assert.False(File.Exists(Path.Combine(folder.Results, "summary.json")));
    }

    [Fact]
    public void All_mistakes_come_in_one_go()
    {
        var text = CaseFolder.Full.Replace("5000", "-5").Replace("left", "lft").Replace("-0.5", "-0,5").Replace("signorini", "signori").Replace("epsilon", "eps");
        Assert.Equal([6, 8, 10, 17, 19], Lines(folder.Solve(text, "--json")));
    }

    [Fact]
    public void Mechanical_mistakes_come_in_the_same_go_as_the_others()
    {
        var text = CaseFolder.Full.Replace("signorini", "signori").Replace("[2, 1]", "[3, 1]").Replace("{group: left}", "{group: left}\n  - {group: corner, ux: 1}");
        Assert.Equal([9, 18, 21], Lines(folder.Solve(text, "--json")));
    }

    [Fact]
    public void A_truncated_mesh_is_reported_with_the_case_s_own_mistakes()
    {
        folder.Scratch.Write("block.msh", CaseFolder.Block()[..400]);
        folder.Solve(CaseFolder.Full.Replace("pressure", "presure")).Exits(2, "block.msh:", "Did you mean 'pressure'?");
    }

    [Fact]
    public void A_decimal_comma_that_gives_the_right_length_is_still_refused() =>
        folder.Solve("mesh: cube.msh\nloads: [{body-force: [0, -9,81]}]").Exits(2, "'-9,81' seems to have a decimal comma");

    [Fact]
    public void A_plane_model_does_not_fit_a_solid() => folder.Solve(CaseFolder.Start.Replace("block", "cube")).Exits(2, "case.yaml:2", "three-dimensional");

    [Fact]
    public void A_free_body_is_reported_in_words() =>
        folder.Solve(CaseFolder.Start + "supports: [{group: bottom, uy: 0}]\nloads: [{group: top, pressure: 1}]").Exits(2, "othing holds the body in x");

    [Fact]
    public void A_name_in_an_older_encoding_is_not_guessed() =>
        folder.Solve(Encoding.Latin1.GetBytes(CaseFolder.Full.Replace("tip", "côté"))).Exits(2, "case.yaml:20", "Save it as UTF-8");

    [Theory]
    [InlineData("", "is empty")]
    [InlineData("- mesh: block.msh", "not a list")]
    [InlineData("$MeshFormat\n4.1 0 8", "hemivar init")]
    [InlineData("PK\u0003\u0004\0\0\u0001", "not a text file")]
    public void Something_else_than_a_case_is_recognised(string text, string phrase) => folder.Solve(text).Exits(2, phrase);

    [Theory]
    [InlineData("Did you mean 'load'?", "--set", "lod=1")]
    [InlineData("NAME=VALUE", "--set", "load")]
    [InlineData("decimal comma", "--set", "load=1,5")]
    [InlineData("set twice", "--set", "load=1", "--set", "load=2")]
    [InlineData("--epsilon: error: epsilon cannot be -1", "--epsilon", "-1")]
    [InlineData("--refine: error", "--refine", "many")]
    [InlineData("--threads: error", "--threads", "0")]
    [InlineData("--mesh: error", "--mesh", "nowhere.msh")]
    [InlineData("--mesh: error", "--mesh", "")]
    [InlineData("Did you mean '--refine'?", "--refin", "1")]
    public void A_faulty_option_is_named(string phrase, params string[] options) => folder.Solve(CaseFolder.Full, options).Exits(2, phrase);

    [Fact]
    public void Input_past_a_limit_is_refused()
    {
        var aliases = "a0: &a0 [1, 1, 1, 1]\n" + string.Concat(Enumerable.Range(1, 20).Select(level => $"a{level}: &a{level} [{string.Join(", ", Enumerable.Repeat($"*a{level - 1}", 9))}]\n"));
        var doubling = "parameters:\n  a0: x\n" + string.Concat(Enumerable.Range(1, 60).Select(level => $"  a{level}: a{level - 1} * a{level - 1}\n"));
        var chain = "parameters:\n" + string.Concat(Enumerable.Range(0, 900).Select(level => $"  a{level}: a{level + 1}\n"));
        folder.Solve(aliases).Exits(2, "limit of 200000 values");
        folder.Solve(CaseFolder.Start + doubling).Exits(2, "limit of 10000 terms");
        folder.Solve(CaseFolder.Start + chain).Exits(2, "limit of 64");
        folder.Solve(CaseFolder.Start + string.Concat(Enumerable.Range(0, 50_000).Select(key => $"key{key}: 1\n"))).Exits(2, "more mistakes");
        folder.Solve("mesh: " + new string('[', 100_000)).Exits(2, "limit of 32");
        folder.Solve("#" + new string('-', CaseText.MostBytes)).Exits(2, "limit of 4 MB");
    }

    [Theory]
    [InlineData("../block.msh", "outside")]
    [InlineData(@"meshes\..\..\block.msh", "outside")]
    [InlineData("../job-2/block.msh", "outside")]
    [InlineData("part.geo", ".geo")]
    public void A_confined_case_stays_in_its_folder(string mesh, string phrase)
    {
        var path = folder.Scratch.Write("job/case.yaml", CaseFolder.Full.Replace("block.msh", mesh));
        InProcess.Run("solve", path, "--confine", folder.Scratch.PathOf("job"), "--run-gmsh").Exits(2, "case.yaml:1", phrase);
    }

    [Fact]
    public void A_confined_case_may_use_its_own_files() => folder.Solve(CaseFolder.Full, "--confine", folder.Scratch.Root).Succeeds();

    [Fact]
    public void A_mutated_case_is_solved_or_clearly_refused()
    {
        var (random, solved) = (new Random(4), 0);
        var trials = int.TryParse(Environment.GetEnvironmentVariable("HEMIVAR_MUTATIONS"), out var asked) ? asked : 600;
        for (var trial = 0; trial < trials; trial++)
        {
            var text = Mutations.Apply(CaseFolder.Full, random);
            var result = folder.Solve(text, "--json");
            Assert.True(result.ExitCode is 0 or 2 or 3, $"{result.Error}\n{text}");
            Assert.True(result.ExitCode != 0 || result.Json["max_displacement"] is not null, text);
            Assert.True(result.ExitCode != 2 || result.Json["errors"].AsArray().All(error => error["file"] is not null && ((string)error["remedy"]).Length > 0), result.Error);
            solved += result.ExitCode == 0 ? 1 : 0;
        }

        Assert.InRange(solved, 1, trials / 2);
    }

    private static IEnumerable<int> Lines(CommandResult result) => result.Exits(2).Json["errors"].AsArray().Select(error => (int)error["line"]);
}
