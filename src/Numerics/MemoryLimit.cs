using System.Globalization;

namespace Hemivar.Numerics;

/// <summary>The memory that this process can have, and what a user can do about it.</summary>
/// <param name="Bytes">The limit.</param>
public sealed record MemoryLimit(long Bytes)
{
    /// <summary>A limit below this share of the machine's memory is a job's or a container's. Hemivar's own is 95 %.</summary>
    private const double OwnShare = 0.9;

    /// <summary>The runtime and the program's code take this much beside the data.</summary>
    private const long RuntimeBytes = 80_000_000;

    /// <summary>The limit in force. Of a bounded address space, the runtime reserves half for its heap.</summary>
    public static MemoryLimit OfProcess
    {
        get
        {
            long granted = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;
            long? addresses = NumberIn("/proc/self/limits", "Max address space");
            long? machine = 1024 * NumberIn("/proc/meminfo", "MemTotal:");
            if (addresses / 2 is { } half && half < granted)
            {
                return new(half) { Remedy = "Raise 'ulimit -v': only half of what it allows can hold data." };
            }

            MemoryLimit limit = granted - Math.Min(RuntimeBytes, granted / 4);
            return granted < OwnShare * machine
                ? limit with { Remedy = $"Give the job or the container more memory: the machine has {machine / 1e9:G3} GB." }
                : limit;
        }
    }

    public string Remedy { get; init; } = "Use a coarser mesh, a lower order or fewer refinements, or a larger machine.";

    public static implicit operator MemoryLimit(long bytes) => new(bytes);

    // The first word after a label in one of Linux's tables, if there is such a table and the word is a number.
    private static long? NumberIn(string path, string label)
    {
        foreach (string line in File.Exists(path) ? File.ReadAllLines(path) : [])
        {
            if (line.StartsWith(label, StringComparison.Ordinal))
            {
                string word = line[label.Length..].TrimStart().Split(' ')[0];
                return long.TryParse(word, CultureInfo.InvariantCulture, out long number) ? number : null;
            }
        }

        return null;
    }
}
