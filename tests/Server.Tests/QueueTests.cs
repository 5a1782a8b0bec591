namespace Hemivar.Server.Tests;

public sealed class QueueTests
{
    [Fact]
    public async Task Two_hundred_jobs_from_ten_users_at_once_all_finish_once_with_their_own_answers()
    {
        using var lab = new Lab("--jobs", "3", "--threads", "1").Start();
        var members = Enumerable.Range(0, 10).Select(_ => lab.AddMember()).ToList();

        var submitted = await Task.WhenAll(Enumerable.Range(1, 200).Select(async load =>
            (Load: load, Member: members[load % 10], Job: await members[load % 10].SubmitAsync(Sample.Quick(Sample.Case, $"set=load={load}")))));

        List<Job> ended = [];
        foreach (var (load, member, job) in submitted)
        {
            ended.Add(await member.SolvesAsync(job, load));
            Assert.Single((await member.FollowAsync(job)).Log.Split('\n'), "progress: reading the mesh");
        }

        Assert.Equal(200, ended.DistinctBy(job => job.Id).Count());
        Assert.All(ended, job => Assert.Equal(1, job.Attempts));
        Assert.Equal(200, (await lab.AddMember(admin: true).ListAsync("?state=done")).Count);
        Assert.Equal(3, ended.Max(job => ended.Count(other => other.Started <= job.Started && job.Started < other.Finished)));
        foreach (var member in members)
        {
            Assert.Equal(20, (await member.ListAsync()).Count(job => job.Owner == member.Name));
        }
    }
}
