using System.Diagnostics;

namespace Hemivar.Host.Tests.Sweeps;

public sealed class SlurmSweepTests
{
    [Fact]
    public void A_sweep_on_Slurm_gives_the_numbers_of_a_local_one()
    {
        using var cluster = SlurmCluster.Start(largestArray: 2);
        using var here = new SweepFolder();
        using var there = new SweepFolder { Environment = cluster.Environment };
        string[] options = ["--set", "load=-1,2,3", "--refine", "2", "--no-report"];
        Array.ForEach([here, there], folder => folder.Scratch.Write("case.yaml", SweepFolder.Case.Replace("{law: signorini}", "{law: signorini}, {law: coulomb, mu: 0.1}")));

        there.Sweep([.. options, "--slurm", "--partition", "nowhere"]).Exits(2, "partition", "sinfo");
        here.Sweep(options).Exits(3);
        there.Sweep([.. options, "--slurm", "--partition", "main", "--time", "7", "--memory", "2G"]).Exits(3, "has 2 of the 3 runs", "has 1 of the 3 runs");

        Assert.Equal(["failed", "ok", "ok"], there.Rows().Select(row => row["status"]));
        Assert.Equal(Comparable(here), Comparable(there));
        Assert.Equal(Body(here), Body(there));
        Assert.Equal(Enumerable.Repeat("main 7:00 2G", 3), cluster.Run("squeue", "-h", "-r", "-t", "all", "-o", "%P %l %m").Split('\n'));

        static IEnumerable<string> Comparable(SweepFolder folder) =>
            folder.Rows().SelectMany(row => row.Where(cell => cell.Key != "seconds").Select(cell => $"{cell}".Replace(folder.Results, "")));

        static byte[] Body(SweepFolder folder) => File.ReadAllBytes(Path.Combine(folder.Results, "runs", "load=3", "result.vtu"));
    }

    [Fact]
    public void A_sweep_gets_through_a_busy_cluster_with_limits_and_submits_each_run_once()
    {
        const string TimedOut = "Socket timed out on send/recv operation";
        using var cluster = SlurmCluster.Start(mostArrayTasks: 2, declaresMemory: false);
        using var folder = new SweepFolder();
        cluster.Intercept("scontrol", $"first && echo 'slurm_load_ctl_conf error: {TimedOut}' >&2 && exit 1; real");
        cluster.Intercept(
            "squeue", $"first && echo 'slurm_load_jobs error: {TimedOut}' >&2 && exit 1; real | {SlurmCluster.AsVersion2302}");

        // The user may have one job. The first that Slurm takes seems to time out, and later ones go to a named cluster.
        cluster.Intercept("sbatch", $"""
            [[ $* != *--array=0-0* ]] && echo 'sbatch: error: AssocMaxSubmitJobLimit' >&2 && exit 1
            id=$(real) || exit
            first && echo 'sbatch: error: Batch job submission failed: {TimedOut}' >&2 && exit 1
            echo "$id;other"
            """);
        var start = Executable.StartInfo(
            folder.Arguments("--set", "nu=0.2,0.3,0.5", "--no-report", "--slurm", "--time", "90s", "--memory", "1G"));
        cluster.Environment.Append(new("SBATCH_ERROR", "/dev/null")).ToList().ForEach(start.Environment.Add);

        CommandResult.Of(start).Exits(3, "will be asked again", "declare no memory", "1 of the 3 runs failed");

        Assert.Equal(["ok", "ok", "failed"], folder.Rows().Select(row => row["status"]));
        Assert.Contains("poisson", folder.Rows()[2]["message"]);
        Assert.Contains("--array=0-1", cluster.CallsOf("sbatch")[0]);
        Assert.Contains("--clusters=other", cluster.CallsOf("squeue")[^1]);
        var started = cluster.Run("squeue", "-h", "-r", "-t", "all", "-o", "%l %r").Split('\n');
        Assert.Equal(["2:00", "2:00", "2:00"], started.Where(row => !row.EndsWith("BadConstraints")).Select(row => row[..4]));
    }

    [Fact]
    public async Task Tasks_that_Slurm_kills_become_marked_rows()
    {
        using var cluster = SlurmCluster.Start();
        using var folder = Endless(cluster);
        var sweep = Task.Run(() => folder.Sweep("--set", "count=10000,9999,9998,1", "--slurm", "--jobs", "2", "--no-report"));
        var job = await RunningAsync(cluster, 2, sweep);

        // One is cancelled before it starts and one while it runs, and one is killed as the kernel does when memory runs out.
        cluster.Run("scancel", $"{job}_2");
        cluster.Run("scancel", $"{job}_1");
        using var solver = await SolverAsync(Path.Combine(folder.Results, "runs", "count=10000"), sweep);
        solver.Kill();

        (await sweep).Exits(3, "3 of the 4 runs failed");
        var rows = folder.Rows();
        Assert.Equal(["failed", "failed", "failed", "ok"], rows.Select(row => row["status"]));
        Assert.Contains("signal 9, perhaps because the memory ran out", rows[0]["message"]);
        Assert.All(rows[1..3], row => Assert.Contains("cancelled", row["message"]));
    }

    [Fact]
    public async Task Ctrl_C_cancels_the_array()
    {
        using var cluster = SlurmCluster.Start();
        using var folder = Endless(cluster);
        var start = Executable.StartInfo(folder.Arguments("--set", "count=10000,9999,9998", "--slurm", "--jobs", "1"));
        (start.Environment["SLURM_CONF"], start.RedirectStandardError) = (cluster.Environment["SLURM_CONF"], true);
        using var sweep = Process.Start(start);
        var errors = sweep.StandardError.ReadToEndAsync();
        using var solver = await SolverAsync(Path.Combine(folder.Results, "runs", "count=10000"), errors);

        // A process started in the background ignores SIGINT, so this sends the other signal that is treated alike.
        CommandResult.Of(new("sh", ["-c", $"kill -TERM {sweep.Id}"])).Succeeds();

        await sweep.WaitForExitAsync();
        new CommandResult(sweep.ExitCode, "", await errors).Exits(130, "Slurm tasks are cancelled");
        Assert.Equal("", cluster.Run("squeue", "-h", "-t", "pending,running"));
        Assert.True(solver.WaitForExit(TimeSpan.FromMinutes(1)), "The solver outlived its task.");
        Assert.Equal(["not-run", "not-run", "not-run"], folder.Rows().Select(row => row["status"]));
    }

    /// <summary>A case that takes minutes with a large count.</summary>
    private static SweepFolder Endless(SlurmCluster cluster)
    {
        var folder = new SweepFolder { Environment = cluster.Environment };
        folder.Scratch.Write("case.yaml", SweepFolder.Case.Replace("pressure: load", "pressure: load * t") + "steps: count\nrefine: 4\n");
        return folder;
    }

    /// <summary>Waits for the process that this test's sweep started to write to a folder.</summary>
    private static async Task<Process> SolverAsync(string runFolder, Task sweep)
    {
        while (true)
        {
            if (Array.Find(Process.GetProcesses(), WritesThere) is { } solver)
            {
                return solver;
            }

            Assert.False(sweep.IsCompleted, "The sweep ended before its solver started.");
            await Task.Delay(100);
        }

        bool WritesThere(Process process)
        {
            try
            {
                return File.ReadAllText($"/proc/{process.Id}/cmdline").Split('\0').Contains(runFolder);
            }
            catch (IOException)
            {
                return false;
            }
        }
    }

    /// <summary>Waits until so many tasks run, and returns the number of their array.</summary>
    private static async Task<string> RunningAsync(SlurmCluster cluster, int count, Task sweep)
    {
        while (true)
        {
            if (cluster.Run("squeue", "-h", "-t", "running", "-o", "%F").Split('\n', StringSplitOptions.RemoveEmptyEntries) is var running && running.Length == count)
            {
                return running[0];
            }

            Assert.False(sweep.IsCompleted, "The sweep ended before its tasks ran.");
            await Task.Delay(100);
        }
    }
}
