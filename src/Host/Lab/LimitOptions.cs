using System.CommandLine;
using Hemivar.Host.Options;
using Hemivar.Server;

namespace Hemivar.Host.Lab;

/// <summary>The options of <c>serve</c> that say what a job and a user may take.</summary>
internal sealed class LimitOptions
{
    private const long Gibibyte = 1L << 30;
    private const long LeastMemory = 128L << 20;
    private const int LongestKeepYears = 100;

    private readonly Option<string> jobs = new("--jobs")
    {
        HelpName = "N",
        Description =
            "Run this many jobs at once, each with --threads threads. By default they fill the cores; 100 with --slurm.",
    };
    private readonly Option<string> time = new("--time")
    {
        HelpName = "TIME",
        Description = "Stop a job after this long, such as 90s, 30m or 2d; 12h by default.",
    };
    private readonly Option<string> memory = new("--memory")
    {
        HelpName = "SIZE",
        Description =
            "Stop a job that takes more memory, such as 8G. By default the jobs share 80% of the machine's; 4G with --slurm.",
    };
    private readonly Option<string> upload = new("--max-upload")
    {
        HelpName = "SIZE",
        Description = "The most that the files of one job may take; 1G by default.",
    };
    private readonly Option<string> queue = new("--max-queue")
    {
        HelpName = "N",
        Description = "The most jobs that may wait; 2000 by default.",
    };
    private readonly Option<string> queuePerUser = new("--max-queue-per-user")
    {
        HelpName = "N",
        Description = "The most jobs of one user that may wait; 500 by default.",
    };
    private readonly Option<string> diskPerUser = new("--max-disk-per-user")
    {
        HelpName = "SIZE",
        Description = "The disk space for all of one user's jobs; 20G by default.",
    };
    private readonly Option<string> disk = new("--max-disk")
    {
        HelpName = "SIZE",
        Description = "The disk space for the jobs of all users together. By default only the disk limits it.",
    };
    private readonly Option<string> minFree = new("--min-free")
    {
        HelpName = "SIZE",
        Description = "Hold the queue while the disk has less free; by default 1G, or 5% of a disk under 20G.",
    };
    private readonly Option<string> keep = new("--keep")
    {
        HelpName = "TIME",
        Description = "Delete each job this long after its end, such as 90d. By default jobs are kept for ever.",
    };

    public void AddTo(Command command) =>
        Array.ForEach([jobs, time, memory, upload, queue, queuePerUser, diskPerUser, disk, minFree, keep], command.Options.Add);

    public long? MinFree(Invocation invocation) => invocation.Size(minFree);

    public Limits Read(Invocation invocation, bool onSlurm)
    {
        var cores = Environment.ProcessorCount;
        var askedJobs = invocation.WholeNumber(jobs, 1, 10_000);

        // By default two jobs or more run side by side, so that one long job does not hold up the lab.
        var threads = invocation.Threads
            ?? (onSlurm ? 1 : askedJobs is { } count ? Math.Max(cores / count, 1) : Math.Clamp(cores / 2, 1, 8));
        var atOnce = askedJobs ?? (onSlurm ? 100 : Math.Max(cores / threads, 1));
        var share = onSlurm
            ? 4 * Gibibyte
            : Math.Max((long)(0.8 * GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / atOnce), 4 * LeastMemory);
        return new Limits(
            atOnce,
            threads,
            invocation.Duration(time) ?? 12 * 3600,
            invocation.Size(memory, LeastMemory) ?? share,
            invocation.Size(upload) ?? Gibibyte,
            invocation.WholeNumber(queue, 1, 1_000_000) ?? 2000,
            invocation.WholeNumber(queuePerUser, 1, 1_000_000) ?? 500,
            invocation.Size(diskPerUser) ?? 20 * Gibibyte)
        {
            DiskBytes = invocation.Size(disk),
            KeepSeconds = invocation.Duration(keep, LongestKeepYears),
        };
    }
}
