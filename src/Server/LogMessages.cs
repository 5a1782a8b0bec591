using Microsoft.Extensions.Logging;

namespace Hemivar.Server;

/// <summary>What the host tells its administrator.</summary>
internal static partial class LogMessages
{
    [LoggerMessage(1, LogLevel.Information, "Job {Id} of {Owner} starts.")]
    public static partial void JobStarted(this ILogger logger, string id, string owner);

    [LoggerMessage(2, LogLevel.Information, "Job {Id} of {Owner} ended: {Ending}.")]
    public static partial void JobEnded(this ILogger logger, string id, string owner, string ending);

    [LoggerMessage(3, LogLevel.Error, "Job {Id} could not be run.")]
    public static partial void JobBroke(this ILogger logger, Exception error, string id);

    [LoggerMessage(4, LogLevel.Error, "The data folder cannot be used: {Cause} Is the disk full? The host keeps trying.")]
    public static partial void StorageFailed(this ILogger logger, string cause);

    [LoggerMessage(5, LogLevel.Error, "{Method} {Path} failed.")]
    public static partial void RequestFailed(this ILogger logger, Exception error, string method, string path);

    [LoggerMessage(6, LogLevel.Warning, "Job {Id} waits until Slurm answers again: {Cause}")]
    public static partial void SlurmSilent(this ILogger logger, string id, string cause);

    [LoggerMessage(7, LogLevel.Warning, "While listing the laws: {Warnings}")]
    public static partial void LawsWarned(this ILogger logger, string warnings);

    [LoggerMessage(8, LogLevel.Error, "{Trouble}")]
    public static partial void QueueHeld(this ILogger logger, string trouble);

    [LoggerMessage(9, LogLevel.Information, "There is room on the disk again, and the queue goes on.")]
    public static partial void QueueResumed(this ILogger logger);

    [LoggerMessage(10, LogLevel.Warning, "Job {Id} of {Owner} ran out of disk space, and waits until there is more.")]
    public static partial void JobHeld(this ILogger logger, string id, string owner);

    [LoggerMessage(11, LogLevel.Information, "{Count} jobs have expired and are deleted.")]
    public static partial void JobsExpired(this ILogger logger, int count);

    [LoggerMessage(12, LogLevel.Information, "Offer {Offer}, {Name} of {Owner} with SHA-256 {Hash}: {Change} by {User}.")]
    public static partial void OfferChanged(
        this ILogger logger, long offer, string name, string owner, string hash, string change, string user);

    [LoggerMessage(13, LogLevel.Warning, "Slurm's nodes declare no memory, so jobs ask for none. Only their heap is limited.")]
    public static partial void MemoryOmitted(this ILogger logger);

    [LoggerMessage(14, LogLevel.Warning, "{Folder} held no database, so the host starts with a new one: no tokens and no jobs.")]
    public static partial void DatabaseCreated(this ILogger logger, string folder);

    [LoggerMessage(15, LogLevel.Warning, "Slurm does not answer, so jobs will wait until it does: {Cause}")]
    public static partial void SlurmDown(this ILogger logger, string cause);
}
