using System.Text.Json;
using Hemivar.Server.Running;
using Hemivar.Server.Storage;
using Microsoft.Data.Sqlite;
using Microsoft.Extensions.Logging;

namespace Hemivar.Server.Jobs;

/// <summary>Sees one job through: hands it to a runner, keeps its files within the owner's disk space, and records its end.</summary>
internal sealed class Executor(JobStore store, HostSettings settings, ILogger logger)
{
    private static readonly TimeSpan DiskInterval = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan StorageRetry = TimeSpan.FromSeconds(5);

    /// <summary>Pauses after the database or the disk failed, as when the disk is full.</summary>
    public static async Task WaitForStorageAsync(ILogger logger, Exception error, CancellationToken shutdown)
    {
        logger.StorageFailed(error.Message);
        await Task.Delay(StorageRetry, shutdown).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    public async Task ExecuteAsync(ActiveJob active)
    {
        logger.JobStarted(active.Job.Id, active.Job.Owner);
        if (await RunAsync(active) is not { } outcome)
        {
            return;
        }

        do
        {
            try
            {
                store.Finish(active.Job.Id, outcome, PluginsOf(active.Folder));
                var ending = outcome.Reason ?? $"exit code {outcome.ExitCode}";
                logger.JobEnded(active.Job.Id, active.Job.Owner, ending);
                return;
            }
            catch (Exception error) when (IsStorageFailure(error))
            {
                await WaitForStorageAsync(logger, error, active.Shutdown);
            }
        }
        while (!active.Shutdown.IsCancellationRequested);
    }

    private static bool IsStorageFailure(Exception error) => error is SqliteException or IOException or UnauthorizedAccessException;

    private static List<JobPlugin> PluginsOf(JobFolder folder) => !Directory.Exists(folder.PluginRecord) ? [] :
    [
        .. Directory.GetFiles(folder.PluginRecord, "*.json")
            .Select(file => JsonSerializer.Deserialize<JobPlugin>(File.ReadAllText(file), ApiJson.Options)!)
            .OrderBy(plugin => plugin.Name, StringComparer.Ordinal),
    ];

    /// <summary>The job's outcome, or null if the host shut down first.</summary>
    private async Task<Outcome?> RunAsync(ActiveJob active)
    {
        // A job that is with Slurm stays there, even if the host now runs without it.
        var withSlurm = active.Job.Handle is { } handle ? SlurmRunner.Owns(handle) : settings.UseSlurm;
        using var timer = new PeriodicTimer(DiskInterval);
        var watching = WatchDiskAsync(active, timer);
        try
        {
            var launch = settings.Solver.For(active.Job, active.Folder, settings.Limits);
            return await (withSlurm ? new SlurmRunner(active, launch, settings, logger).RunAsync() : new LocalRunner(active, launch, settings.Limits).RunAsync());
        }
        catch (OperationCanceledException) when (active.Shutdown.IsCancellationRequested)
        {
            return null;
        }
        catch (Exception error)
        {
            logger.JobBroke(error, active.Job.Id);
            return Outcome.Stopped(StopReason.HostError, $"The host could not run the job: {error.Message.TrimEnd('.')}. Tell the administrator.");
        }
        finally
        {
            timer.Dispose();
            await watching;
        }
    }

    private async Task WatchDiskAsync(ActiveJob active, PeriodicTimer timer)
    {
        do
        {
            try
            {
                store.RecordBytes(active.Job.Id, active.Folder.Bytes());
                if (store.BytesOf(active.Job.Owner) > settings.Limits.DiskBytesPerUser)
                {
                    active.Stop(Outcome.OutOfDisk(settings.Limits));
                }
            }
            catch (Exception error) when (IsStorageFailure(error))
            {
                logger.StorageFailed(error.Message);
            }
        }
        while (await timer.WaitForNextTickAsync());
    }
}
