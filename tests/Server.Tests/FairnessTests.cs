namespace Hemivar.Server.Tests;

public sealed class FairnessTests
{
    [Fact]
    public async Task Users_take_turns_and_a_full_queue_refuses()
    {
        using var lab = new Lab("--jobs", "1", "--max-queue", "6", "--max-queue-per-user", "3").WithUnrulyLaw().Start();
        var (first, second, third) = (lab.AddMember(), lab.AddMember(), lab.AddMember());
        var blocker = await first.SubmitAsync(Sample.Quick(Sample.That(Misdeed.NeverEnds)));
        await Eventually.Holds(() => lab.Waiting.Count == 1);

        List<Job> jobs = [];
        foreach (var (member, name) in new[] { (first, "a1"), (first, "a2"), (first, "a3"), (second, "b1"), (second, "b2"), (third, "c1") })
        {
            jobs.Add(await member.SubmitAsync(Sample.Quick("", $"name={name}")));
        }

        Assert.Contains("You have 3 jobs waiting", (await first.IsRefusedAsync(Sample.Quick(), HttpStatusCode.TooManyRequests)).Message);
        Assert.Contains("The queue is full", (await third.IsRefusedAsync(Sample.Quick(), HttpStatusCode.TooManyRequests)).Message);
        Assert.True(await first.CancelAsync(jobs[1]) is { State: JobState.Cancelled, Attempts: 0 });
        Assert.True(await first.CancelAsync(blocker) is { State: JobState.Cancelled, Reason: StopReason.Cancelled, ExitCode: null });
        await Eventually.Ends(lab.Waiting.Single());

        await first.FollowAsync(jobs[2]);
        var started = (await lab.AddMember(admin: true).ListAsync("?state=failed")).OrderBy(job => job.Started);
        Assert.Equal(["b1", "c1", "a1", "b2", "a3"], started.Select(job => job.Name));
    }
}
