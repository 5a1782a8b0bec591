using System.Diagnostics;
using System.Text.Json.Nodes;
using Hemivar.Messages;

namespace Hemivar.Host.Tests.Solving;

/// <summary>What a user of large problems meets: the choice of solver, the limits of memory, and the clock.</summary>
public sealed class LargeSolveTests : IDisposable
{
    private static readonly string Pad = Repository.PathOf("examples", "p2-3d.yaml");

    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void The_option_chooses_the_solver_and_the_summary_names_it()
    {
        var (chosen, forced) = (Solve(), Solve("--linear-solver", "multigrid"));

        Assert.Equal(("direct", "multigrid"), ((string)chosen["linear_solver"], (string)forced["linear_solver"]));
        Assert.Equal((double)chosen["norm_v"], (double)forced["norm_v"], 1e-11);
        InProcess.Run("solve", Pad, "--linear-solver", "quick").Exits(2, "multigrid");

        JsonNode Solve(params string[] options) =>
            InProcess.Run(["solve", Pad, "--out", scratch.PathOf("out"), "--no-report", "--json", .. options]).Succeeds().Json;
    }

    [Fact]
    public void A_sweep_hands_the_option_to_its_runs()
    {
        var folder = scratch.PathOf("out");
        InProcess.Run("sweep", Pad, "--epsilon", "0,1e-3", "--linear-solver", "multigrid", "--out", folder, "--no-report").Succeeds();

        var summaries = Directory.GetFiles(folder, "summary.json", SearchOption.AllDirectories);
        Assert.Equal(["multigrid", "multigrid"], summaries.Select(path => (string)JsonNode.Parse(File.ReadAllText(path))["linear_solver"]));
    }

    // The runtime treats this variable as it does the limit of a cgroup. 95 % of 400 MB, less the program's 80, are 300.
    [Fact]
    public void Nearly_all_that_a_container_grants_is_used()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Only Linux tells these limits.");
        var start = Executable.StartInfo("solve", Pad, "--refine", "3", "--out", scratch.PathOf("out"));
        start.Environment["DOTNET_GCTotalPhysicalMemory"] = $"{400_000_000:x}";

        CommandResult.Of(start).Exits(2, "needs at least", "but only 0.3 GB can be had", "Give the job or the container more memory");
    }

    [Fact]
    public void A_limit_on_the_address_space_is_named_as_the_cause()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Only Linux tells these limits.");
        var start = Executable.StartInfo(
            "-c", "ulimit -v 4000000 && exec \"$0\" \"$@\"", Executable.FileName,
            "solve", Pad, "--refine", "3", "--linear-solver", "direct", "--threads", "2", "--out", scratch.PathOf("out"));
        start.FileName = "sh";

        CommandResult.Of(start).Exits(2, "but only 2.05 GB can be had", "Raise 'ulimit -v'", "multigrid needs about");
    }

    [Theory]
    [InlineData(-1000, "^progress: assembly")]
    [InlineData(600, @"^progress: \[1\d:\d\d\] assembly")]
    public void A_long_solve_shows_its_elapsed_time(int seconds, string line)
    {
        using var error = new StringWriter();
        var started = Stopwatch.GetTimestamp() - seconds * Stopwatch.Frequency;

        new Terminal(TextWriter.Null, error) { ProgressStyle = ProgressStyle.Lines, Started = started }.TimedProgress("assembly");

        Assert.Matches(line, error.ToString());
    }
}
