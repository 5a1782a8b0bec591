using System.CommandLine;
using Hemivar.Cluster;
using Hemivar.Host.Options;
using Hemivar.Messages;
using Hemivar.Server;

namespace Hemivar.Host.Lab;

/// <summary>Reads the options that are sizes and durations.</summary>
internal static class AmountOptions
{
    private const double Year = 366 * 86400;

    /// <summary>Well within what a long can hold.</summary>
    private const double MostBytes = 1e18;

    /// <summary>In bytes, or null if the option was not given.</summary>
    public static long? Size(this Invocation invocation, Option<string> option, long least = 1024) =>
        invocation.Get(option) is not { } text ? null
        : Amounts.Bytes(text) is { } bytes and < MostBytes && bytes >= least ? (long)bytes
        : throw Refuse(option, text, $"Give at least {Quantities.Size(least)}, with a unit K, M, G or T, as in 500M or 8G.");

    /// <summary>In seconds, or null if the option was not given.</summary>
    public static double? Duration(this Invocation invocation, Option<string> option, int mostYears = 1) =>
        invocation.Get(option) is not { } text ? null
        : Amounts.Seconds(text) is { } seconds and > 0 && seconds <= mostYears * Year ? seconds
        : throw Refuse(
            option,
            text,
            $"Give up to {Spelling.Counted(mostYears, "year")}, with a unit as in 90s, 30m, 12h or 2d, or as H:MM:SS or D-HH.");

    private static InputException Refuse(Option option, string text, string remedy) =>
        new(new Location(option.Name), $"'{text}' is not allowed here.", remedy);
}
