using System.Globalization;

namespace Hemivar.Cluster;

/// <summary>A job, or a whole array. Where a site has several clusters, the number alone may belong to another job.</summary>
/// <param name="Number">The job's number.</param>
/// <param name="Cluster">The cluster that took it; null for the one that this machine belongs to.</param>
public readonly record struct SlurmId(long Number, string? Cluster = null)
{
    public static implicit operator SlurmId(long number) => new(number);

    /// <summary>Reads "number" or "number;cluster", as <c>sbatch --parsable</c> and <see cref="ToString"/> write it.</summary>
    public static SlurmId? Read(string text)
    {
        var parts = text.Split(';', 2, StringSplitOptions.TrimEntries);
        return long.TryParse(parts[0], NumberStyles.None, CultureInfo.InvariantCulture, out var number)
            ? new SlurmId(number, parts is [_, { Length: > 0 } cluster] ? cluster : null)
            : null;
    }

    public override string ToString() => Cluster is null ? $"{Number}" : $"{Number};{Cluster}";
}
