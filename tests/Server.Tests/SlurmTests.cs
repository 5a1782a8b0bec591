using System.Text.Json.Nodes;

namespace Hemivar.Server.Tests;

public sealed class SlurmTests
{
    [Fact]
    public async Task Jobs_run_on_Slurm_outlast_the_host_and_are_cancelled_there()
    {
        using var cluster = SlurmCluster.Start();
        using var lab = new Lab("--slurm", "--partition", "main", "--time", "30m", "--memory", "500M") { Environment = cluster.Environment }.WithUnrulyLaw().Start();
        var member = lab.AddMember();
        string Queue(Job job, string format) => cluster.Run("squeue", "--noheader", "--states=all", $"--name=hemivar-{job.Id}", $"--format={format}");

        lab.Hold();
        var held = await member.SubmitAsync(Sample.Quick(Sample.That(Misdeed.WaitsWhileHeld), "set=load=2 * (1 + 1)"));
        var endless = await member.SubmitAsync(Sample.Quick(Sample.That(Misdeed.NeverEnds)));
        await Eventually.Holds(() => lab.Waiting.Count == 2);
        Assert.Equal("main 30:00 500M 1 RUNNING", Queue(held, "%P %l %m %C %T"));

        // The cluster has two processors, so these wait in Slurm's queue.
        var (faulty, dropped) = (await member.SubmitAsync(Sample.Quick(Sample.Case, "set=load=$(false)';")), await member.SubmitAsync(Sample.Quick()));
        await Eventually.Holds(async () => await member.ShowAsync(dropped) is { State: JobState.Queued, Progress: { } text } && text.StartsWith("Waiting in Slurm's queue", StringComparison.Ordinal));
        cluster.Run("scancel", $"--name=hemivar-{dropped.Id}");
        Assert.Equal(StopReason.Killed, (await member.FollowAsync(dropped)).Job.Reason);

        lab.Kill();
        lab.Release();
        await Eventually.Holds(() => Queue(held, "%T") == "COMPLETED");
        lab.Start();

        held = await member.SolvesAsync(held, load: 4);
        Assert.Equal(1, held.Attempts);
        Assert.Contains(held.Plugins, plugin => plugin.Name == "Unruly");
        Assert.Equal(2, (await member.FollowAsync(faulty)).Job.ExitCode);
        Assert.StartsWith("--set", (string)(await member.GetAsync<JsonNode>($"jobs/{faulty.Id}/output"))["errors"][0]["file"]);
        await member.CancelAsync(endless);
        Assert.Equal(JobState.Cancelled, (await member.FollowAsync(endless)).Job.State);
        Assert.Equal("CANCELLED", Queue(endless, "%T"));
        await Task.WhenAll(lab.Waiting.Select(Eventually.Ends));
    }

    [Fact]
    public async Task A_newer_Slurm_whose_nodes_declare_no_memory_and_show_files_late_misleads_nobody()
    {
        using var cluster = SlurmCluster.Start(declaresMemory: false);
        void ReportTimeUsed(string time) => cluster.Intercept("squeue", $"""
            first && echo 'slurm_load_jobs error: Socket timed out on send/recv operation' >&2 && exit 1
            [[ $* == *TimeUsed* ]] && echo {time} && exit
            real | {SlurmCluster.AsVersion2302}
            """);
        ReportTimeUsed("0:00");
        cluster.Intercept("sbatch", "sed 's/exit-code.txt/exit-code.late/' | real");
        using var lab = new Lab("--slurm", "--time", "0.1s") { Environment = cluster.Environment }.WithUnrulyLaw().Start();
        var member = lab.AddMember();
        string StateOf(Job job) => cluster.Run("squeue", "-h", "-t", "completed", $"--name=hemivar-{job.Id}", "--format=%T");

        var crashed = await member.RunAsync(Sample.Quick(Sample.That(Misdeed.Crashes)));
        Assert.Equal((JobState.Failed, StopReason.Killed), (crashed.State, crashed.Reason));
        Assert.Contains("status 134", crashed.Message);

        // Its time is over by the host's clock, but not by Slurm's. And Slurm has finished with it before its files show.
        var late = await member.SubmitAsync(Sample.Quick());
        var endless = await member.SubmitAsync(Sample.Quick(Sample.That(Misdeed.NeverEnds)));
        await Eventually.Holds(() => StateOf(late) == "COMPLETED" && lab.Waiting.Count == 1);
        var number = cluster.Run("squeue", "-h", "-t", "running", "--format=%i");
        cluster.Run("scontrol", "suspend", number);
        await Eventually.Holds(async () => (await member.ShowAsync(endless)).Progress == $"Suspended by Slurm as job {number}");
        cluster.Run("scontrol", "resume", number);
        Assert.False((await member.ShowAsync(late)).HasEnded);
        File.Move(lab.FileOf(late, "exit-code.late"), lab.FileOf(late, "exit-code.txt"));
        await member.SolvesAsync(late);

        ReportTimeUsed("0:01");
        Assert.Equal(StopReason.TimeLimit, (await member.FollowAsync(endless)).Job.Reason);
    }
}
