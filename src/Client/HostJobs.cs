using Hemivar.Messages;
using Hemivar.Server;
using Hemivar.Server.Api;
using Hemivar.Server.Jobs;

namespace Hemivar.Client;

/// <summary>Lists, cancels and deletes jobs on the host.</summary>
public sealed class HostJobs(LabAccess access, Surroundings surroundings)
{
    private readonly Terminal terminal = surroundings.Terminal;
    private readonly CancellationToken cancellation = surroundings.Cancellation;

    public async Task ListAsync(string? state, string? owner, int limit)
    {
        using var client = new LabClient(access);
        var route = LabClient.WithQuery("jobs", ("state", state), ("owner", owner), ("limit", limit + 1));
        var jobs = await client.AskAsync<List<Job>>(HttpMethod.Get, route, cancellation);
        HostListings.Show(terminal, [.. jobs.Take(limit)]);
        if (jobs.Count > limit)
        {
            terminal.Note("There are older jobs. A larger --limit shows them.");
        }

        if ((await client.AskAsync<HostStatus>(HttpMethod.Get, "status", cancellation)).Trouble is { } trouble)
        {
            terminal.Warn(trouble);
        }
    }

    public async Task ShowUsageAsync()
    {
        using var client = new LabClient(access);
        HostListings.Show(terminal, await client.AskAsync<List<Usage>>(HttpMethod.Get, "usage", cancellation));
    }

    public async Task CancelAsync(IEnumerable<string> ids)
    {
        using var client = new LabClient(access);
        var jobs = await FindAsync(client, ids);
        HostListings.Show(terminal, await Task.WhenAll(jobs.Select(job => client.CancelAsync(job.Id))));
    }

    public async Task DeleteAsync(IEnumerable<string> ids)
    {
        using var client = new LabClient(access);
        var jobs = await FindAsync(client, ids);
        if (jobs.Find(job => !job.HasEnded) is { } unfinished)
        {
            throw new InputException(
                $"Job {unfinished.Id} has not ended, so nothing was deleted.", $"First: hemivar submit cancel {unfinished.Id}");
        }

        foreach (var job in jobs)
        {
            await client.DeleteAsync(job.Id, cancellation);
        }

        Report(new(jobs.Count, jobs.Sum(job => job.Bytes)), dryRun: false);
    }

    public async Task DeleteEndedAsync(string? state, double? olderThanSeconds, string? owner, bool dryRun)
    {
        using var client = new LabClient(access);
        var route = LabClient.WithQuery(
            "jobs", ("state", state), ("older_than", olderThanSeconds), ("owner", owner), ("all", true), ("dry_run", dryRun));
        Report(await client.AskAsync<Deletion>(HttpMethod.Delete, route, cancellation), dryRun);
    }

    /// <summary>All are found before any is touched, so that a mistyped id changes nothing.</summary>
    private async Task<List<Job>> FindAsync(LabClient client, IEnumerable<string> ids)
    {
        List<Job> jobs = [];
        foreach (var id in ids.Distinct())
        {
            jobs.Add(await client.FindAsync(id, cancellation));
        }

        return jobs;
    }

    private void Report(Deletion deletion, bool dryRun)
    {
        var verb = dryRun ? "Would delete" : "Deleted";
        terminal.Line($"{verb} {Spelling.Counted(deletion.Jobs, "job")}, {Quantities.Size(deletion.Bytes)}.");
        terminal.Document(HostListings.Document(dryRun ? "would_delete" : "deleted", deletion));
    }
}
