namespace Hemivar.Host.Tests.Studies;

public sealed class SlurmStudyTests
{
    private static readonly string[] Options = ["--levels", "2", "--reference-levels", "1", "--epsilon", "1e-3,0,max(1e-5, h^2 / 1000)", "--set", "load=4", "--no-report"];

    [Fact]
    public void A_study_on_Slurm_gives_the_numbers_of_a_local_one_to_the_last_digit()
    {
        using var cluster = SlurmCluster.Start();
        using StudyFolder here = new(), there = new() { Environment = cluster.Environment };

        here.Study(Options).Succeeds();
        there.Study([.. Options, "--slurm", "--partition", "main", "--time", "7", "--memory", "1G"]).Exits(0, "has 3 of the 3 runs");

        Assert.All(["study.csv", "study.tex", "error-map.svg", "pressure-1.svg"], file => Assert.Equal(here.Read(file), there.Read(file)));
        Assert.Equal(Enumerable.Repeat("main 7:00 1G", 3), cluster.Run("squeue", "-h", "-r", "-t", "all", "-o", "%P %l %m").Split('\n'));
    }

    [Fact]
    public async Task A_task_that_is_cancelled_fails_its_level_alone_and_is_tried_again()
    {
        using var cluster = SlurmCluster.Start();
        using var folder = new StudyFolder { Environment = cluster.Environment };

        // The partition holds the array back until its last task, which is level 0, has been cancelled.
        cluster.Run("scontrol", "update", "PartitionName=main", "State=DOWN");
        var study = Task.Run(() => folder.Study([.. Options, "--slurm", "--json"]));
        string job;
        while ((job = cluster.Run("squeue", "-h", "-o", "%F")) == "" && !study.IsCompleted)
        {
            await Task.Delay(100, TestContext.Current.CancellationToken);
        }

        cluster.Run("scancel", $"{job}_2");
        cluster.Run("scontrol", "update", "PartitionName=main", "State=UP");

        var runs = (await study).Exits(3, "cancelled", "3 of the 7 solves failed").Json["runs"].AsArray();
        Assert.Equal([false, false, false, true, true, true], runs.Select(run => (bool)run["converged"]));
        folder.Study(Options).Exits(0, "4 of the 7 solves are already done");
    }
}
