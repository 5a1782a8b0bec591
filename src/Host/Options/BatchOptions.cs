using System.CommandLine;
using Hemivar.Cluster;
using Hemivar.Messages;
using Hemivar.Runs.Batches;

namespace Hemivar.Host.Options;

/// <summary>The options that say where the runs of a command go.</summary>
internal sealed class BatchOptions
{
    private const int MostJobs = 100_000;

    private readonly Option<bool> slurm = new("--slurm")
    {
        Description = "Send the runs to Slurm as a job array, and wait. The nodes must share the files.",
    };
    private readonly Option<string> partition = new("--partition")
    {
        Description = "With --slurm: the partition.",
        HelpName = "NAME",
    };
    private readonly Option<string> time = new("--time")
    {
        Description = "With --slurm: the time limit of each run, such as 30m, 12h or 2d, or as sbatch takes it.",
        HelpName = "LIMIT",
    };
    private readonly Option<string> memory = new("--memory")
    {
        Description = "With --slurm: the memory of each run, such as 8G.",
        HelpName = "SIZE",
    };
    private readonly Option<string> jobs = new("--jobs") { Description = "How many runs may go at once.", HelpName = "N" };

    public void AddTo(Command command)
    {
        foreach (var option in new Option[] { slurm, partition, time, memory, jobs })
        {
            command.Options.Add(option);
        }
    }

    /// <summary>Whether --jobs was given.</summary>
    public bool HasJobs(Invocation invocation) => invocation.Get(jobs) is not null;

    public Batch Read(Invocation invocation)
    {
        var atOnce = invocation.WholeNumber(jobs, 1, MostJobs);
        if (invocation.Get(slurm))
        {
            var environment = new Dictionary<string, string>();
            if (invocation.EnvironmentVariable("SLURM_CONF") is { } configuration)
            {
                environment["SLURM_CONF"] = configuration;
            }

            var resources = new SlurmResources(
                invocation.Get(partition),
                ForSlurm(invocation.Get(time), Amounts.Seconds, Amounts.SlurmTime),
                ForSlurm(invocation.Get(memory), Amounts.Bytes, Amounts.SlurmMemory),
                invocation.Threads);
            return new SlurmBatch(invocation, new Slurm(environment), resources, atOnce);
        }

        return Array.Find([partition, time, memory], option => invocation.Get(option) is not null) is { } stray
            ? throw new InputException(
                new Location(stray.Name), "This option is for runs on Slurm.", "Add --slurm, or leave it out.")
            : new LocalBatch(invocation, atOnce);
    }

    /// <summary>Translates an amount as 'serve' takes it. Any other, such as a bare number, is left for sbatch to read.</summary>
    private static string? ForSlurm(string? text, Func<string, double?> read, Func<double, string> write) =>
        text is not null && read(text) is { } amount ? write(amount) : text;
}
