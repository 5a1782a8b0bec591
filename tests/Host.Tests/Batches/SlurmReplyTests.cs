using Hemivar.Cluster;

namespace Hemivar.Host.Tests.Batches;

/// <summary>The replies of Slurm's versions and of sites, beyond those that the installed one gives.</summary>
public sealed class SlurmReplyTests
{
    [Theory]
    [InlineData("7|N/A|FAILED|34304|NonZeroExitCode", 134)]
    [InlineData("7|N/A|FAILED|9|JobLaunchFailure", 137)]
    [InlineData("7|N/A|FAILED|134:0|NonZeroExitCode", 134)]
    [InlineData("7|N/A|FAILED|0:9|RaisedSignal", 137)]
    [InlineData("7|N/A|COMPLETED|0:0|None", 0)]
    [InlineData("CLUSTER: other\n7   |2   |FAILED   |3:0   |a | b\n", 3)]
    [InlineData("7|N/A|FAILED|N/A|None", null)]
    [InlineData("7|N/A|COMPLETED|0:0:0|None", null)]
    [InlineData("7|N/A|COMPLETED||None", null)]
    public void An_exit_code_is_read_in_either_form_or_else_is_unknown(string reply, int? code) =>
        Assert.Equal(code, Assert.Single(SlurmReplies.Tasks(reply)).ExitCode);

    [Theory]
    [InlineData("The cluster is down for maintenance.")]
    [InlineData("7|N/A|COMPLETED")]
    [InlineData("7|0-9|PENDING|0:0|None")]
    [InlineData("JOBID|TASK|STATE|EXIT_CODE|REASON")]
    public void A_list_that_cannot_be_read_is_not_taken_for_an_empty_one(string reply) =>
        Assert.Equal(SlurmFault.Unreadable, Assert.Throws<SlurmException>(() => SlurmReplies.Tasks(reply)).Fault);

    [Theory]
    [InlineData("COMPLETING")]
    [InlineData("EXPEDITING")]
    [InlineData("NOT_YET_INVENTED")]
    public void A_passing_or_unknown_state_is_no_end(string state) =>
        Assert.False(SlurmReplies.Tasks($"7|N/A|{state}|0:0|None")[0].IsFinished);

    [Theory]
    [InlineData("4711\n", null)]
    [InlineData("4711;other\n", "other")]
    [InlineData("Your job is billed to project 12.\n4711;other\n", "other")]
    public void A_submission_keeps_its_cluster(string reply, string? cluster) =>
        Assert.Equal(new(4711, cluster), SlurmReplies.Submitted(reply));

    [Theory]
    [InlineData("Batch job submission failed: Socket timed out on send/recv operation", SlurmFault.Silent)]
    [InlineData("slurm_load_jobs error: Unable to contact slurm controller (connect failure)", SlurmFault.Silent)]
    [InlineData("slurm_load_jobs error: Slurm backup controller in standby mode", SlurmFault.Silent)]
    [InlineData("slurm_load_jobs error: Rate limit exceeded, please retry later", SlurmFault.Silent)]
    [InlineData("slurm_load_jobs error: Unexpected missing socket error", SlurmFault.Silent)]
    [InlineData("QOSMaxSubmitJobPerUserLimit Job violates accounting/QOS policy (job submit limit, ...)", SlurmFault.QueueFull)]
    [InlineData("Batch job submission failed: MaxJobCount limit reached", SlurmFault.QueueFull)]
    [InlineData("Batch job submission failed: Resource temporarily unavailable", SlurmFault.QueueFull)]
    [InlineData("Batch job submission failed: Invalid job array specification", SlurmFault.TooLarge)]
    [InlineData("Batch job submission failed: Invalid partition name specified", SlurmFault.Refused)]
    public void An_error_says_whether_to_ask_again(string words, SlurmFault fault) =>
        Assert.Equal(fault, SlurmReplies.FaultOf(words));

    [Theory]
    [InlineData("main*|1\nbig|64000", null, true)]
    [InlineData("main*|1\nbig|64000", "big", false)]
    [InlineData("main*|16000\nold|1", null, false)]
    public void Memory_is_left_out_only_where_the_partition_declares_none(string nodes, string? partition, bool lacks) =>
        Assert.Equal(lacks, SlurmReplies.LacksMemory(nodes, partition));

    [Theory]
    [InlineData("90s", 90.0)]
    [InlineData("30m", 1800.0)]
    [InlineData("1.5h", 5400.0)]
    [InlineData("2d", 172_800.0)]
    [InlineData("1:02:03", 3723.0)]
    [InlineData("1-12", 129_600.0)]
    [InlineData("1-00:30", 88_200.0)]
    [InlineData("30", null)]
    [InlineData("10:30", null)]
    [InlineData("-5m", null)]
    public void A_time_is_read_unless_its_unit_would_be_a_guess(string text, double? seconds) =>
        Assert.Equal(seconds, Amounts.Seconds(text));
}
