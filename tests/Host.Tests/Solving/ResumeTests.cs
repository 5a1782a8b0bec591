using System.Diagnostics;
using System.Text.Json.Nodes;
using System.Xml.Linq;
using Hemivar.Host.Tests.Cases;

namespace Hemivar.Host.Tests.Solving;

public sealed class ResumeTests : IDisposable
{
    // Plastic strain, viscous strain and friction all remember the path. The supports give a warning in the first steps alone.
    private const string Cycles = """
        mesh: block.msh
        model: plane-strain
        refine: 1
        parameters: {push: 0.01}
        materials:
          - {group: soft, law: von-mises, young: 1000, poisson: 0.3, yield: 4, hardening: 0.1}
          - {group: hard, law: prony, young: 2000, poisson: 0.3, terms: [[0.5, 3]]}
        supports:
          - {group: top, ux: "push * sin(t)", uy: -0.004}
          - {group: corner, ux: 0, uy: "-0.001 * (t < 0.25)"}
        contact:
          - group: bottom
            laws: [{law: signorini}, {law: coulomb, mu: 0.3}]
        steps: {count: 300, end: 30, write-every: 7}

        """;

    // A punch that a force drives wears as it slides far, a bond of two materials is damaged, and the floor wears with a lag.
    private const string Histories = """
        mesh: block.msh
        model: plane-stress
        refine: 1
        materials:
          - {group: soft, law: von-mises, young: 1000, poisson: 0.3, yield: "1 + y", hardening: 0.3}
          - {group: hard, law: kelvin-voigt, young: 2000, poisson: 0.3, viscosity-lambda: 0, viscosity-mu: 300,
             thermal-strain: "-1e-3 * sin(t)^2"}
        supports: [{group: left}, {group: right}]
        contact:
          - group: top
            obstacle: {shape: sphere, center: [0.5, 6], radius: 5, ux: "0.1 * sin(t)", fy: -1}
            sliding: large
            state: {worn: {rate: "1e-4 * p * ds / dt"}}
            laws: [{law: signorini, gap: worn}, {law: friction-formula, traction: "0.1 * (1 + exp(-s)) * max(p, 0)"}]
          - group: middle
            cut: true
            state: {opened: {next: "max(opened, -r)"}}
            laws: [{law: signorini}, {law: normal-formula, pressure: "300 * exp(-opened / 0.01) * min(r, 0)"}]
          - group: bottom
            state: {sunk: {rate: "1e-5 * p", lagged: true}}
            laws: [{law: signorini, gap: sunk}, {law: tresca, bound: 0.1}]
        steps: {count: 120, end: 12, write-every: 7}

        """;

    private readonly CaseFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_stopped_run_keeps_its_steps_and_goes_on_to_the_same_answer(bool isKilled)
    {
        var path = folder.Scratch.Write("case.yaml", Cycles);
        string[] command = ["solve", path, "--out", folder.Scratch.PathOf("stopped"), "--no-report", "--json"];
        var whole = InProcess.Run("solve", path, "--out", folder.Scratch.PathOf("whole"), "--no-report", "--json")
            .Succeeds().Json;
        Stop(command, isKilled);

        var finished = Read("incomplete.json")["steps"].AsArray().Count;
        Assert.InRange(finished, 13, 299);
        Assert.Contains("result-step-0007.vtu", Listed("incomplete.pvd"));
        if (!isKilled)
        {
            var summary = Read("summary.json");
            Assert.Equal((false, true), ((bool)summary["converged"], (bool)summary["interrupted"]));
            Assert.Equal(finished, summary["steps"].AsArray().Count);
            Assert.Contains($"result-step-{finished:D4}.vtu", Listed("incomplete.pvd"));
        }

        InProcess.Run([.. command, "--resume", "--set", "push=0.02"]).Exits(2, "cannot be resumed");
        var resumed = InProcess.Run([.. command, "--resume"])
            .Exits(0, isKilled ? "Resuming" : $"Resuming after step {finished} of").Json;
        Assert.Equal(Enumerable.Range(1, 300), resumed["steps"].AsArray().Select(step => (int)step["step"]));
        Assert.All(whole["steps"].AsArray().Zip(resumed["steps"].AsArray()), pair =>
        {
            Assert.Equal((double)pair.First["norm_v"], (double)pair.Second["norm_v"], 1e-11);
            Assert.Equal((double)pair.First["contact"][0]["force"][0], (double)pair.Second["contact"][0]["force"][0], 1e-8);
        });
        Assert.Contains("from step 1 to step 2", resumed["warnings"].ToJsonString());
        Assert.Equal(whole["warnings"].ToJsonString(), resumed["warnings"].ToJsonString());
        Assert.Equal((int)resumed["iterations"], resumed["steps"].AsArray().Sum(step => (int)step["iterations"]));

        // The folder holds what the summary lists, and that is what an unbroken run writes, with the step that Ctrl-C stopped at.
        var files = resumed["files"].AsArray().Select(name => (string)name).ToHashSet();
        Assert.Equal(
            files.Append("summary.json").Order(),
            Directory.GetFiles(folder.Scratch.PathOf("stopped")).Select(Path.GetFileName).Order());
        Assert.Superset(whole["files"].AsArray().Select(name => (string)name).ToHashSet(), files);
        Assert.Equal(files.Where(name => name.Contains("-step-")).Order(), Listed("result.pvd").Order());
    }

    [Fact]
    public void Every_kind_of_history_goes_on_as_in_an_unbroken_run()
    {
        string[] command = ["solve", folder.Scratch.Write("case.yaml", Histories), "--no-report", "--json", "--out"];
        var whole = InProcess.Run([.. command, folder.Scratch.PathOf("whole")]).Succeeds().Json;
        command = [.. command, folder.Scratch.PathOf("stopped")];
        Stop(command, isKilled: false);
        var resumed = InProcess.Run([.. command, "--resume"]).Exits(0, "Resuming after step").Json;

        Assert.All(whole["contact"].AsArray(), contact => Assert.True((double)contact["state"][0]["max"] > 1e-5));
        Assert.True((double)whole["material_state"]["equivalent-plastic-strain"]["max"] > 1e-4);
        Assert.Equal(Numbers(whole["steps"]), Numbers(resumed["steps"]), (a, b) => Math.Abs(a - b) <= 1e-9 + 1e-7 * Math.Abs(a));
        Assert.Equal(whole["doubts"].ToJsonString(), resumed["doubts"].ToJsonString());
    }

    [Fact]
    public void Two_hundred_steps_with_a_thousand_probes_take_less_than_350_MB()
    {
        var probes = Enumerable.Range(0, 1000).Select(probe => $"p{probe}: [{probe % 40 / 20.0}, {probe / 40 / 25.0}]");
        var path = folder.Scratch.Write("case.yaml", CaseFolder.Start + $$"""
            refine: 3
            supports: [{group: left}]
            loads: [{group: top, pressure: t}]
            contact: [{group: bottom, laws: [{law: signorini}]}]
            steps: {count: 200, write-every: 200}
            probes: { {{string.Join(", ", probes)}} }
            """);
        var start = Executable.StartInfo("solve", path, "--out", folder.Results, "--json");
        start.RedirectStandardOutput = true;
        using var process = Process.Start(start);

        // The summary is printed last, and the process cannot end until it has all been read.
        Assert.Equal('{', process.StandardOutput.Read());
        process.Refresh();
        var peak = process.PeakWorkingSet64;
        Assert.True(process.StandardOutput.ReadToEnd().Length > 200 * 1000 * 100);
        process.WaitForExit();
        Assert.Equal(0, process.ExitCode);
        Assert.InRange(peak, 1, 350e6);
    }

    [Fact]
    public void Only_every_nth_step_and_the_last_are_written_and_resuming_nothing_starts_afresh()
    {
        var path = folder.Scratch.Write("case.yaml", Cycles.Replace("count: 300, end: 30", "count: 16, end: 2"));
        var result = InProcess.Run("solve", path, "--out", folder.Scratch.PathOf("stopped"), "--no-report", "--json", "--resume");
        Assert.Equal(16, result.Exits(0, "starts at the first step").Json["steps"].AsArray().Count);
        Assert.Equal(
            ["result-step-0007.vtu", "result-step-0014.vtu", "result-step-0016.vtu"],
            Listed("result.pvd").Where(name => name.StartsWith("result", StringComparison.Ordinal)));
    }

    // All numbers of a summary but those that tell how the solver got there.
    private static IEnumerable<double> Numbers(JsonNode node) => node switch
    {
        JsonObject map =>
            map.Where(entry => entry.Key is not ("iterations" or "residual")).SelectMany(entry => Numbers(entry.Value)),
        JsonArray list => list.SelectMany(Numbers),
        JsonValue value when value.TryGetValue(out double number) => [number],
        _ => [],
    };

    private void Stop(string[] command, bool isKilled)
    {
        void AwaitSteps() => Assert.True(
            SpinWait.SpinUntil(
                () => File.Exists(folder.Scratch.PathOf("stopped", "result-step-0014.vtu")), TimeSpan.FromMinutes(1)));

        if (isKilled)
        {
            var start = Executable.StartInfo(command);
            start.RedirectStandardOutput = true;
            using var process = Process.Start(start);
            AwaitSteps();
            process.Kill();
            process.WaitForExit();
            return;
        }

        using var interruption = new CancellationTokenSource();
        var watcher = new Thread(() =>
        {
            AwaitSteps();
            interruption.Cancel();
        });
        watcher.Start();
        InProcess.Run([], interruption.Token, command).Exits(130, "--resume");
        watcher.Join();
    }

    private JsonNode Read(string name) => JsonNode.Parse(File.ReadAllText(folder.Scratch.PathOf("stopped", name)));

    private string[] Listed(string name) =>
        [
            .. XDocument.Load(folder.Scratch.PathOf("stopped", name)).Descendants("DataSet")
            .Select(entry => (string)entry.Attribute("file")),
        ];
}
