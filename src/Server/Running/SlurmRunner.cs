using System.Diagnostics;
using System.Globalization;
using Hemivar.Cluster;
using Hemivar.Server.Jobs;
using Microsoft.Extensions.Logging;

namespace Hemivar.Server.Running;

/// <summary>Runs a job on Slurm, in its folder on the shared file system. It goes on while the host is down, and the next host follows it again.</summary>
internal sealed class SlurmRunner(ActiveJob active, Launch launch, HostSettings settings, ILogger logger)
{
    private const string HandlePrefix = "slurm:";

    private static readonly TimeSpan WatchInterval = TimeSpan.FromMilliseconds(200);
    private static readonly TimeSpan LongestPause = TimeSpan.FromSeconds(15);

    private readonly Slurm slurm = new();
    private readonly Stopwatch age = Stopwatch.StartNew();
    private readonly Stopwatch runTime = new();

    private string Name => $"hemivar-{active.Job.Id}";

    public static bool Owns(string handle) => handle.StartsWith(HandlePrefix, StringComparison.Ordinal);

    public async Task<Outcome> RunAsync()
    {
        active.WaitingFor = "Waiting for Slurm";
        var id = active.Job.Handle is { } handle ? long.Parse(handle[HandlePrefix.Length..], CultureInfo.InvariantCulture) : await SubmitOnceAsync();
        if (id is null)
        {
            return RecordedExit() ?? active.Verdict!;
        }

        while (true)
        {
            var task = await StateAsync(id.Value);
            if (task is null or { IsFinished: true })
            {
                return OutcomeOf(task);
            }

            active.WaitingFor = task.IsWaiting ? $"Waiting in Slurm's queue as job {id}{(task.Reason == "None" ? "" : $" ({task.Reason})")}" : null;
            (task.IsWaiting ? runTime.Reset : (Action)runTime.Start)();
            await PauseAsync(until: () => RecordedExit() is not null || MustStop());
            if (RecordedExit() is { } exit)
            {
                return exit;
            }

            if (MustStop())
            {
                await CancelAsync(id.Value);
                return active.Verdict!;
            }
        }
    }

    /// <summary>The job's number; null if it has already run, or was stopped before Slurm had it.</summary>
    private async Task<long?> SubmitOnceAsync()
    {
        // An sbatch may have got through although the host died, or Slurm's answer was lost.
        for (var mayExist = active.Job.State == JobState.Running; ; mayExist = true)
        {
            var known = mayExist ? await PatientlyAsync(() => slurm.FindAsync(Name)) : [];
            if (known.Count == 0 && (RecordedExit() ?? active.Verdict) is not null)
            {
                return null;
            }

            try
            {
                var id = known.Count > 0 ? known[0] : await slurm.SubmitAsync(Describe());
                active.RecordAttempt($"{HandlePrefix}{id}");
                return id;
            }
            catch (SlurmException error) when (IsPassing(error))
            {
                logger.SlurmSilent(active.Job.Id, error.Message);
                await Task.Delay(LongestPause, active.Shutdown);
            }
        }
    }

    private static bool IsPassing(SlurmException error) =>
        new[] { "Unable to contact", "timed out", "temporarily", "SubmitJob" }.Any(phrase => error.Message.Contains(phrase, StringComparison.OrdinalIgnoreCase));

    private SlurmJob Describe()
    {
        var script = $"""
            export {Shell.Join(launch.Environment.Select(variable => $"{variable.Key}={variable.Value}"))}
            {Shell.Join(launch.Command)} > {Shell.Quote(active.Folder.StandardOutput)}
            code=$?
            echo $code > {Shell.Quote(active.Folder.ExitCodeFile)}
            exit $code
            """;
        var (minutes, mebibytes) = (Math.Ceiling(settings.Limits.JobSeconds / 60), Math.Ceiling(settings.Limits.JobMemoryBytes / (double)(1 << 20)));
        return new SlurmJob(Name, script, launch.Folder)
        {
            Resources = new SlurmResources(settings.Partition, $"{minutes}", $"{mebibytes}M", launch.Threads),
            LogFile = active.Folder.StandardError,
        };
    }

    /// <summary>The outcome of a job that ended by itself. Of one that a signal ended, only Slurm knows why.</summary>
    private Outcome? RecordedExit() =>
        File.Exists(active.Folder.ExitCodeFile)
        && int.TryParse(File.ReadAllText(active.Folder.ExitCodeFile), CultureInfo.InvariantCulture, out var code)
        && Outcome.Exited(code) is { Reason: null } outcome ? outcome : null;

    private Outcome OutcomeOf(SlurmTask? task) => RecordedExit() ?? active.Verdict ?? task switch
    {
        null => Outcome.Stopped(StopReason.Killed, "The job ended without a result, and Slurm no longer knows why. Its log may say."),
        { State: "TIMEOUT" } => Outcome.OutOfTime(settings.Limits),
        { State: "OUT_OF_MEMORY" } => Outcome.OutOfMemory(settings.Limits),
        { KillReason: { } reason } => Outcome.Stopped(StopReason.Killed, $"The job did not finish. {reason}"),

        // The script did not reach its last lines, so the status is Slurm's and not the solver's.
        { ExitCode: <= 4 and not 0 } => Outcome.Stopped(StopReason.HostError, "Slurm could not run the job. Tell the administrator: the nodes must see the host's data folder."),
        _ => Outcome.Exited(task.ExitCode),
    };

    private bool MustStop()
    {
        // Slurm counts in whole minutes.
        if (runTime.Elapsed.TotalSeconds > settings.Limits.JobSeconds)
        {
            active.Stop(Outcome.OutOfTime(settings.Limits));
        }

        return active.Verdict is not null;
    }

    private async Task CancelAsync(long id)
    {
        await PatientlyAsync(async () =>
        {
            await slurm.CancelAsync(id);
            return true;
        });

        // Until its processes are gone they could still write into the job's folder.
        while (await StateAsync(id) is { IsFinished: false })
        {
            await Task.Delay(WatchInterval * 5, active.Shutdown);
        }
    }

    private async Task<SlurmTask?> StateAsync(long id) => (await PatientlyAsync(() => slurm.StatesAsync(id))).SingleOrDefault();

    /// <summary>The longer a job has taken, the less often Slurm's controller is asked about it.</summary>
    private async Task PauseAsync(Func<bool> until)
    {
        var end = age.Elapsed + TimeSpan.FromTicks(Math.Min(age.Elapsed.Ticks / 4, LongestPause.Ticks));
        do
        {
            await Task.Delay(WatchInterval, active.Shutdown);
        }
        while (age.Elapsed < end && !until());
    }

    /// <summary>A controller that does not answer has not lost the job, so ask until it does.</summary>
    private async Task<T> PatientlyAsync<T>(Func<Task<T>> ask)
    {
        while (true)
        {
            try
            {
                return await ask();
            }
            catch (SlurmException error)
            {
                logger.SlurmSilent(active.Job.Id, error.Message);
                await Task.Delay(LongestPause, active.Shutdown);
            }
        }
    }
}
