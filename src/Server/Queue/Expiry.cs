using Hemivar.Server.Jobs;
using Hemivar.Server.Storage;
using Microsoft.Extensions.Logging;

namespace Hemivar.Server.Queue;

/// <summary>Deletes the jobs that ended longer ago than the host keeps them.</summary>
internal static class Expiry
{
    /// <summary>Deleted between two looks at the shutdown.</summary>
    private const int JobsAtATime = 100;

    /// <summary>A job outlives its time by at most a tenth, or by an hour.</summary>
    private const double LateShare = 0.1;
    private const double LatestSeconds = 3600;

    public static async Task RunAsync(JobStore store, double keepSeconds, ILogger logger, CancellationToken shutdown)
    {
        var pause = TimeSpan.FromSeconds(Math.Min(LateShare * keepSeconds, LatestSeconds));
        while (!shutdown.IsCancellationRequested)
        {
            if (DeleteSome(store, keepSeconds, logger) < JobsAtATime)
            {
                await Task.Delay(pause, shutdown).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }
    }

    private static int DeleteSome(JobStore store, double keepSeconds, ILogger logger)
    {
        try
        {
            var deleted = store.DeleteEnded(new JobFilter(Owner: null, State: null, keepSeconds), most: JobsAtATime).Jobs;
            if (deleted > 0)
            {
                logger.JobsExpired(deleted);
            }

            return deleted;
        }
        catch (Exception error) when (Disk.IsFailure(error))
        {
            logger.StorageFailed(error.Message);
            return 0;
        }
    }
}
