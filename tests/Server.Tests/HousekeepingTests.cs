namespace Hemivar.Server.Tests;

public sealed class HousekeepingTests(SharedLab shared)
{
    [Fact]
    public async Task Jobs_are_listed_cancelled_and_deleted_together_and_revoking_a_member_stops_theirs()
    {
        using var laptop = new ScratchFolder();
        var (member, other, admin) = (shared.AddMember(), shared.AddMember(), shared.AddMember(admin: true));
        var first = await member.SubmitAsync(Sample.Quick(Sample.That(Misdeed.NeverEnds)));
        var second = await member.SubmitAsync(Sample.Quick(Sample.That(Misdeed.NeverEnds)));
        var foreign = await other.CancelAsync(await other.SubmitAsync(Sample.Quick(Sample.That(Misdeed.NeverEnds))));
        async Task<int> DeletesAsync(Member who, string query) =>
            (await Member.ReadAsync<Deletion>(await who.Http.DeleteAsync($"jobs?{query}"), HttpStatusCode.OK)).Jobs;

        member.Run(laptop, "submit", "cancel", first.Id).Succeeds();
        Assert.Matches($"{first.Id} +case +{member.Name} +solve +cancelled", member.Run(laptop, "submit", "list").Output);
        var usage = Assert.Single(await member.GetAsync<List<Usage>>("usage"));
        Assert.True(usage is { Jobs: 2, Bytes: > 0, HasAccess: true }, $"{usage}");

        Assert.Equal(HttpStatusCode.BadRequest, (await member.Http.DeleteAsync("jobs")).StatusCode);
        Assert.Equal(HttpStatusCode.BadRequest, (await member.Http.DeleteAsync("jobs?all=true&olderthan=9")).StatusCode);
        Assert.Equal(HttpStatusCode.Forbidden, (await member.Http.DeleteAsync("jobs?all=true&owner=*")).StatusCode);
        Assert.Equal(0, await DeletesAsync(member, "older_than=3600"));
        Assert.Equal(0, await DeletesAsync(member, "state=done"));
        Assert.Equal(1, await DeletesAsync(member, "all=true&dry_run=true"));
        Assert.StartsWith("Deleted 1 job", member.Run(laptop, "submit", "delete", "--all").Succeeds().Output);
        Assert.False(Directory.Exists(shared.FileOf(first, "")));
        Assert.Equal([second.Id, foreign.Id], (await member.ListAsync()).Concat(await other.ListAsync()).Select(job => job.Id));

        shared.Administer("token", "revoke", member.Name).Exits(0, "cancels their 1 job");
        second = (await admin.FollowAsync(second)).Job;
        Assert.Equal(JobState.Cancelled, second.State);
        Assert.Contains("access was revoked", second.Message);
        Assert.Equal(1, await DeletesAsync(admin, $"all=true&owner={member.Name}"));
    }

    [Fact]
    public async Task A_backup_of_a_running_host_can_be_served_and_a_cap_and_an_expiry_bound_its_disk()
    {
        static MultipartFormDataContent Large() => Sample.Quick($"{Sample.Case}\n#{new string(' ', 600 << 10)}");

        using var lab = new Lab("--max-disk", "1M").WithUnrulyLaw().Start();
        using var copy = new Lab().WithUnrulyLaw();
        var member = lab.AddMember();
        var done = await member.SolvesAsync(await member.SubmitAsync(Large()));
        Assert.Null(done.Expires);
        Assert.Equal("host-full", (await lab.AddMember().IsRefusedAsync(Large(), HttpStatusCode.InsufficientStorage)).Code);
        lab.Hold();
        var running = await member.SubmitAsync(Sample.Quick(Sample.That(Misdeed.WaitsWhileHeld), "set=load=2"));
        await Eventually.Holds(() => lab.Waiting.Count == 1);

        Assert.Contains("Copied 2 jobs", lab.Administer("backup", copy.Data).Succeeds().Output);

        const string Body = "results/result.vtu";
        Assert.Equal(File.ReadAllBytes(lab.FileOf(done, Body)), File.ReadAllBytes(copy.FileOf(done, Body)));
        var restored = new Member(copy.Start(), member.Name, member.Token);
        await restored.SolvesAsync(done);
        await restored.SolvesAsync(running, load: 2);
        Assert.Equal(JobState.Running, (await member.ShowAsync(running)).State);

        lab.Kill();
        lab.Start("--keep", "1s");
        await Eventually.Holds(() => !Directory.Exists(lab.FileOf(done, "")));
        Assert.Equal([running.Id], (await member.ListAsync()).Select(job => job.Id));
    }
}
