using System.Text.Json;
using Hemivar.Cluster;
using Hemivar.Server.Jobs;
using Hemivar.Server.Laws;
using Hemivar.Server.Running;
using Hemivar.Server.Storage;
using Microsoft.Extensions.Logging;

namespace Hemivar.Server.Queue;

/// <summary>Sees one job through: hands it to a runner, keeps its files within their limits, and records its end.</summary>
internal sealed class Executor(JobStore store, OfferStore offers, Disk disk, HostSettings settings, ILogger logger)
{
    private static readonly TimeSpan DiskInterval = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan StorageRetry = TimeSpan.FromSeconds(2);

    private readonly Slurm slurm = new();

    /// <summary>The job's outcome once it is recorded, or null if the host shut down first.</summary>
    public async Task<Outcome?> ExecuteAsync(ActiveJob active)
    {
        var job = active.Job;
        logger.JobStarted(job.Id, job.Owner);
        if (await RunAsync(active) is not { } outcome)
        {
            return null;
        }

        do
        {
            try
            {
                Record(active, outcome);
                return outcome;
            }
            catch (Exception error) when (Disk.IsFailure(error))
            {
                active.WaitingFor = "Waiting for room on the host's disk";
                logger.StorageFailed(error.Message);
                await Task.Delay(StorageRetry, active.Shutdown).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }
        while (!active.Shutdown.IsCancellationRequested);
        return null;
    }

    private void Record(ActiveJob active, Outcome outcome)
    {
        var job = active.Job;
        if (outcome == Outcome.WaitsForRoom)
        {
            // If a trial fails too, the whole queue is held, and the next job is spared the same end.
            _ = disk.CanWrite();
            File.Delete(active.Folder.ExitCodeFile);
            store.Requeue(job.Id);
            logger.JobHeld(job.Id, job.Owner);
            return;
        }

        store.Finish(job, outcome, PluginsOf(active));
        var ending = outcome.Reason ?? $"exit code {outcome.ExitCode}";
        logger.JobEnded(job.Id, job.Owner, ending);
    }

    private List<JobPlugin> PluginsOf(ActiveJob active)
    {
        var folder = active.Folder.PluginRecord;
        var offered = active.Job.Offers.Select(offers.Find).OfType<Offer>().ToList();
        var plugins =
            from file in Directory.Exists(folder) ? Directory.GetFiles(folder, "*.json") : []
            let plugin = JsonSerializer.Deserialize<JobPlugin>(File.ReadAllText(file), ApiJson.Options)!
            let offer = offered.Find(offer => (offer.Name, offer.Hash) == (plugin.Name, plugin.Hash))
            select plugin with { Offer = offer?.Id, Author = offer?.Owner, Revision = offer?.Revision };
        return [.. plugins.OrderBy(plugin => plugin.Name, StringComparer.Ordinal)];
    }

    /// <summary>The job's outcome, or null if the host shut down first.</summary>
    private async Task<Outcome?> RunAsync(ActiveJob active)
    {
        using var timer = new PeriodicTimer(DiskInterval);
        var watching = WatchDiskAsync(active, timer);
        try
        {
            // A job that an earlier host left with Slurm has been writing its log since.
            var log = new FileInfo(active.Folder.StandardError);
            var logStart = log.Exists && !active.IsWithSlurm ? log.Length : 0;
            return Judge(active, await StartAsync(active), logStart);
        }
        catch (OperationCanceledException) when (active.Shutdown.IsCancellationRequested)
        {
            return null;
        }
        catch (Exception error) when (Disk.IsFull(error))
        {
            return active.Verdict ?? Outcome.WaitsForRoom;
        }
        catch (Exception error)
        {
            logger.JobBroke(error, active.Job.Id);
            var cause = error.Message.TrimEnd('.');
            return Outcome.Stopped(StopReason.HostError, $"The host could not run the job: {cause}. Tell the administrator.");
        }
        finally
        {
            timer.Dispose();
            await watching;
        }
    }

    private Task<Outcome> StartAsync(ActiveJob active)
    {
        var (job, folder) = (active.Job, active.Folder);
        if (!active.IsWithSlurm)
        {
            offers.WriteTo(folder.Laws, offers.StillAllowed(job.Offers, job.Owner));
        }

        // A job that is with Slurm stays there, even if the host now runs without it.
        var launch = Launch.Of(settings.Solver, job, folder, settings.Limits);
        return active.IsWithSlurm || (job.Handle is null && settings.UseSlurm)
            ? new SlurmRunner(active, launch, slurm, settings, logger).RunAsync()
            : new LocalRunner(active, launch, settings.Limits).RunAsync();
    }

    /// <summary>A full disk is no fault of the job's, and a success without its files is none.</summary>
    private Outcome Judge(ActiveJob active, Outcome outcome, long logStart)
    {
        if (Outcome.LeavesResults(outcome.ExitCode))
        {
            return new JobResults(active.Job, active.Folder).Missing(outcome.ExitCode) is { } missing
                ? Outcome.Stopped(StopReason.HostError, $"The job ended, but of its results {missing}. Tell the administrator.")
                : outcome;
        }

        // The solver removes a file that it could not finish, so there may be room again. Its error then names the file.
        var mayBeDisk = outcome is { State: JobState.Failed, Reason: null or StopReason.Killed or StopReason.HostError };
        return mayBeDisk && (JobLog.LastLines(active.Folder, logStart).Exists(BlamesDisk) || !disk.CanWrite())
            ? Outcome.WaitsForRoom
            : outcome;

        bool BlamesDisk(string line) => Disk.SaysFull(line) && line.Contains(active.Job.Id, StringComparison.Ordinal);
    }

    private async Task WatchDiskAsync(ActiveJob active, PeriodicTimer timer)
    {
        var limits = settings.Limits;
        do
        {
            try
            {
                var bytes = active.Folder.Bytes();
                store.RecordBytes(active.Job.Id, bytes);
                var verdict = store.BytesOf(active.Job.Owner) > limits.DiskBytesPerUser ? Outcome.OutOfDisk(limits)
                    : bytes > limits.DiskBytes ? Outcome.LargerThanHost(limits.DiskBytes.Value)
                    : disk.IsOverCap ? Outcome.WaitsForRoom
                    : null;
                if (verdict is not null)
                {
                    active.Stop(verdict);
                }
            }
            catch (Exception error) when (Disk.IsFailure(error))
            {
                logger.StorageFailed(error.Message);
            }
        }
        while (await timer.WaitForNextTickAsync());
    }
}
