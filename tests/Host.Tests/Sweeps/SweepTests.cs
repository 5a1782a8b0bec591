using System.Globalization;
using Hemivar.Cases;
using Hemivar.Host.Tests.Plots;
using Hemivar.Host.Tests.Plugins;
using Hemivar.Reports.Plots;
using Hemivar.Runs.Sweeps;

namespace Hemivar.Host.Tests.Sweeps;

public sealed class SweepTests
{
    [Fact]
    public void Every_combination_gets_a_row_with_its_own_answer()
    {
        using var folder = new SweepFolder();

        var document = folder.Sweep("--set", "load=2,max(1,9)/3", "--epsilon", "0,1e-3", "--json").Succeeds().Json;

        var rows = folder.Rows();
        Assert.Equal(["2 0 ok", "2 0.001 ok", "3 0 ok", "3 0.001 ok"], rows.Select(row => $"{row["load"]} {row["given.epsilon"]} {row["status"]}"));
        foreach (var (row, run) in rows.Zip(document["runs"].AsArray()))
        {
            // The block shortens by load / E, and sinks by ε load.
            var (load, epsilon) = (Number(row["load"]), Number(row["epsilon"]));
            Assert.Equal(-load / 1000 - epsilon * load, Number(row["probe.tip.displacement_y"]), 1e-10);
            Assert.Equal(2 * load, Number(row["contact.bottom.force_y"]), 1e-7);
            Assert.Equal((load, epsilon, Number(row["norm_v"])), ((double)run["parameters"]["load"], (double)run["epsilon"], (double)run["summary"]["norm_v"]));
            Assert.True(File.Exists(Path.Combine(folder.Results, row["folder"], "result.vtu")));
        }

        Assert.All(document["files"].AsArray(), name => Assert.True(File.Exists(Path.Combine(folder.Results, $"{name}"))));
        Assert.Contains("norm_v", File.ReadAllText(Path.Combine(folder.Results, "report.html")));
        var lines = new Drawing(File.ReadAllText(Path.Combine(folder.Results, "plots", "probe.tip.displacement_y.svg")));
        Assert.Superset(new HashSet<string> { "load", "epsilon = 0", "epsilon = 1e-3" }, lines.Texts.ToHashSet());
        Assert.Equal(2, lines.Markers(PlotStyle.Blue).Count);
        var map = new Drawing(File.ReadAllText(Path.Combine(folder.Results, "plots", "probe.tip.displacement_y.map.svg")));
        Assert.Equal(["-0.002", "-0.004", "-0.003", "-0.006"], map.Texts.Where(text => text.StartsWith('-')));
    }

    [Fact]
    public void A_failed_run_is_a_marked_row_and_loses_no_other()
    {
        using var folder = new SweepFolder();

        folder.Sweep("--set", "nu=0.5,0.2", "--set", "load=-1,1", "--no-report").Exits(3, "3 of the 4 runs failed");

        var rows = folder.Rows();
        Assert.Equal(["failed", "failed", "failed", "ok"], rows.Select(row => row["status"]));
        Assert.Equal([true, true, true, false], rows.Select(row => row["max_displacement"] == ""));
        Assert.Contains("poisson", rows[1]["message"]);
        Assert.Contains("No solution was found", rows[2]["message"]);
        Assert.Equal("-1", rows[2]["load"]);
        Assert.Empty(Directory.GetFiles(folder.Results, "report.html", SearchOption.AllDirectories));
    }

    [Fact]
    public void A_sweep_resumes_and_reuses_only_what_is_still_true()
    {
        using var folder = new SweepFolder();
        var run = Path.Combine(folder.Results, "runs", "load=1");
        Assert.Equal([false], Reused("load=1"));
        Assert.Equal([false, true], Reused("load=2,1"));
        var own = folder.Scratch.Write(Path.Combine(folder.Results, "plots", "mine.svg"), "<svg/>");

        // Saving the same text again changes nothing, and plots that no longer apply go.
        folder.Scratch.Write("case.yaml", SweepFolder.Case);
        Assert.Equal([true], Reused("load=1"));
        Assert.Equal([own], Directory.GetFiles(Path.Combine(folder.Results, "plots")));

        Edit(folder.Scratch.PathOf("case.yaml"), "young: 1000", "young: 2000");
        Assert.Equal([false], Reused("load=1"));
        Assert.Equal(-0.0005, Number(folder.Rows()[0]["probe.tip.displacement_y"]), 1e-10);

        Edit(folder.Scratch.PathOf("block.msh"), "\n8 1 0.5 0\n", "\n8 1 0.4 0\n");
        Assert.Equal([false], Reused("load=1"));

        Edit(Path.Combine(run, "summary.json"), "\"dofs\": 30", "\"dofs\": 31");
        Assert.Equal([false], Reused("load=1"));

        File.Delete(Path.Combine(run, "result.vtu"));
        Assert.Equal([false], Reused("load=1"));

        // A run that ended after its sweep was killed has no hash of its summary.
        Edit(Path.Combine(run, "run.json"), "\"summary\"", "\"unseen\"");
        Assert.Equal([true], Reused("load=1"));
        Assert.Equal([false], Reused("load=1", "--refine", "1"));

        IEnumerable<bool> Reused(params string[] options) =>
            folder.Sweep(["--json", "--no-report", "--set", .. options]).Succeeds().Json["runs"].AsArray().Select(item => (bool)item["reused"]);
    }

    [Fact]
    public void A_file_of_the_users_with_a_results_name_is_kept()
    {
        using var folder = new SweepFolder();
        string[] names = ["sweep.csv", "sweep.json", "report.html"];
        Array.ForEach(names, name => folder.Scratch.Write(Path.Combine(folder.Results, name), $"My own {name}"));

        folder.Sweep("--set", "load=1").Exits(0, "kept as 'report.html.1.bak'");
        Assert.DoesNotContain("kept as", folder.Sweep("--set", "load=1").Succeeds().Error);

        Assert.All(names, name => Assert.Equal($"My own {name}", File.ReadAllText(Path.Combine(folder.Results, $"{name}.1.bak"))));
    }

    [Fact]
    public void A_changed_plugin_is_solved_with_again()
    {
        using var folder = new SweepFolder();
        folder.Scratch.Write("case.yaml", SweepFolder.Case.Replace("{law: signorini}", "{law: spring}"));
        var plugin = folder.Scratch.Write(Path.Combine("laws", "Spring.cs"), """
            using Hemivar.Contracts;

            [Law("spring", Role.Convex, "p = k r")]
            public sealed class Spring : NormalLaw
            {
                public override Dual Pressure(Dual r, ContactPoint point) => 100 * r;
            }
            """);

        Assert.Equal((false, -0.011), Sweep());
        Assert.Equal((true, -0.011), Sweep());
        Edit(plugin, "100", "200");
        Assert.Equal((false, -0.006), Sweep());

        (bool, double) Sweep()
        {
            var run = folder.Sweep("--set", "load=1", "--plugins", Path.GetDirectoryName(plugin), "--json", "--no-report").Succeeds().Json["runs"][0];
            return ((bool)run["reused"], Math.Round((double)run["summary"]["probes"]["tip"]["displacement"][1], 9));
        }
    }

    [Fact]
    public void A_changed_dependency_of_a_plugin_is_solved_with_again()
    {
        using var folder = new SweepFolder();
        using var bench = new PluginBench();
        folder.Scratch.Write("case.yaml", SweepFolder.Case.Replace("{law: signorini}", "{law: spring}"));
        bench.Drop("Needy/Needy.dll", PluginBench.Library("Needy", PluginBench.Spring("spring", "Tables.Stiffness * r"), [Tables(100)]));

        Assert.Equal((false, -0.011), Sweep(100));
        Assert.Equal((false, -0.006), Sweep(200));

        static byte[] Tables(int stiffness) =>
            PluginBench.Library("Tables", $"public static class Tables {{ public static double Stiffness => {stiffness}; }}", withContracts: false);

        (bool, double) Sweep(int stiffness)
        {
            bench.Drop("Needy/Tables.dll", Tables(stiffness));
            var run = folder.Sweep("--set", "load=1", "--plugins", bench.Folder, "--json", "--no-report").Succeeds().Json["runs"][0];
            return ((bool)run["reused"], Math.Round((double)run["summary"]["probes"]["tip"]["displacement"][1], 9));
        }
    }

    [Fact]
    public async Task An_interrupted_sweep_keeps_its_finished_runs()
    {
        using var folder = new SweepFolder();
        using var interruption = new CancellationTokenSource();
        var sweep = Task.Run(() => folder.Sweep(interruption.Token, "--set", "load=" + string.Join(',', Enumerable.Range(1, 50)), "--jobs", "1", "--no-report"));
        while (!sweep.IsCompleted && !File.Exists(Path.Combine(folder.Results, "runs", "load=2", "log.txt")))
        {
            await Task.Delay(10);
        }

        await interruption.CancelAsync();

        (await sweep).Exits(130, "The same command goes on");
        var statuses = folder.Rows().ConvertAll(row => row["status"]);
        Assert.Equal(("ok", "not-run"), (statuses[0], statuses[^1]));
        Assert.DoesNotContain("failed", statuses);
        Assert.Equal(1, (int)folder.Sweep("--set", "load=1", "--json", "--no-report").Succeeds().Json["reused"]);
    }

    [Fact]
    public async Task Runs_that_end_after_the_case_was_saved_are_not_trusted()
    {
        using var folder = new SweepFolder();
        var sweep = Task.Run(() => folder.Sweep("--set", "load=1,2", "--jobs", "1", "--no-report"));
        while (!sweep.IsCompleted && !File.Exists(Path.Combine(folder.Results, "sweep.csv")))
        {
            await Task.Delay(5);
        }

        File.AppendAllText(folder.Scratch.PathOf("case.yaml"), "epsilon: 1e-3\n");

        Assert.NotEqual(0, (await sweep).ExitCode);
        Assert.Contains("changed while the sweep ran", folder.Rows()[1]["message"]);
    }

    [Theory]
    [InlineData("", "nothing to vary")]
    [InlineData("--set lod=1,2", "Did you mean 'load'?")]
    [InlineData("--set load", "NAME=V1,V2")]
    [InlineData("--set load=1,,2", "missing")]
    [InlineData("--set load=1,1.0", "twice")]
    [InlineData("--set load=1 --set LOAD=2", "set twice")]
    [InlineData("--set load=1,two", "two")]
    [InlineData("--epsilon 1,x", "--epsilon")]
    [InlineData("--set nu=0.5,0.6", "poisson")]
    [InlineData("--set load=1 --time 5", "Add --slurm")]
    [InlineData("--set load=1 --jobs 0", "--jobs")]
    public void A_mistake_is_refused_before_anything_runs(string options, string phrase)
    {
        using var folder = new SweepFolder();

        folder.Sweep(options.Split(' ', StringSplitOptions.RemoveEmptyEntries)).Exits(2, phrase);

        Assert.False(Directory.Exists(folder.Results));
    }

    [Fact]
    public void Too_many_runs_are_refused()
    {
        using var folder = new SweepFolder();
        var values = string.Join(',', Enumerable.Range(1, 101));

        folder.Sweep("--set", $"load={values}", "--set", $"count={values}").Exits(2, "10,201 runs");
    }

    [Fact]
    public void Each_run_has_a_safe_folder_of_its_own_whatever_the_order_of_the_options()
    {
        using var folder = new SweepFolder();

        var names = Folders("nu=0.1", "load=-1,1/3,1*3,1e3,2E3,2.");

        Assert.Equal("load=-1,nu=0.1", names[0]);
        Assert.Equal(names, Folders("load=-1,1/3,1*3,1e3,2E3,2.", "NU=0.1"));
        Assert.Distinct(names, StringComparer.OrdinalIgnoreCase);
        Assert.All(names, name => Assert.Matches(@"^[\w=,.+-]*\w$", name));

        List<string> Folders(params string[] settings)
        {
            var request = new CaseRequest(folder.Scratch.PathOf("case.yaml")) { Settings = settings };
            return [.. Grid.Read(request, CaseFile.Read(request)).Points.Select(point => point.Folder)];
        }
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static void Edit(string path, string old, string replacement)
    {
        var text = File.ReadAllText(path);
        Assert.Contains(old, text);
        File.WriteAllText(path, text.Replace(old, replacement));
    }
}
