using Hemivar.Messages;
using YamlDotNet.Core;

namespace Hemivar.Cases.Yaml;

/// <summary>Explains text that is not YAML by the slips that people commonly make.</summary>
public static class YamlFault
{
    /// <summary>
    /// The lines that start with a false indentation, or with another format's marks. JSON may be indented with tabs.
    /// </summary>
    public static List<Mistake> FaultyLineStarts(string text, string source)
    {
        var found = new List<Mistake>();
        var (number, isJson) = (0, text.AsSpan().TrimStart().StartsWith('{'));
        foreach (var line in text.Split('\n'))
        {
            number++;
            var rest = line.AsSpan().TrimStart(isJson ? " \t" : " ");
            if (rest is [var first, ..] && char.IsWhiteSpace(first) && rest.TrimStart() is [not '#', ..])
            {
                var what = first == '\t' ? "a tab" : $"a special space (U+{(int)first:X4})";
                found.Add(
                    new(
                        new(source, number),
                        $"The line is indented with {what}, which YAML does not allow.",
                        "Indent with plain spaces."));
            }
            else if (rest.StartsWith("```"))
            {
                found.Add(new(new(source, number), "This line is a Markdown fence, and no part of the case.", "Remove it."));
            }
            else if (rest.StartsWith("//"))
            {
                found.Add(new(new(source, number), "In YAML, // starts no comment.", "Start a comment with #."));
            }
        }

        return found;
    }

    public static Mistake Explain(string text, Location location, Exception exception)
    {
        if (Unclosed(text, location) is { } unclosed)
        {
            return unclosed;
        }

        var detail = exception is YamlException ? exception.Message.TrimEnd('.') : "it breaks off or is malformed here";
        var remedy = detail.Contains("escape", StringComparison.Ordinal)
            || detail.Contains("hexadecimal", StringComparison.Ordinal)
            ? "Inside double quotes a backslash starts an escape. Write a path with /, or in single quotes."
            : "Check this line and the one above: items of one level need the same indentation, a colon needs a space after it, "
                + "items in brackets need commas between them, and text with : # [ ] { } or a comma needs quotes.";
        return new(location, $"This is not valid YAML: {char.ToLowerInvariant(detail[0])}{detail[1..]}.", remedy);
    }

    // The parser notices a bracket or a quote that was left open only lines later, so look for it up to the fault.
    private static Mistake? Unclosed(string text, Location fault)
    {
        var open = new Stack<(char Sign, Location Place)>();
        var lines = text.Split('\n');
        for (var number = 1; number <= lines.Length; number++)
        {
            var line = lines[number - 1];
            for (var index = 0; index < line.Length; index++)
            {
                var (character, startsWord) =
                    (line[index], index == 0 || line[index - 1] is ' ' or '\t' or '[' or '{' or ',' or ':');
                var place = new Location(fault.Source, number, index + 1);
                if (character == '#' && (index == 0 || char.IsWhiteSpace(line[index - 1])))
                {
                    break;
                }

                if (character is '"' or '\'' && startsWord)
                {
                    index = line.IndexOf(character, index + 1);
                    if (index < 0)
                    {
                        return number <= fault.Line
                            ? new(place, $"The quote {character} is not closed.", "Add the missing quote.")
                            : null;
                    }
                }
                else if (character is '[' or '{')
                {
                    open.Push((character, place));
                }
                else if (character is ']' or '}')
                {
                    if (!open.TryPop(out var bracket))
                    {
                        return number <= fault.Line
                            ? new(place, $"This '{character}' closes nothing.", "Remove it, or add the opening bracket.")
                            : null;
                    }

                    if ((bracket.Sign == '[') != (character == ']'))
                    {
                        return NotClosed(bracket);
                    }
                }
            }
        }

        return open.Count > 0 ? NotClosed(open.Peek()) : null;

        Mistake? NotClosed((char Sign, Location Place) bracket) => bracket.Place.Line > fault.Line
            ? null
            : new(
                bracket.Place,
                $"This '{bracket.Sign}' is not closed.",
                $"Add the missing '{(bracket.Sign == '[' ? ']' : '}')}'.");
    }
}
