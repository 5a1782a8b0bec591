namespace Hemivar.Cluster;

/// <summary>
/// Slurm's own commands, each asked once. On a single cluster none needs the accounting database. They take no cancellation
/// token on purpose: an interrupted <c>sbatch</c> may leave a job whose number nobody knows.
/// </summary>
/// <param name="environment">Variables to add to this process's own, such as <c>SLURM_CONF</c>. Jobs inherit them.</param>
public sealed class Slurm(IReadOnlyDictionary<string, string>? environment = null)
{
    private readonly SlurmPrograms programs = new(environment ?? new Dictionary<string, string>());

    /// <summary>How long a network file system may take to show a file that a node wrote: NFS caches a folder for 60 s.</summary>
    public static TimeSpan FileDelay { get; } = TimeSpan.FromSeconds(90);

    /// <summary>Whether the nodes turned out to declare no memory, so that jobs are submitted without asking for any.</summary>
    public bool OmitsMemory { get; private set; }

    /// <summary>The clusters that sbatch chooses among, with commas; null for this machine's own.</summary>
    private string? Clusters => programs.Variable("SBATCH_CLUSTERS") ?? programs.Variable("SLURM_CLUSTERS");

    /// <summary>Queues the job.</summary>
    public async Task<SlurmId> SubmitAsync(SlurmJob job)
    {
        var asksMemory = job.Resources.Memory is not null && !OmitsMemory;
        try
        {
            var reply = await programs.RunAsync("sbatch", OptionsOf(job, asksMemory), $"#!/bin/sh\n{job.Script}\n");
            return SlurmReplies.Submitted(reply);
        }
        catch (SlurmException refusal) when (refusal.Fault == SlurmFault.NoSuchMemory && asksMemory)
        {
            var nodes = await programs.RunAsync("sinfo", [.. On(Clusters), "--all", "--exact", "--noheader", "--format=%P|%m"]);
            if (!SlurmReplies.LacksMemory(nodes, job.Resources.Partition ?? programs.Variable("SBATCH_PARTITION")))
            {
                throw;
            }

            OmitsMemory = true;
            return await SubmitAsync(job);
        }
    }

    /// <summary>
    /// The job, or each task of the array. Slurm forgets a finished task after a few minutes, and one that was cancelled
    /// before it started at once: a task that is not listed will not run.
    /// </summary>
    public async Task<IReadOnlyList<SlurmTask>> StatesAsync(SlurmId job)
    {
        var tasks = SlurmReplies.Tasks(await QueueOfAsync(job, SlurmReplies.TaskColumns), job.Cluster);

        // In a federation, the clusters that did not start a task keep a revoked copy of it.
        return [.. tasks.OrderBy(task => task.State == "REVOKED").DistinctBy(task => task.Index)];
    }

    /// <summary>
    /// How long a job has run by Slurm's count, which leaves out the time that it was suspended. Null if unknown.
    /// </summary>
    public async Task<double?> SecondsUsedAsync(SlurmId job) => SlurmReplies.SecondsUsed(await QueueOfAsync(job, "TimeUsed:"));

    /// <summary>This user's jobs of that name which Slurm took and still knows.</summary>
    public async Task<IReadOnlyList<SlurmId>> FindAsync(string name)
    {
        List<SlurmTask> tasks = [];
        foreach (var cluster in await ClusterNamesAsync())
        {
            var reply = await QueueAsync(cluster, SlurmReplies.TaskColumns, "--me", $"--name={name}");
            tasks.AddRange(SlurmReplies.Tasks(reply, cluster));
        }

        return [.. tasks.Where(task => !task.WasRefused).Select(task => task.JobId).Distinct()];
    }

    /// <summary>Cancels the job or the whole array. A job that has already finished is no error.</summary>
    public Task CancelAsync(SlurmId job) => programs.RunAsync("scancel", [.. On(job.Cluster), "--quiet", $"{job.Number}"]);

    /// <summary>The most tasks that this machine's own cluster allows in one array.</summary>
    public async Task<int> LargestArrayAsync() =>
        SlurmReplies.LargestArray(await programs.RunAsync("scontrol", ["show", "config"]));

    private static string[] On(string? clusters) => clusters is null ? [] : [$"--clusters={clusters}"];

    private static string[] OptionsOf(SlurmJob job, bool asksMemory)
    {
        var (partition, time, memory, threads) = job.Resources;
        var throttle = job.MostAtOnce is { } most ? $"%{most}" : "";

        // In a file name for sbatch a percent sign starts a placeholder, unless it is doubled.
        var log = (job.LogFile ?? "/dev/null").Replace("%", "%%", StringComparison.Ordinal);
        (string Name, object? Value)[] options =
        [
            ("job-name", job.Name), ("chdir", job.WorkingFolder), ("output", log),
            ("open-mode", "append"), ("export", "ALL"), ("nodes", 1), ("ntasks", 1),
            ("partition", partition), ("time", time), ("mem", asksMemory ? memory : null), ("cpus-per-task", threads),
            ("array", job.ArraySize is { } size ? $"0-{size - 1}{throttle}" : null),
        ];
        var given = options.Where(option => option.Value is not null);
        return ["--parsable", .. given.Select(option => $"--{option.Name}={option.Value}")];
    }

    private async Task<List<string?>> ClusterNamesAsync() => Clusters switch
    {
        null => [null],
        "all" =>
            [.. SlurmReplies.Lines(await QueueAsync("all", "Cluster:", "--me")).Where(line => !line.Contains(' ')).Distinct()],
        var names => [.. names.Split(',')],
    };

    private async Task<string> QueueOfAsync(SlurmId job, string columns)
    {
        try
        {
            return await QueueAsync(job.Cluster, columns, $"--jobs={job.Number}");
        }
        catch (SlurmException exception) when (exception.Message.Contains("Invalid job id", StringComparison.Ordinal))
        {
            return "";
        }
    }

    private Task<string> QueueAsync(string? cluster, string columns, params string[] selection) => programs.RunAsync(
        "squeue", [.. On(cluster), .. selection, "--all", "--array", "--states=all", "--noheader", $"--Format={columns}"]);
}
