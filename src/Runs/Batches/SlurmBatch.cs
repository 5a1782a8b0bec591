using System.Diagnostics;
using System.Security.Cryptography;
using System.Text;
using Hemivar.Cluster;
using Hemivar.Messages;

namespace Hemivar.Runs.Batches;

/// <summary>Runs the commands as Slurm job arrays on a shared file system, in arrays as large as the cluster takes.</summary>
/// <param name="surroundings">The parent command.</param>
/// <param name="slurm">The cluster.</param>
/// <param name="resources">What each task asks for.</param>
/// <param name="jobs">How many tasks of an array may run at once, or null for any number.</param>
public sealed class SlurmBatch(Surroundings surroundings, Slurm slurm, SlurmResources resources, int? jobs) : Batch(surroundings)
{
    /// <summary>The script holds each task's command, and Slurm limits a script's size.</summary>
    private const int MostTasksPerScript = 1000;

    /// <summary>
    /// Slurm is asked about an array this many times as often as about a single job, since its tasks end one by one.
    /// </summary>
    private const int ArrayEagerness = 5;

    /// <summary>How long Slurm may fail to answer, as while its controller restarts.</summary>
    private static readonly TimeSpan LongestSilence = TimeSpan.FromMinutes(15);

    /// <summary>The arrays of this name so far, which a search for a lost submission must pass over.</summary>
    private readonly List<SlurmId> arrays = [];

    /// <summary>The array whose tasks have not all ended.</summary>
    private SlurmId? current;

    private Terminal Terminal => Surroundings.Terminal;

    private PatientSlurm Patient => field ??= new(slurm, LongestSilence, ReportSilence);

    protected override async Task RunAsync(
        IReadOnlyList<ChildCommand> commands, Action<int, ChildOutcome> onFinished, CancellationToken cancellation)
    {
        // The name follows the folder, so it also finds the tasks of an earlier run that was killed before it could cancel them.
        var parent = Path.GetDirectoryName(Path.GetFullPath(commands[0].Folder))!;
        var name = "hemivar-" + Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(parent)))[..10];
        try
        {
            var allowed = await Patient.AskAsync(cluster => cluster.LargestArrayAsync(), cancellation);
            var largest = Math.Clamp(allowed, 1, MostTasksPerScript);
            arrays.AddRange(await Patient.AskAsync(cluster => cluster.FindAsync(name), cancellation));
            foreach (var earlier in arrays)
            {
                await Patient.CancelAsync(earlier, cancellation);
                await WatchAsync(earlier, tasks => tasks.All(task => task.IsFinished), cancellation);
            }

            // One array at a time stays within --jobs.
            var (first, size) = (0, largest);
            while (first < commands.Count)
            {
                var runs = commands.Skip(first).Take(size).Select(run => new SlurmRun(run, CommandLineOf(run))).ToList();
                current = await SubmitAsync(name, runs, cancellation);
                arrays.Add(current.Value);
                Terminal.Note($"Slurm job array {current} has {runs.Count} of the {commands.Count} runs.");
                await CollectAsync(runs, first, commands.Count, onFinished, cancellation);

                // A limit on queued jobs also counts the user's others, so the next array may be larger again.
                (current, first, size) = (null, first + runs.Count, Math.Min(2 * runs.Count, largest));
            }
        }
        catch (Exception exception)
        {
            await AbandonAsync(name, announce: exception is not SlurmException);
            cancellation.ThrowIfCancellationRequested();
            if (exception is SlurmException failure)
            {
                throw new InputException(failure.Message, $"{RemedyFor(failure.Fault)}, or leave out --slurm to run here.");
            }

            throw;
        }
    }

    private static string RemedyFor(SlurmFault fault) => fault switch
    {
        SlurmFault.NotInstalled => "Run this on a login node",
        SlurmFault.Silent or SlurmFault.Unreadable => "Run the same command again when 'squeue' works",
        _ => "Check --partition, --time and --memory against 'sinfo'",
    };

    /// <summary>
    /// Submits the first runs of the list, and removes the others from it. Only the accounting database knows MaxSubmitJobs,
    /// so the array is halved until Slurm takes it.
    /// </summary>
    private async Task<SlurmId> SubmitAsync(string name, List<SlurmRun> runs, CancellationToken cancellation)
    {
        runs.ForEach(run => run.Prepare());
        for (var waited = Stopwatch.StartNew(); ;)
        {
            cancellation.ThrowIfCancellationRequested();
            var job = new SlurmJob(name, SlurmRun.ScriptOf(runs, resources.Threads), Environment.CurrentDirectory)
            {
                Resources = resources,
                ArraySize = runs.Count,
                MostAtOnce = jobs,
            };
            try
            {
                var id = await Patient.SubmitAsync(job, arrays, cancellation);
                if (slurm.OmitsMemory)
                {
                    Terminal.Warn("The cluster's nodes declare no memory, so --memory has no effect.");
                }

                return id;
            }
            catch (SlurmException refusal) when (refusal.Fault is SlurmFault.QueueFull or SlurmFault.TooLarge && runs.Count > 1)
            {
                runs.RemoveRange(runs.Count / 2, runs.Count - (runs.Count / 2));
            }
            catch (SlurmException refusal) when (refusal.Fault == SlurmFault.QueueFull)
            {
                Terminal.Warn($"Slurm takes no more of your jobs now, so the runs wait. Ctrl-C ends that. {refusal.Message}");
                await Task.Delay(PatientSlurm.PauseAfter(waited.Elapsed), cancellation);
            }
        }
    }

    private Task CollectAsync(
        List<SlurmRun> runs, int first, int total, Action<int, ChildOutcome> onFinished, CancellationToken cancellation)
    {
        var open = runs.Index().ToDictionary();
        return WatchAsync(current!.Value, Collect, cancellation);

        bool Collect(IReadOnlyList<SlurmTask> tasks)
        {
            var byIndex = tasks.ToLookup(task => task.Index);
            foreach (var (index, run) in open.ToList())
            {
                if (run.OutcomeFor(byIndex[index].FirstOrDefault()) is { } outcome)
                {
                    open.Remove(index);
                    onFinished(first + index, outcome);
                }
            }

            var waiting = tasks.Where(task => task.IsWaiting).ToList();
            var reason = waiting.Find(task => task.Reason != "None")?.Reason;
            if (reason is "PartitionTimeLimit" or "PartitionConfig" or "PartitionDown" or "PartitionInactive" or "BadConstraints")
            {
                Terminal.Warn($"Slurm holds the runs back ({reason}), and may do so for ever. Ctrl-C cancels them.");
            }

            var finished = first + runs.Count - open.Count;
            var why = reason is null ? "" : $" ({reason})";
            Terminal.Progress($"{finished} of {total} runs finished, {waiting.Count} waiting{why}");
            return open.Count == 0;
        }
    }

    /// <summary>Asks Slurm about a job, ever less often, until the watcher has seen enough.</summary>
    private async Task WatchAsync(SlurmId id, Func<IReadOnlyList<SlurmTask>, bool> isDone, CancellationToken cancellation)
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
                ReportSilence(exception);
            }

            await Task.Delay(PatientSlurm.PauseAfter(watched.Elapsed / ArrayEagerness), cancellation);
        }
    }

    private void ReportSilence(SlurmException exception) => Terminal.Warn($"Slurm will be asked again: {exception.Message}");

    private async Task AbandonAsync(string name, bool announce)
    {
        try
        {
            // A site may have sent the array to another cluster, where no search by name looks.
            await (current is { } known ? slurm.CancelAsync(known) : Task.CompletedTask);
            foreach (var unknown in (await slurm.FindAsync(name)).Where(id => id != current))
            {
                await slurm.CancelAsync(unknown);
            }

            if (announce)
            {
                Terminal.Note("The unfinished Slurm tasks are cancelled.");
            }
        }
        catch (SlurmException exception)
        {
            // Where Slurm is not installed, nothing was submitted.
            if (exception.Fault != SlurmFault.NotInstalled)
            {
                Terminal.Warn($"Tasks may be left in Slurm. Cancel them with 'scancel --name={name}'. {exception.Message}");
            }
        }
    }
}
