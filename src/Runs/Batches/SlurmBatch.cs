using System.Diagnostics;
using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using Hemivar.Cluster;
using Hemivar.Messages;

namespace Hemivar.Runs.Batches;

/// <summary>
/// Runs the commands as Slurm job arrays on a shared file system. Each task leaves its exit code in its folder, because a
/// cluster without accounting forgets a task soon after it ends.
/// </summary>
/// <param name="surroundings">The parent command.</param>
/// <param name="slurm">The cluster.</param>
/// <param name="resources">What each task asks for.</param>
/// <param name="jobs">How many tasks of an array may run at once, or null for any number.</param>
public sealed class SlurmBatch(Surroundings surroundings, Slurm slurm, SlurmResources resources, int? jobs) : Batch(surroundings)
{
    private const int MostTasksPerScript = 1000;

    /// <summary>How long a network file system may take to show a file that a node wrote.</summary>
    private static readonly TimeSpan FileDelay = TimeSpan.FromSeconds(60);

    /// <summary>How long Slurm may fail to answer, as while its controller restarts.</summary>
    private static readonly TimeSpan LongestSilence = TimeSpan.FromMinutes(15);

    protected override async Task RunAsync(
        IReadOnlyList<ChildCommand> commands, Action<int, ChildOutcome> onFinished, CancellationToken cancellation)
    {
        // The name follows the folder, so it also finds the tasks of an earlier run that was killed before it could cancel them.
        var parent = Path.GetDirectoryName(Path.GetFullPath(commands[0].Folder))!;
        var name = "hemivar-" + Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(parent)))[..10];
        try
        {
            var size = Math.Clamp(await slurm.LargestArrayAsync(), 1, MostTasksPerScript);
            foreach (var earlier in await CancelAllAsync(name))
            {
                await WatchAsync(earlier, tasks => tasks.All(task => task.IsFinished), cancellation);
            }

            // One array at a time stays within the cluster's limit on queued jobs, and within --jobs.
            for (var first = 0; first < commands.Count; first += size)
            {
                cancellation.ThrowIfCancellationRequested();
                await RunArrayAsync(name, commands, first, Math.Min(size, commands.Count - first), onFinished, cancellation);
            }
        }
        catch (Exception exception)
        {
            await AbandonAsync(name, announce: exception is not SlurmException);
            cancellation.ThrowIfCancellationRequested();
            if (exception is SlurmException)
            {
                var remedy = exception.InnerException is null
                    ? "Check --partition, --time and --memory against 'sinfo'"
                    : "Run this on a login node";
                throw new InputException(exception.Message, $"{remedy}, or leave out --slurm to run here.");
            }

            throw;
        }
    }

    private static string ExitFileOf(ChildCommand command) => Path.GetFullPath(Path.Combine(command.Folder, "exit-code"));

    private async Task RunArrayAsync(
        string name, IReadOnlyList<ChildCommand> commands, int first, int count, Action<int, ChildOutcome> onFinished,
        CancellationToken cancellation)
    {
        // The shell outlives Slurm's SIGTERM, or a cluster that tracks tasks by parentage would lose sight of the solver.
        var script = new StringBuilder("trap : TERM\ncase $SLURM_ARRAY_TASK_ID in\n");
        for (var index = 0; index < count; index++)
        {
            var command = commands[first + index];
            Directory.CreateDirectory(command.Folder);
            File.Delete(ExitFileOf(command));
            File.Delete(command.LogFile);
            script.Append(index).Append(") log=").Append(Shell.Quote(command.LogFile)).Append(" note=")
                .Append(Shell.Quote(ExitFileOf(command)))
                .Append("; set -- ").Append(Shell.Join(CommandLineOf(command))).Append(";;\n");
        }

        var threads = resources.Threads?.ToString(CultureInfo.InvariantCulture) ?? "${SLURM_CPUS_ON_NODE:-1}";
        script.Append(CultureInfo.InvariantCulture, $"""
            esac
            "$@" --threads {threads} >"$log" 2>&1
            code=$?
            echo $code >"$note"
            exit $code
            """);
        var job = new SlurmJob(name, script.ToString(), Environment.CurrentDirectory)
        {
            Resources = resources,
            ArraySize = count,
            MostAtOnce = jobs,
        };
        var id = await slurm.SubmitAsync(job);
        Surroundings.Terminal.Note($"Slurm job array {id} has {count} of the {commands.Count} runs.");

        var open = Enumerable.Range(0, count).ToDictionary(index => index, _ => new Stopwatch());
        await WatchAsync(id, Collect, cancellation);

        bool Collect(IReadOnlyList<SlurmTask> tasks)
        {
            var byIndex = tasks.ToLookup(task => task.Index);
            foreach (var (index, sinceEnd) in open.ToList())
            {
                if (OutcomeOf(commands[first + index], byIndex[index].FirstOrDefault(), sinceEnd) is { } outcome)
                {
                    open.Remove(index);
                    onFinished(first + index, outcome);
                }
            }

            var waiting = tasks.Where(task => task.IsWaiting).ToList();
            var reason = waiting.Find(task => task.Reason != "None")?.Reason;
            if (reason is "PartitionTimeLimit" or "PartitionConfig" or "PartitionDown" or "PartitionInactive" or "BadConstraints")
            {
                Surroundings.Terminal.Warn($"Slurm holds the runs back ({reason}), and may do so for ever. Ctrl-C cancels them.");
            }

            Surroundings.Terminal.Progress(
                $"{first + count - open.Count} of {commands.Count} runs finished, "
                + $"{waiting.Count} waiting{(reason is null ? "" : $" ({reason})")}");
            return open.Count == 0;
        }
    }

    /// <summary>The outcome of a task, or null while it is not known. The task is null once Slurm has forgotten it.</summary>
    private static ChildOutcome? OutcomeOf(ChildCommand command, SlurmTask? task, Stopwatch sinceEnd)
    {
        if (task is { IsFinished: false })
        {
            return null;
        }

        // Listing the folder makes a network file system look again.
        sinceEnd.Start();
        var files = Directory.GetFiles(Path.GetFullPath(command.Folder));
        int? exitCode = files.Contains(ExitFileOf(command))
            && int.TryParse(File.ReadAllText(ExitFileOf(command)), CultureInfo.InvariantCulture, out var code)
            ? code
            : null;
        return (exitCode, task) switch
        {
            (not 0, { KillReason: { } reason }) => new(null, reason),
            ({ } known, _) => ChildOutcome.Of(command, known),
            (_, { ExitCode: > 128 }) => ChildOutcome.Of(command, task.ExitCode),
            (_, null) => new(null, "It left Slurm's queue without a result: it was cancelled, or its node failed."),
            _ when sinceEnd.Elapsed < FileDelay => null,
            _ => new(
                null, "Its Slurm task ended and left no files. The output folder must be on a file system that the nodes share."),
        };
    }

    /// <summary>Asks Slurm about a job, ever less often, until the watcher has seen enough.</summary>
    private async Task WatchAsync(long id, Func<IReadOnlyList<SlurmTask>, bool> isDone, CancellationToken cancellation)
    {
        var (watched, silent) = (Stopwatch.StartNew(), Stopwatch.StartNew());
        while (true)
        {
            try
            {
                if (isDone(await slurm.StatesAsync(id)))
                {
                    return;
                }

                silent.Restart();
            }
            catch (SlurmException exception) when (silent.Elapsed < LongestSilence && !cancellation.IsCancellationRequested)
            {
                Surroundings.Terminal.Progress($"Slurm does not answer; trying again. {exception.Message}");
            }

            await Task.Delay(TimeSpan.FromSeconds(Math.Clamp(watched.Elapsed.TotalSeconds / 20, 0.3, 15)), cancellation);
        }
    }

    private async Task<IReadOnlyList<long>> CancelAllAsync(string name)
    {
        var ids = await slurm.FindAsync(name);
        foreach (var id in ids)
        {
            await slurm.CancelAsync(id);
        }

        return ids;
    }

    private async Task AbandonAsync(string name, bool announce)
    {
        try
        {
            await CancelAllAsync(name);
            if (announce)
            {
                Surroundings.Terminal.Note("The unfinished Slurm tasks are cancelled.");
            }
        }
        catch (SlurmException exception) when (exception.InnerException is null)
        {
            Surroundings.Terminal.Warn(
                $"Tasks may be left in Slurm. Cancel them with 'scancel --name={name}'. {exception.Message}");
        }
        catch (SlurmException)
        {
            // Slurm is not installed, so nothing was submitted.
        }
    }
}
