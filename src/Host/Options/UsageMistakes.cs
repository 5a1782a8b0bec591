using System.CommandLine;
using System.CommandLine.Parsing;
using Hemivar.Messages;

namespace Hemivar.Host.Options;

/// <summary>Words the faults of a command line that did not parse.</summary>
internal static class UsageMistakes
{
    public static void ThrowIfAny(ParseResult parsed)
    {
        var path = new List<Command>();
        for (var result = parsed.CommandResult; result is not null; result = result.Parent as CommandResult)
        {
            path.Insert(0, result.Command);
        }

        var (command, name) = (path[^1], string.Join(' ', path.Select(step => step.Name)));
        var help = $"See '{name} --help'.";

        // The parser takes a misspelt option for an argument when one is still wanted.
        var taken = parsed.Tokens.TakeWhile(token => token.Type != TokenType.DoubleDash).ToList();
        var strays = parsed.CommandResult.Children.OfType<ArgumentResult>().SelectMany(argument => argument.Tokens)
            .Where(token => taken.Contains(token) && token.Value.StartsWith("--", StringComparison.Ordinal))
            .Select(token => token.Value);
        if (strays.Concat(parsed.UnmatchedTokens).FirstOrDefault() is { } word)
        {
            var options = path.SelectMany(step =>
                step.Options.Where(option => !option.Hidden && (option.Recursive || step == command)));
            var commands = command.Subcommands.Where(subcommand => !subcommand.Hidden).Select(subcommand => subcommand.Name);
            throw word.StartsWith('-')
                ? new InputException(
                    $"'{name}' has no option '{word}'.",
                    Spelling.Suggest(word.Split('=')[0], options.Select(option => option.Name)) + help)
                : command.Subcommands.Count > 0
                    ? new InputException($"'{name}' has no command '{word}'.", Spelling.Choices(word, commands, "commands"))
                    : new InputException(
                        $"'{word}' is one argument too many for '{name}'.",
                        $"Put quotes around a path or formula with spaces. {help}");
        }

        if (parsed.Errors.Count > 0)
        {
            throw new InputException([.. parsed.Errors.Select(error => new Mistake(null, error.Message, help))]);
        }

        if (parsed.Action is not CommandAction)
        {
            throw new InputException($"'{name}' needs a command.", help);
        }
    }
}
