using System.Globalization;
using System.Text.Json.Nodes;
using System.Xml.Linq;

namespace Hemivar.Host.Tests.Studies;

public sealed class StudyCommandTests
{
    private static readonly string[] Small = ["--levels", "2", "--reference-levels", "1", "--epsilon", "1e-3,0"];

    [Fact]
    public void The_files_agree_with_each_other_and_with_a_solve()
    {
        using var folder = new StudyFolder();
        var study = folder.Study("--levels", "3", "--epsilon", "0,1e-3,min(h, 0.2) / 1000", "--json").Succeeds().Json;
        var runs = study["runs"].AsArray();

        Assert.True(JsonNode.DeepEquals(study, JsonNode.Parse(folder.Read("study.json"))));
        Assert.Equal(study["files"].AsArray().GetValues<string>().Order(), Directory.GetFiles(folder.Results).Select(Path.GetFileName).Order());
        Assert.Equal([0, 0, 0, 1, 1, 1, 2, 2, 2], runs.Select(run => (int)run["level"]));
        Assert.Equal((4, 2 * 65 * 33), ((int)study["reference"]["level"], (int)study["reference"]["dofs"]));
        Assert.Equal((double)runs[8]["h"] / 1000, (double)runs[8]["epsilon"]);

        var rows = folder.Read("study.csv").TrimEnd().Split('\n');
        Assert.StartsWith("level,h,epsilon,dofs,error_v,error_l2,max_violation,", rows[0]);
        Assert.Equal(runs.Select(run => (double)run["error_v"]), rows[1..].Select(row => double.Parse(row.Split(',')[4], CultureInfo.InvariantCulture)));
        Assert.Contains(((double)runs[4]["error_v"]).ToString(@"$0.00e0}$", CultureInfo.InvariantCulture).Replace("e", @" \cdot 10^{"), folder.Read("study.tex"));
        Assert.All(Directory.GetFiles(folder.Results, "*.svg"), file => Assert.Equal("svg", XDocument.Load(file).Root.Name.LocalName));

        var solved = InProcess.Run("solve", folder.Scratch.PathOf("case.yaml"), "--refine", "1", "--epsilon", "1e-3", "--out", folder.Scratch.PathOf("one"), "--no-report", "--json");
        Assert.Equal((double)solved.Json["contact"][0]["max_violation"], (double)runs[4]["max_violation"], 1e-11);
    }

    [Fact]
    public void With_no_reference_levels_the_finest_level_is_the_reference_and_stays_out_of_the_fit()
    {
        using var folder = new StudyFolder();
        var study = folder.Summary("--levels", "3", "--reference-levels", "0", "--epsilon", "0,1e-3");
        var runs = study["runs"].AsArray();

        Assert.Equal((0, (double)runs[5]["epsilon_part_v"]), ((double)runs[4]["error_v"], (double)runs[5]["error_v"]));
        Assert.Equal(Math.Log2((double)runs[1]["error_v"] / (double)runs[3]["error_v"]), (double)study["orders"]["paths"][1]["v"], 1e-9);
        Assert.Contains("too small", study["warnings"].ToJsonString());
    }

    [Fact]
    public void Separately_made_meshes_are_the_levels_in_any_order()
    {
        using var folder = new StudyFolder();
        var (coarse, fine) = (folder.Block("coarse.msh", 6, 3), folder.Block("fine.msh", 14, 7));
        var study = folder.Summary("--meshes", $"{fine},{coarse}", "--epsilon", "0");

        Assert.Equal([56, 240], study["runs"].AsArray().Select(run => (int)run["dofs"]));
        Assert.InRange((double)study["orders"]["h"]["v"], 0.6, 1.1);
        folder.Study("--meshes", $"{coarse},{folder.Block("other.msh", 9, 4, width: 5)}").Exits(2, "not meshes of one body");
        folder.Study("--meshes", $"{coarse},{fine}", "--levels", "3").Exits(2, "Leave out --levels");
    }

    [Theory]
    [InlineData("--epsilon", "1e-3,,0", "empty entry")]
    [InlineData("--epsilon", "h - 0.5", "epsilon cannot be")]
    [InlineData("--epsilon", "x", "--epsilon")]
    [InlineData("--levels", "0", "from 1 to")]
    [InlineData("--levels", "15", "fewer --levels")]
    [InlineData("--meshes", "absent.msh", "does not exist")]
    [InlineData("--time", "5", "--slurm")]
    public void A_mistake_exits_2_before_anything_is_written(string option, string value, string phrase)
    {
        using var folder = new StudyFolder();
        folder.Study(option, value).Exits(2, phrase);
        Assert.False(Directory.Exists(folder.Results));
    }

    // The friction bound is negative at a node that only the finer meshes have.
    [Fact]
    public void A_failed_run_loses_nothing_else()
    {
        using var folder = new StudyFolder(StudyFolder.Case.Replace("bound: 0.3", "bound: \"if(x == 0.125, -1, 0.3)\""));
        var study = folder.Study("--levels", "3", "--epsilon", "1e-3,0", "--json").Exits(2, "level 2, ε = 0.001", "3 of the 7 solves failed").Json;

        Assert.Equal([true, true, true, true, false, false], study["runs"].AsArray().Select(run => (bool)run["converged"]));
        Assert.Equal(1, (int)study["reference"]["level"]);
        Assert.True((double)study["runs"][0]["error_v"] > 0);
        Assert.Contains("failed", folder.Read("study.tex"));
        Assert.Contains("3 of the 7 solves failed", folder.Read("report.html"));
    }

    [Fact]
    public void A_study_in_which_nothing_converges_exits_3_with_marked_rows()
    {
        using var folder = new StudyFolder(StudyFolder.Case.Replace("{group: left}", "{group: left, ux: 0}").Replace("load: 3", "load: -3"));
        var study = folder.Study("--levels", "1", "--reference-levels", "0", "--epsilon", "1e-3", "--json").Exits(3, "No solution was found").Json;

        Assert.Equal(("none", null), ((string)study["reference"]["kind"], study["runs"][0]["error_v"]));
    }

    [Fact]
    public void An_interrupted_study_resumes_to_the_same_numbers()
    {
        using StudyFolder whole = new(), broken = new();
        using var interruption = new CancellationTokenSource();
        using var watcher = new Interrupter("progress: level 1, ε = 0.001", interruption);
        Assert.Equal(130, CommandLine.Run(broken.Arguments([.. Small, "--progress", "lines"]), new(TextWriter.Null, watcher), Home, interruption.Token));
        Assert.False(File.Exists(Path.Combine(broken.Results, "study.json")));

        var resumed = broken.Summary(Small);
        Assert.Equal((3, 5), ((int)resumed["reused"], (int)resumed["solves"]));
        Assert.Equal(whole.Summary(Small)["runs"].ToJsonString(), resumed["runs"].ToJsonString());

        // A damaged run is solved again, and a longer study keeps what the shorter one has.
        var damaged = Directory.GetFiles(Path.Combine(broken.Results, "runs"))[0];
        File.WriteAllBytes(damaged, File.ReadAllBytes(damaged)[..^9]);
        Assert.Equal(4, (int)broken.Summary(Small)["reused"]);
        Assert.Equal(5, (int)broken.Summary([.. Small, "--epsilon", "1e-4"])["reused"]);

        static string Home(string name) => name == "HEMIVAR_HOME" ? Executable.Home : null;
    }

    [Fact]
    public void Runs_of_a_changed_case_setting_mesh_or_plugin_are_never_reused()
    {
        using var folder = new StudyFolder();
        int Reused(params string[] options) => (int)folder.Summary([.. Small, .. options])["reused"];

        Assert.Equal([0, 5, 0, 5], [Reused(), Reused(), Reused("--set", "load=4"), Reused("--set", "load=4")]);
        Reused();
        folder.Scratch.Write("case.yaml", StudyFolder.Case.Replace("0.3}", "0.4}"));
        Assert.Equal(0, Reused());
        folder.Scratch.Write("block.msh", Cases.CaseFolder.Block().Replace("\n8 1 0.5 0\n", "\n8 1 0.51 0\n"));
        Assert.Equal(0, Reused());

        folder.Scratch.Write("case.yaml", StudyFolder.Case.Replace("{law: tresca, bound: 0.3}", "{law: studied-spring}"));
        Assert.Equal([0, 5, 0], [WithSpring(10), WithSpring(10), WithSpring(20)]);

        int WithSpring(int stiffness) => Reused("--plugins", Path.GetDirectoryName(folder.Scratch.Write("laws/Spring.cs", $$"""
            using Hemivar.Contracts;

            [Law("studied-spring", Role.Convex, "p = k r")]
            public sealed class Spring : NormalLaw
            {
                public override Dual Pressure(Dual r, ContactPoint point) => {{stiffness}} * r;
            }
            """)));
    }

    [Fact]
    public void A_later_study_leaves_no_plot_of_an_earlier_one_and_keeps_the_users_files()
    {
        using var folder = new StudyFolder();
        folder.Scratch.Write("out/study.tex", "My paper");
        folder.Study(Small).Exits(0, "kept as 'study.tex.1.bak'");
        folder.Scratch.Write("out/mine.svg", "<svg/>");
        var files = folder.Summary("--levels", "1", "--epsilon", "0")["files"].AsArray().GetValues<string>();

        Assert.Equal(files.Append("mine.svg").Append("study.tex.1.bak").Order(), Directory.GetFiles(folder.Results).Select(Path.GetFileName).Order());
        Assert.Equal("My paper", folder.Read("study.tex.1.bak"));
        Assert.DoesNotContain("part-epsilon.svg", files);
    }

    [Fact]
    public void A_part_that_changes_with_the_mesh_is_noted()
    {
        using var folder = new StudyFolder(StudyFolder.Case.Replace("group: bottom", "where: y < 1e-9 and x > 0.7"));
        folder.Study([.. Small, "--no-report"]).Exits(0, "measures 1 on the coarsest level and 1.25 on the finest");
    }

    private sealed class Interrupter(string cue, CancellationTokenSource interruption) : StringWriter
    {
        public override void WriteLine(string value)
        {
            if (value.StartsWith(cue, StringComparison.Ordinal))
            {
                interruption.Cancel();
            }
        }
    }
}
