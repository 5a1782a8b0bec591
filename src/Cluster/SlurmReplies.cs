using System.Globalization;
using System.Text.RegularExpressions;

namespace Hemivar.Cluster;

/// <summary>Reads what Slurm's commands print. What cannot be read is an error or unknown, and never a success.</summary>
public static partial class SlurmReplies
{
    /// <summary>The columns that <see cref="Tasks"/> reads. The reason is last, since it may hold any text.</summary>
    public const string TaskColumns = "ArrayJobID:|,ArrayTaskID:|,State:|,exit_code:|,Reason:";

    private const int DefaultMaxArraySize = 1001;

    /// <summary>What Slurm gives a node whose line in slurm.conf has no RealMemory, in mebibytes.</summary>
    private const string UndeclaredMemory = "1";

    /// <summary>Phrases of Slurm's error messages. The first that occurs decides.</summary>
    private static readonly (SlurmFault Fault, string[] Phrases)[] Faults =
    [
        (SlurmFault.Silent, ["timed out", "Unable to contact", "Zero Bytes were transmitted", "connection failure"]),
        (SlurmFault.Silent, ["send failure", "receive failure", "missing socket", "standby mode", "Rate limit exceeded"]),
        (SlurmFault.QueueFull, ["SubmitJob", "MaxJobCount", "temporarily", "queue full", "Unable to create job record"]),
        (SlurmFault.NoSuchMemory, ["Memory specification can not be satisfied"]),
        (SlurmFault.TooLarge, ["Invalid job array specification", "job submit limit"]),
    ];

    public static SlurmFault FaultOf(string errors) => Array.Find(
        Faults, entry => entry.Phrases.Any(phrase => errors.Contains(phrase, StringComparison.OrdinalIgnoreCase))).Fault;

    /// <summary>The job that <c>sbatch --parsable</c> names. A site's wrapper may print more around it.</summary>
    public static SlurmId Submitted(string reply) => Lines(reply).Select(SlurmId.Read).LastOrDefault(id => id is not null)
        ?? throw new SlurmException(SlurmFault.Unreadable, $"sbatch gave no job number: {reply.Trim()}");

    /// <summary>The rows of <c>squeue</c>. A site's wrapper may print more around them, but not in their stead.</summary>
    /// <param name="reply">Its output, with <see cref="TaskColumns"/>.</param>
    /// <param name="cluster">The cluster that was asked; null for this machine's own.</param>
    public static List<SlurmTask> Tasks(string reply, string? cluster = null)
    {
        // Older versions name the cluster that they ask in spite of --noheader.
        var lines = Array.FindAll(Lines(reply), line => !line.StartsWith("CLUSTER:", StringComparison.Ordinal));
        var rows = Array.FindAll(lines, line => line.Contains('|'));
        return rows.Length == 0 && lines.Length > 0 ? throw Unreadable(lines[0]) : [.. rows.Select(row => TaskOf(row, cluster))];
    }

    /// <summary>The column exit_code as a shell would give it: the exit code, or 128 plus the signal.</summary>
    public static int? ExitCode(string text) => Array.ConvertAll(text.Split(':'), WholeNumber) switch
    {
        // From 23.02 it is "code:signal".
        [{ } code, { } signal] => signal == 0 ? code : 128 + signal,

        // Before, it is the status of wait(2): the signal in the low seven bits, the exit code in the next byte.
        [{ } status] => (status & 0x7f) == 0 ? (status >> 8) & 0xff : 128 + (status & 0x7f),
        _ => null,
    };

    /// <summary>The column TimeUsed, "[[days-]hours:]minutes:seconds", in seconds. Null for "INVALID" and the like.</summary>
    public static double? SecondsUsed(string reply) =>
        Lines(reply).LastOrDefault() is { } time ? Amounts.Seconds(time.Count(':') == 1 ? $"0:{time}" : time) : null;

    /// <summary>The most tasks of one array, from <c>scontrol show config</c>.</summary>
    public static int LargestArray(string configuration) => Math.Min(
        WholeNumber(MaxArraySize().Match(configuration).Groups[1].Value) ?? DefaultMaxArraySize,
        WholeNumber(MaxArrayTasks().Match(configuration).Groups[1].Value) ?? int.MaxValue);

    /// <summary>Whether a node of some partitions declares no memory.</summary>
    /// <param name="reply">Lines of <c>sinfo</c> as "partition|memory", where a star marks the default partition.</param>
    /// <param name="partitions">Their names, with commas; null for the default one.</param>
    public static bool LacksMemory(string reply, string? partitions) => Lines(reply).Any(line =>
        line.Split('|', StringSplitOptions.TrimEntries) is [var name, UndeclaredMemory]
        && (partitions?.Split(',').Contains(name.TrimEnd('*')) ?? name.EndsWith('*')));

    internal static string[] Lines(string text) =>
        text.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);

    private static SlurmTask TaskOf(string row, string? cluster)
    {
        if (row.Split('|', 5, StringSplitOptions.TrimEntries) is not [var job, var task, [_, ..] state, var exitCode, var reason]
            || SlurmId.Read(job) is not { } id
            || (task != "N/A" && WholeNumber(task) is null))
        {
            throw Unreadable(row);
        }

        return new(id with { Cluster = cluster }, WholeNumber(task), state, reason, ExitCode(exitCode));
    }

    private static int? WholeNumber(string text) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number : null;

    private static SlurmException Unreadable(string line) =>
        new(SlurmFault.Unreadable, $"squeue gave a reply that cannot be read: '{line}'.");

    [GeneratedRegex(@"^MaxArraySize\s*=\s*(\d+)", RegexOptions.Multiline)]
    private static partial Regex MaxArraySize();

    [GeneratedRegex(@"^SchedulerParameters\s*=.*\bmax_array_tasks=(\d+)", RegexOptions.Multiline | RegexOptions.IgnoreCase)]
    private static partial Regex MaxArrayTasks();
}
