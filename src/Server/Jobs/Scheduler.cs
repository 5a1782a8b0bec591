using System.Threading.Channels;
using Hemivar.Server.Storage;
using Microsoft.Data.Sqlite;
using Microsoft.Extensions.Logging;

namespace Hemivar.Server.Jobs;

/// <summary>
/// Starts waiting jobs as places come free. The next job is the oldest of the user who has the fewest running;
/// among equals, of the one whose last turn is longest ago. So a long queue of one user delays another by one job at most.
/// </summary>
internal sealed class Scheduler(JobStore store, Executor executor, Limits limits, ILogger logger)
{
    private readonly Lock gate = new();
    private readonly Dictionary<string, (ActiveJob Job, Task Ended)> active = [];
    private readonly Dictionary<string, long> lastTurn = [];
    private readonly Channel<bool> wakeUps = Channel.CreateBounded<bool>(new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropWrite });
    private long turn;

    public int Running
    {
        get
        {
            lock (gate)
            {
                return active.Count;
            }
        }
    }

    /// <summary>Serves the queue until the host shuts down, then waits until its jobs have let go.</summary>
    public async Task RunAsync(CancellationToken shutdown)
    {
        lock (gate)
        {
            // These were running when the host last stopped.
            store.Running().ForEach(job => Activate(job, shutdown));
        }

        while (!shutdown.IsCancellationRequested)
        {
            try
            {
                FillPlaces(shutdown);
                await ((Task)wakeUps.Reader.ReadAsync(shutdown).AsTask()).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
            catch (SqliteException error)
            {
                await Executor.WaitForStorageAsync(logger, error, shutdown);
            }
        }

        Task[] ending;
        lock (gate)
        {
            ending = [.. active.Values.Select(entry => entry.Ended)];
        }

        await Task.WhenAll(ending);
    }

    public void Wake() => wakeUps.Writer.TryWrite(true);

    /// <summary>Completes when the job has ended. A job that had ended already stays as it is.</summary>
    public Task CancelAsync(string id)
    {
        lock (gate)
        {
            store.RequestCancel(id);
            if (active.TryGetValue(id, out var entry))
            {
                entry.Job.Stop(Outcome.Cancelled);
                return entry.Ended;
            }

            if (store.Find(id) is { State: JobState.Queued })
            {
                store.Finish(id, Outcome.Cancelled, []);
            }

            return Task.CompletedTask;
        }
    }

    /// <summary>Adds what the database does not hold: how far a running job has come.</summary>
    public Job WithProgress(Job job)
    {
        if (job.State != JobState.Running)
        {
            return job;
        }

        string? waiting;
        lock (gate)
        {
            waiting = active.GetValueOrDefault(job.Id).Job?.WaitingFor;
        }

        return waiting is null
            ? job with { Progress = JobLog.LastProgress(store.FolderOf(job.Id)) }
            : job with { State = JobState.Queued, Progress = waiting };
    }

    private void FillPlaces(CancellationToken shutdown)
    {
        lock (gate)
        {
            while (active.Count < limits.JobsAtOnce && store.FirstInLine().OrderBy(Precedence).FirstOrDefault() is { } job)
            {
                store.Start(job.Id);
                Activate(job, shutdown);
            }
        }
    }

    private (int Running, long LastTurn) Precedence(Job job) =>
        (active.Values.Count(entry => entry.Job.Job.Owner == job.Owner), lastTurn.GetValueOrDefault(job.Owner));

    private void Activate(Job job, CancellationToken shutdown)
    {
        var running = new ActiveJob(job, store, shutdown);
        lastTurn[job.Owner] = ++turn;
        active[job.Id] = (running, Task.Run(() => ExecuteAsync(running), CancellationToken.None));
    }

    private async Task ExecuteAsync(ActiveJob running)
    {
        try
        {
            await executor.ExecuteAsync(running);
        }
        finally
        {
            lock (gate)
            {
                active.Remove(running.Job.Id);
            }

            Wake();
        }
    }
}
