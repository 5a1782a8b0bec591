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
}
