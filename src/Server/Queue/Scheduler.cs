using System.Threading.Channels;
using Hemivar.Server.Jobs;
using Hemivar.Server.Running;
using Hemivar.Server.Storage;
using Microsoft.Extensions.Logging;

namespace Hemivar.Server.Queue;

/// <summary>
/// Starts waiting jobs as places come free. The next job is the oldest of the user who has the fewest running;
/// among equals, of the one whose last turn is longest ago. So a long queue of one user delays another by one job at most.
/// While the disk has no room, none starts.
/// </summary>
internal sealed class Scheduler(JobStore store, Executor executor, Disk disk, Limits limits, ILogger logger)
{
    private const string OutOfRoom =
        "It filled the host's disk, and goes on when there is more room. Delete old jobs, or cancel it.";

    /// <summary>How soon it sees what happens outside the host: room on the disk, or a member whose access is revoked.</summary>
    private static readonly TimeSpan LookInterval = TimeSpan.FromSeconds(1);

    private readonly Lock gate = new();
    private readonly Dictionary<string, (ActiveJob Job, Task Ended)> active = [];
    private readonly Dictionary<string, long> lastTurn = [];
    private readonly JobsOutOfRoom outOfRoom = new(disk);
    private readonly Channel<bool> wakeUps =
        Channel.CreateBounded<bool>(new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropWrite });

    private long turn;
    private string? diskTrouble;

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

    /// <summary>Set while the queue is held because the database fails, though the disk seems sound.</summary>
    public string? DatabaseTrouble { get; private set; }

    /// <summary>Serves the queue until the host shuts down, then waits until its jobs have let go.</summary>
    public async Task RunAsync(CancellationToken shutdown)
    {
        lock (gate)
        {
            // These were running when the host last stopped.
            store.Running().ForEach(job => Activate(job, shutdown));
        }

        using var timer = new Timer(_ => Wake(), null, LookInterval, LookInterval);
        while (!shutdown.IsCancellationRequested)
        {
            Look(shutdown);
            await ((Task)wakeUps.Reader.ReadAsync(shutdown).AsTask()).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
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
            if (active.TryGetValue(id, out var entry))
            {
                // First, so that the job stops even if the database cannot be written.
                entry.Job.Stop(Outcome.Cancelled);
                store.RequestCancel(id);
                return entry.Ended;
            }

            if (store.Find(id) is { State: JobState.Queued } job)
            {
                store.Finish(job, Outcome.Cancelled, []);
                outOfRoom.Remove(id);
            }

            return Task.CompletedTask;
        }
    }

    /// <summary>Adds what the database does not hold: how far a job has come, what it waits for, and when it expires.</summary>
    public Job WithProgress(Job job)
    {
        if (job.HasEnded)
        {
            return limits.KeepSeconds is { } keep ? job with { Expires = job.Finished?.AddSeconds(keep) } : job;
        }

        string? waiting;
        lock (gate)
        {
            waiting = job.State == JobState.Running
                ? active.GetValueOrDefault(job.Id).Job?.WaitingFor
                : diskTrouble ?? DatabaseTrouble ?? (outOfRoom.Contains(job.Id) ? OutOfRoom : null);
        }

        return waiting is not null ? job with { State = JobState.Queued, Progress = waiting }
            : job.State == JobState.Running ? job with { Progress = JobLog.LastProgress(store.FolderOf(job.Id)) }
            : job;
    }

    private void Look(CancellationToken shutdown)
    {
        try
        {
            diskTrouble = disk.Trouble();
            store.CancelRequests().ForEach(id => CancelAsync(id));
            if (diskTrouble is null)
            {
                FillPlaces(shutdown);
            }

            DatabaseTrouble = null;
        }
        catch (Exception error) when (Disk.IsFailure(error))
        {
            if (DatabaseTrouble is null)
            {
                logger.StorageFailed(error.Message);
            }

            DatabaseTrouble = "The host cannot use its database. The queue is held; tell the administrator.";
        }
    }

    private void FillPlaces(CancellationToken shutdown)
    {
        lock (gate)
        {
            // A job that has just gone back into the queue is still among the active ones.
            var passedOver = outOfRoom.StillWaiting().Concat(active.Keys);
            while (active.Count < limits.JobsAtOnce
                && store.FirstInLine(passedOver).OrderBy(Precedence).FirstOrDefault() is { } job)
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
        var id = running.Job.Id;
        Outcome? outcome = null;
        try
        {
            outcome = await executor.ExecuteAsync(running);
        }
        finally
        {
            lock (gate)
            {
                active.Remove(id);
                if (outcome != Outcome.WaitsForRoom)
                {
                    outOfRoom.Remove(id);
                }
                else if (running.IsCancelled)
                {
                    _ = CancelAsync(id);
                }
                else
                {
                    outOfRoom.Add(id);
                }
            }

            Wake();
        }
    }
}
