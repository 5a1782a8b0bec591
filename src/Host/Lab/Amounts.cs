using System.CommandLine;
using System.Globalization;
using Hemivar.Host.Options;
using Hemivar.Messages;

namespace Hemivar.Host.Lab;

/// <summary>
/// Reads the sizes and durations of the host's limits. A bare number is refused, since its unit would be a guess.
/// </summary>
internal static class Amounts
{
    private static readonly Dictionary<string, double> Bytes = new(
        "KMGT".SelectMany((prefix, index) =>
            new[] { $"{prefix}", $"{prefix}B", $"{prefix}iB" }.Select(unit =>
                KeyValuePair.Create(unit, Math.Pow(1024, index + 1)))),
        StringComparer.OrdinalIgnoreCase);

    private static readonly Dictionary<string, double> Seconds = new(StringComparer.OrdinalIgnoreCase)
    {
        ["s"] = 1,
        ["m"] = 60,
        ["min"] = 60,
        ["h"] = 3600,
        ["d"] = 86400,
    };

    /// <summary>In bytes, or null if the option was not given.</summary>
    public static long? Size(this Invocation invocation, Option<string> option, long least = 1024) =>
        invocation.Get(option) is not { } text ? null
        : WithUnit(text, Bytes) is { } bytes and < 1e18 && bytes >= least ? (long)bytes
        : throw Refuse(
            option,
            text,
            $"Give at least {Server.Quantities.Size(least)}, with one of the units K, M, G and T, as in 500M or 8G.");

    /// <summary>In seconds, or null if the option was not given.</summary>
    public static double? Duration(this Invocation invocation, Option<string> option) =>
        invocation.Get(option) is not { } text ? null
        : (OnClock(text) ?? WithUnit(text, Seconds)) is { } seconds and > 0 and <= 366 * 86400 ? seconds
        : throw Refuse(option, text, "Give up to a year, with a unit as in 90s, 30m, 12h or 2d, or as H:MM:SS.");

    private static double? OnClock(string text) =>
        text.Split(':') is [var hours, var minutes, var seconds]
            ? (Number(hours) * 3600) + (Number(minutes) * 60) + Number(seconds)
            : null;

    private static double? WithUnit(string text, Dictionary<string, double> units)
    {
        var number = string.Concat(text.TakeWhile(letter => !char.IsLetter(letter)));
        return units.TryGetValue(text[number.Length..], out var unit) ? Number(number.Trim()) * unit : null;
    }

    private static double? Number(string text) =>
        double.TryParse(text, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var number) ? number : null;

    private static InputException Refuse(Option option, string text, string remedy) =>
        new(new Location(option.Name), $"'{text}' is not allowed here.", remedy);
}
