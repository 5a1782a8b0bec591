using System.Diagnostics;
using System.Net.Http.Json;
using System.Text.Json.Nodes;

namespace Hemivar.Server.Tests.Harness;

/// <summary>A user of a <see cref="Lab"/>, with a token of their own.</summary>
internal sealed class Member(Lab lab, string name, string token)
{
    private static readonly SocketsHttpHandler Connections = new() { UseProxy = false };

    public string Name => name;

    public string Token => token;

    public HttpClient Http => new(Connections, disposeHandler: false)
    {
        BaseAddress = new Uri($"{lab.Url}/api/"),
        DefaultRequestHeaders = { Authorization = new("Bearer", token) },
    };

    public async Task<T> GetAsync<T>(string route) => await ReadAsync<T>(await Http.GetAsync(route), HttpStatusCode.OK);

    public async Task<Job> SubmitAsync(HttpContent form) => await ReadAsync<Job>(await Http.PostAsync("jobs", form), HttpStatusCode.Created);

    public async Task<Job> CancelAsync(Job job) => await ReadAsync<Job>(await Http.PostAsync($"jobs/{job.Id}/cancel", null), HttpStatusCode.OK);

    public Task<Job> ShowAsync(Job job) => GetAsync<Job>($"jobs/{job.Id}");

    public Task<List<Job>> ListAsync(string query = "") => GetAsync<List<Job>>($"jobs{query}");

    public async Task<Job> RunAsync(HttpContent form) => (await FollowAsync(await SubmitAsync(form))).Job;

    /// <summary>Waits for the job's end, and returns it with its whole log.</summary>
    public async Task<(Job Job, string Log)> FollowAsync(Job job)
    {
        var clock = Stopwatch.StartNew();
        var log = new JobLog(job, [], 0, Complete: false);
        List<string> lines = [];
        while (!log.Complete)
        {
            Assert.True(clock.Elapsed < Eventually.Deadline, $"The job never ended: {log.Job}");
            log = await GetAsync<JobLog>($"jobs/{job.Id}/log?from={log.Next}&wait=10");
            lines.AddRange(log.Lines);
        }

        return (log.Job, string.Join('\n', lines));
    }

    /// <summary>Waits for a solve of the <see cref="Sample"/>, and asserts that it has the right answer for its load.</summary>
    public async Task<Job> SolvesAsync(Job submitted, double load = 1)
    {
        var (job, log) = await FollowAsync(submitted);
        Assert.True(job is { State: JobState.Done, ExitCode: 0 }, $"{job}\n{log}");
        var summary = await GetAsync<JsonNode>($"jobs/{job.Id}/files/summary.json");
        Assert.Equal(load, (double)summary["contact"][0]["force"][1], 1e-8 * load);
        return job;
    }

    public async Task<Refusal> IsRefusedAsync(HttpContent form, HttpStatusCode status) =>
        await ReadAsync<Refusal>(await Http.SendAsync(new(HttpMethod.Post, "jobs") { Content = form, Headers = { ExpectContinue = true } }), status);

    /// <summary>How to run hemivar in a folder as this member, with the host and the token in the environment.</summary>
    public ProcessStartInfo Command(ScratchFolder folder, params string[] arguments)
    {
        var start = Executable.StartInfo(arguments);
        start.WorkingDirectory = folder.Root;
        (start.Environment["HEMIVAR_SERVER"], start.Environment["HEMIVAR_TOKEN"]) = (lab.Url, token);
        return start;
    }

    public CommandResult Run(ScratchFolder folder, params string[] arguments) => CommandResult.Of(Command(folder, arguments));

    public static async Task<T> ReadAsync<T>(HttpResponseMessage response, HttpStatusCode status)
    {
        Assert.True(response.StatusCode == status, $"{response.RequestMessage.RequestUri}: {response.StatusCode}, not {status}: {await response.Content.ReadAsStringAsync()}");
        return await response.Content.ReadFromJsonAsync<T>(ApiJson.Options);
    }
}
