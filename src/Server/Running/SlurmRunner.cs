using System.Diagnostics;
using System.Globalization;
using Hemivar.Cluster;
using Hemivar.Server.Jobs;
using Microsoft.Data.Sqlite;
using Microsoft.Extensions.Logging;

namespace Hemivar.Server.Running;

/// <summary>
/// Runs a job on Slurm, in its folder on the shared file system. It goes on while the host is down, and the next host follows it
/// again. Only the exit code that the job's own script leaves in the folder can make it a success.
/// </summary>
internal sealed class SlurmRunner(ActiveJob active, Launch launch, Slurm slurm, HostSettings settings, ILogger logger)
{
    private const string HandlePrefix = "slurm:";
    private const string SharedFolderRemedy = "Tell the administrator: the nodes must see the host's data folder.";

    private static readonly TimeSpan WatchInterval = TimeSpan.FromMilliseconds(200);

    private readonly PatientSlurm patient =
        new(slurm, TimeSpan.MaxValue, error => logger.SlurmSilent(active.Job.Id, error.Message));
    private readonly Stopwatch age = Stopwatch.StartNew();

    /// <summary>Each attempt has a name of its own, since Slurm may still remember the one before.</summary>
    private string Name => $"hemivar-{active.Job.Id}{(active.Job.Attempts == 0 ? "" : $"-{active.Job.Attempts + 1}")}";

    public static bool Owns(string handle) => handle.StartsWith(HandlePrefix, StringComparison.Ordinal);

    public async Task<Outcome> RunAsync()
    {
        active.WaitingFor = "Waiting for Slurm";
        var id = active.Job.Handle is { } handle ? SlurmId.Read(handle[HandlePrefix.Length..]) : await SubmitOnceAsync();
        var outcome = id is null ? RecordedExit() ?? active.Verdict! : await FollowAsync(id.Value);

        // The file with the exit code may show before the results do.
        active.WaitingFor = null;
        await PauseAsync(Slurm.FileDelay, until: AreResultsWhole);
        return outcome;

        bool AreResultsWhole() => new JobResults(active.Job, active.Folder).Missing(outcome.ExitCode) is null;
    }

    /// <summary>The job; null if it has already run, or was stopped before Slurm had it.</summary>
    private async Task<SlurmId?> SubmitOnceAsync()
    {
        // An sbatch may have got through although the host died.
        var mayExist = active.Job.State == JobState.Running;
        var known = mayExist ? await patient.AskAsync(cluster => cluster.FindAsync(Name), active.Shutdown) : [];
        var id = known is [var first, ..] ? first : (SlurmId?)null;
        while (id is null && (RecordedExit() ?? active.Verdict) is null)
        {
            try
            {
                var omittedMemory = slurm.OmitsMemory;
                id = await patient.SubmitAsync(Describe(), [], active.Shutdown);
                if (slurm.OmitsMemory != omittedMemory)
                {
                    logger.MemoryOmitted();
                }
            }
            catch (SlurmException error) when (error.Fault == SlurmFault.QueueFull)
            {
                active.WaitingFor = "Waiting until Slurm takes more jobs of the host";
                await PauseAsync(PatientSlurm.PauseAfter(age.Elapsed), until: () => active.Verdict is not null);
            }
        }

        // Slurm runs it from now on, so a database that cannot be written must not send it back into the queue.
        while (id is not null && !TryRecord(id.Value))
        {
            await Task.Delay(PatientSlurm.PauseAfter(age.Elapsed), active.Shutdown);
        }

        return id;
    }

    private bool TryRecord(SlurmId id)
    {
        try
        {
            active.RecordAttempt($"{HandlePrefix}{id}");
            return true;
        }
        catch (SqliteException error)
        {
            logger.StorageFailed(error.Message);
            return false;
        }
    }

    private SlurmJob Describe()
    {
        // The shell outlives Slurm's SIGTERM, or a cluster that tracks jobs by parentage would lose sight of the solver.
        var script = $"""
            trap : TERM
            export {Shell.Join(launch.Environment.Select(variable => $"{variable.Key}={variable.Value}"))}
            {Shell.Join(launch.Command)} > {Shell.Quote(active.Folder.StandardOutput)}
            code=$?
            echo $code > {Shell.Quote(active.Folder.ExitCodeFile)}
            exit $code
            """;
        var (time, memory) = (Amounts.SlurmTime(settings.Limits.JobSeconds), Amounts.SlurmMemory(settings.Limits.JobMemoryBytes));
        return new SlurmJob(Name, script, launch.Folder)
        {
            Resources = new SlurmResources(settings.Partition, time, memory, launch.Threads),
            LogFile = active.Folder.StandardError,
        };
    }

    private async Task<Outcome> FollowAsync(SlurmId id)
    {
        Stopwatch? sinceStart = null;
        while (true)
        {
            var (isAnswered, task) = await StateAsync(id);
            if (isAnswered && task is null or { IsFinished: true })
            {
                return await OutcomeOfAsync(task);
            }

            if (task is not null)
            {
                active.WaitingFor = WaitOf(task);
                sinceStart = task.IsWaiting ? null : sinceStart ?? Stopwatch.StartNew();
            }

            await PauseAsync(PatientSlurm.PauseAfter(age.Elapsed), until: () => (RecordedExit() ?? active.Verdict) is not null);
            if (RecordedExit() is { } exit)
            {
                return exit;
            }

            // Slurm's own limit is in whole minutes. Its count decides here too, as it leaves out the time in suspension.
            var limit = settings.Limits.JobSeconds;
            if (sinceStart?.Elapsed.TotalSeconds > limit && await TryAsync(() => slurm.SecondsUsedAsync(id)) >= limit)
            {
                active.Stop(Outcome.OutOfTime(settings.Limits));
            }

            if (active.Verdict is { } verdict && await CancelAsync(id))
            {
                return verdict;
            }
        }
    }

    private static string? WaitOf(SlurmTask task) => task switch
    {
        { IsWaiting: true, Reason: "None" } => $"Waiting in Slurm's queue as job {task.JobId.Number}",
        { IsWaiting: true } => $"Waiting in Slurm's queue as job {task.JobId.Number} ({task.Reason})",
        { IsSuspended: true } => $"Suspended by Slurm as job {task.JobId.Number}",
        _ => null,
    };

    /// <summary>The outcome of a job that ended by itself. Of one that a signal ended, only Slurm knows why.</summary>
    private Outcome? RecordedExit()
    {
        // Listing the folder makes a network file system look again.
        var file = active.Folder.ExitCodeFile;
        var text = Directory.GetFiles(active.Folder.Root).Contains(file) ? File.ReadAllText(file) : "";
        var outcome = int.TryParse(text, CultureInfo.InvariantCulture, out var code) ? Outcome.Exited(code) : null;
        return outcome?.Reason is null ? outcome : null;
    }

    /// <summary>The outcome of a job that Slurm has finished with, or (for null) has forgotten.</summary>
    private async Task<Outcome> OutcomeOfAsync(SlurmTask? task)
    {
        var ending = task switch
        {
            { State: "TIMEOUT" } => Outcome.OutOfTime(settings.Limits),
            { State: "OUT_OF_MEMORY" } => Outcome.OutOfMemory(settings.Limits),
            { KillReason: { } reason } => Outcome.Stopped(StopReason.Killed, $"The job did not finish. {reason}"),
            { ExitCode: { } code } when Outcome.Exited(code) is { Reason: not null } crash => crash,
            _ => null,
        };
        if (ending is null)
        {
            // The script may have reached its end, and its files may not show here yet.
            await PauseAsync(Slurm.FileDelay, until: () => active.Verdict is not null || HasExitCodeFile());
        }

        return RecordedExit() ?? active.Verdict ?? ending ?? (task is null || HasExitCodeFile()
            ? Outcome.Stopped(StopReason.Killed, "The job ended without a result, and Slurm does not say why. Its log may.")
            : Outcome.Stopped(StopReason.HostError, $"The job ended on Slurm and left no files. {SharedFolderRemedy}"));

        bool HasExitCodeFile() =>
            RecordedExit() is not null || new FileInfo(active.Folder.ExitCodeFile) is { Exists: true, Length: > 0 };
    }

    /// <summary>False if Slurm did not take the request.</summary>
    private async Task<bool> CancelAsync(SlurmId id)
    {
        var isTaken = await TryAsync(async () =>
        {
            await slurm.CancelAsync(id);
            return true;
        });

        // Until its processes are gone they could still write into the job's folder.
        for (var clock = Stopwatch.StartNew(); isTaken && (await StateAsync(id)).Task is { IsFinished: false };)
        {
            await Task.Delay(PatientSlurm.PauseAfter(clock.Elapsed), active.Shutdown);
        }

        await Task.Delay(isTaken ? TimeSpan.Zero : PatientSlurm.PauseAfter(age.Elapsed), active.Shutdown);
        return isTaken;
    }

    private async Task<(bool IsAnswered, SlurmTask? Task)> StateAsync(SlurmId id) =>
        await TryAsync(() => slurm.StatesAsync(id)) is { } tasks ? (true, tasks.Count > 0 ? tasks[0] : null) : (false, null);

    private async Task PauseAsync(TimeSpan longest, Func<bool> until)
    {
        for (var clock = Stopwatch.StartNew(); clock.Elapsed < longest && !until();)
        {
            await Task.Delay(WatchInterval, active.Shutdown);
        }
    }

    /// <summary>A controller that does not answer, or not legibly, has not lost the job. It is asked again next time.</summary>
    private async Task<T?> TryAsync<T>(Func<Task<T>> ask)
    {
        try
        {
            return await ask();
        }
        catch (SlurmException error)
        {
            logger.SlurmSilent(active.Job.Id, error.Message);
            return default;
        }
    }
}
