using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using Hemivar.Messages;

namespace Hemivar.Host.Options;

/// <summary>
/// One run of a command: its arguments and its surroundings. Commands reach the console and the environment only through this.
/// </summary>
internal sealed class Invocation(
    ParseResult parsed, GlobalOptions global, Terminal terminal, Func<string, string?> environment,
    CancellationToken cancellation)
    : Surroundings(terminal, environment, cancellation)
{
    private const int MostThreads = 1024;

    public override IReadOnlyList<string> PluginFolders => Get(global.Plugins) ?? [];

    public override int? Threads => WholeNumber(global.Threads, 1, MostThreads);

    public override string? LinearSolver => parsed.CommandResult.Children.OfType<OptionResult>()
        .FirstOrDefault(given => given.Option.Name == CaseOptions.LinearSolverName)?.GetValueOrDefault<string>();

    public override string? ConfinedTo => Get(global.Confine);

    public T? Get<T>(Option<T> option) => parsed.GetValue(option);

    public T Get<T>(Argument<T> argument) => parsed.GetValue(argument)!;

    /// <summary>The values of an option or argument as they were typed, or null if it was not given.</summary>
    public string[]? WordsOf(Symbol symbol) =>
        parsed.GetResult(symbol) is { } result and (OptionResult { Implicit: false } or { Tokens.Count: > 0 })
            ? [.. result.Tokens.Select(token => token.Value)]
            : null;

    /// <summary>The value of an option that takes a whole number in a range, or null if it was not given.</summary>
    public int? WholeNumber(Option<string> option, int least, int most)
    {
        if (Get(option) is not { } text)
        {
            return null;
        }

        return int.TryParse(text, CultureInfo.InvariantCulture, out var number) && number >= least && number <= most
            ? number
            : throw new InputException(
                new Location(option.Name), $"'{text}' is not allowed here.", $"Give a whole number from {least} to {most}.");
    }
}
