using System.Text.Json.Nodes;

namespace Hemivar.Server.Tests;

public sealed class QueueTests
{
    private const int Solves = 20;

    /// <summary>
    /// Every job is a process with an answer of its own. Job n solves for the load n, or, as that is three times
    /// as costly, has a case with a mistake on line n.
    /// </summary>
    [Fact]
    public async Task Two_hundred_jobs_from_ten_users_at_once_all_finish_once_with_their_own_answers()
    {
        static MultipartFormDataContent Form(int number) =>
            number <= Solves ? Sample.Quick(Sample.Case, $"set=load={number}") : Sample.Quick(new string('\n', number - 1) + "no case");

        using var lab = new Lab("--jobs", "3", "--threads", "1").Start();
        var members = Enumerable.Range(0, 10).Select(_ => lab.AddMember()).ToList();

        var submitted = await Task.WhenAll(Enumerable.Range(1, 200).Select(async number =>
            (Number: number, Member: members[number % 10], Job: await members[number % 10].SubmitAsync(Form(number)))));

        foreach (var (number, member, job) in submitted)
        {
            var log = (await member.FollowAsync(job)).Log.Split('\n');
            if (number <= Solves)
            {
                await member.SolvesAsync(job, load: number);
                Assert.Single(log, "progress: reading the mesh");
            }
            else
            {
                Assert.Equal(number, (int)(await member.GetAsync<JsonNode>($"jobs/{job.Id}/output"))["errors"][0]["line"]);
                Assert.Single(log, line => line.Contains("error: ", StringComparison.Ordinal));
            }
        }

        var ended = await lab.AddMember(admin: true).ListAsync();
        Assert.Equal(submitted.Select(entry => (entry.Job.Id, entry.Member.Name, entry.Number <= Solves ? 0 : 2, 1)).Order(), ended.Select(job => (job.Id, job.Owner, job.ExitCode.Value, job.Attempts)).Order());
        Assert.InRange(ended.Max(job => ended.Count(other => other.Started <= job.Started && job.Started < other.Finished)), 2, 3);
    }
}
