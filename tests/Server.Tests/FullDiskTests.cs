using Hemivar.Server.Api;

namespace Hemivar.Server.Tests;

public sealed class FullDiskTests
{
    [Fact]
    public async Task A_full_disk_holds_the_queue_says_so_lets_the_lab_tidy_up_and_loses_no_job()
    {
        using var lab = new Lab("--jobs", "1", "--threads", "1").WithUnrulyLaw();
        var (member, leaver) = (lab.AddMember(), lab.AddMember());
        lab.OnSmallDisk().Start().Hold();
        var running = await member.SubmitAsync(Sample.Quick(Sample.That(Misdeed.WaitsWhileHeld)));
        var waiting = await member.SubmitAsync(Sample.Quick(Sample.That(Misdeed.WaitsWhileHeld), "set=load=2"));
        var unwanted = await member.SubmitAsync(Sample.Quick());
        await Eventually.Holds(() => lab.Waiting.Count == 1);

        lab.Disk.Fill();
        lab.Release();
        await AssertHeldAsync(member, running, "disk is full");
        Assert.Equal("host-full", (await member.IsRefusedAsync(Sample.Quick(), HttpStatusCode.InsufficientStorage)).Code);

        // Whatever filled the disk takes each block that comes free.
        lab.Kill();
        lab.Disk.Fill();
        lab.Start().Disk.Fill();
        lab.Administer("token", "revoke", leaver.Name).Succeeds();
        Assert.Equal(HttpStatusCode.Unauthorized, (await leaver.Http.GetAsync("jobs")).StatusCode);
        lab.Disk.Fill();
        await member.CancelAsync(unwanted);
        lab.Disk.Fill();
        Assert.Equal(HttpStatusCode.NoContent, (await member.Http.DeleteAsync($"jobs/{unwanted.Id}")).StatusCode);
        await AssertHeldAsync(member, waiting, "disk is full");

        // The queue goes on by itself, until it meets a limit that the free space does not show.
        lab.Hold();
        lab.Disk.Free();
        await Eventually.Holds(() => lab.Waiting.Count == 2);
        lab.Disk.ExhaustFiles();
        lab.Release();
        await AssertHeldAsync(member, running, "over a quota");

        lab.Disk.Free();
        await member.SolvesAsync(running);
        Assert.Equal(1, (await member.SolvesAsync(waiting, load: 2)).Attempts);
        Assert.Equal("""{"status":"ok"}""", await member.Http.GetStringAsync("/health"));
    }

    private static async Task AssertHeldAsync(Member member, Job job, string cause)
    {
        await Eventually.Holds(async () => await member.GetAsync<HostStatus>("status") is { Running: 0, Trouble: not null });
        job = await member.ShowAsync(job);
        var health = await member.Http.GetAsync("/health");

        Assert.Equal((JobState.Queued, HttpStatusCode.ServiceUnavailable), (job.State, health.StatusCode));
        Assert.Contains(cause, job.Progress);
        Assert.Contains(cause, await health.Content.ReadAsStringAsync());
    }
}
