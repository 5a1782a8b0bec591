using Hemivar.Cluster;

namespace Hemivar.Host.Tests.Batches;

public sealed class SlurmTests
{
    [Fact]
    public async Task Jobs_and_arrays_are_submitted_followed_found_and_cancelled()
    {
        using var cluster = SlurmCluster.Start(largestArray: 7);
        using var scratch = new ScratchFolder();
        var slurm = new Slurm(new Dictionary<string, string>(cluster.Environment) { ["SQUEUE_PARTITION"] = "elsewhere" });
        const string Awkward = "it's $HOME; \"100%j\" `ε`";
        var log = scratch.PathOf(Awkward);

        var single = await slurm.SubmitAsync(new("single", $"echo {Shell.Quote(Awkward)}; exit 3", scratch.Root)
        {
            Resources = new("main", "5", "100M", 2),
            LogFile = log,
        });
        Assert.Equal("main 5:00 100M 2", cluster.Run("squeue", "-h", "-t", "all", "-j", $"{single}", "-o", "%P %l %m %c"));
        var array = await slurm.SubmitAsync(
            new("array", "case $SLURM_ARRAY_TASK_ID in 0) exit 0;; 1) kill -9 $$;; *) exec sleep 100;; esac", scratch.Root) { ArraySize = 3 });
        var tasks = await Until(slurm, array, all => all.Count(task => task.IsFinished) == 2 && !all.Any(task => task.IsWaiting));

        Assert.Equal([(0, "COMPLETED", 0), (1, "FAILED", 137), (2, "RUNNING", 0)], tasks.Select(task => (task.Index.Value, task.State, task.ExitCode)).Order());
        var finished = Assert.Single(await slurm.StatesAsync(single));
        Assert.Equal((single, null, "FAILED", 3, null), (finished.JobId, finished.Index, finished.State, finished.ExitCode, finished.KillReason));
        Assert.Equal(Awkward + "\n", File.ReadAllText(log));
        Assert.Equal([array], await slurm.FindAsync("array"));

        // Slurm counts whole seconds, and none while a job is suspended.
        cluster.Run("scontrol", "suspend", $"{array}_2");
        var used = await slurm.SecondsUsedAsync(array);
        await Task.Delay(TimeSpan.FromSeconds(1.5));
        Assert.Equal(Assert.NotNull(used), await slurm.SecondsUsedAsync(array));
        Assert.Contains(await slurm.StatesAsync(array), task => task.IsSuspended);
        cluster.Run("scontrol", "resume", $"{array}_2");

        await slurm.CancelAsync(array);
        await slurm.CancelAsync(single);
        tasks = await Until(slurm, array, all => all.All(task => task.IsFinished));
        Assert.Contains("cancelled", tasks.Single(task => task.Index == 2).KillReason);

        Assert.Empty(await slurm.StatesAsync(9999));
        Assert.Equal(7, await slurm.LargestArrayAsync());
        var refusal = await Assert.ThrowsAsync<SlurmException>(() => slurm.SubmitAsync(new("bad", "true", scratch.Root) { Resources = new("nowhere") }));
        Assert.Contains("partition", refusal.Message);
    }

    [Theory]
    [InlineData("TIMEOUT", "time limit")]
    [InlineData("OUT_OF_MEMORY", "memory limit")]
    [InlineData("NODE_FAIL", "node failed")]
    public void A_task_that_Slurm_ended_is_finished_and_says_why(string state, string phrase)
    {
        var task = new SlurmTask(1, 0, state, "None", 0);

        Assert.True(task.IsFinished);
        Assert.Contains(phrase, task.KillReason);
    }

    private static async Task<IReadOnlyList<SlurmTask>> Until(Slurm slurm, SlurmId job, Func<IReadOnlyList<SlurmTask>, bool> condition)
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        while (true)
        {
            var tasks = await slurm.StatesAsync(job);
            if (condition(tasks))
            {
                return tasks;
            }

            await Task.Delay(200, patience.Token);
        }
    }
}
