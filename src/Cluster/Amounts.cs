using System.Globalization;

namespace Hemivar.Cluster;

/// <summary>Reads the durations and sizes that limit a job. A bare number is neither, since its unit would be a guess.</summary>
public static class Amounts
{
    private const double Minute = 60;
    private const double Hour = 60 * Minute;
    private const double Day = 24 * Hour;

    private static readonly Dictionary<string, double> TimeUnits = new(StringComparer.OrdinalIgnoreCase)
    {
        ["s"] = 1,
        ["m"] = Minute,
        ["min"] = Minute,
        ["h"] = Hour,
        ["d"] = Day,
    };

    private static readonly Dictionary<string, double> SizeUnits = new(
        from power in Enumerable.Range(1, 4)
        from ending in new[] { "", "B", "iB" }
        select KeyValuePair.Create("KMGT"[power - 1] + ending, Math.Pow(1024, power)),
        StringComparer.OrdinalIgnoreCase);

    /// <summary>Reads 90s, 30m, 12h and 2d, and Slurm's H:MM:SS, D-HH, D-HH:MM and D-HH:MM:SS. Null for anything else.</summary>
    public static double? Seconds(string text) => text.Split('-') switch
    {
        [var days, var clock] => (Number(days) * Day) + OnClock(clock.Split(':')),
        _ when text.Split(':') is [_, _, _] clock => OnClock(clock),
        _ => WithUnit(text, TimeUnits),
    };

    /// <summary>Reads 500M, 1.5G, 8GB and 8GiB, all in powers of 1024. Null for anything else.</summary>
    public static double? Bytes(string text) => WithUnit(text, SizeUnits);

    /// <summary>A time limit for <c>sbatch</c>, which counts in whole minutes.</summary>
    public static string SlurmTime(double seconds) => Math.Ceiling(seconds / Minute).ToString("0", CultureInfo.InvariantCulture);

    /// <summary>A memory size for <c>sbatch</c>, which counts in whole mebibytes.</summary>
    public static string SlurmMemory(double bytes) =>
        Math.Ceiling(bytes / (1 << 20)).ToString("0'M'", CultureInfo.InvariantCulture);

    private static double? OnClock(string[] parts) => parts switch
    {
        [var hours] => Number(hours) * Hour,
        [var hours, var minutes] => (Number(hours) * Hour) + (Number(minutes) * Minute),
        [var hours, var minutes, var seconds] => (Number(hours) * Hour) + (Number(minutes) * Minute) + Number(seconds),
        _ => null,
    };

    private static double? WithUnit(string text, Dictionary<string, double> units)
    {
        var number = string.Concat(text.TakeWhile(letter => !char.IsLetter(letter)));
        return units.TryGetValue(text[number.Length..], out var unit) ? Number(number.Trim()) * unit : null;
    }

    private static double? Number(string text) =>
        double.TryParse(text, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var number) ? number : null;
}
