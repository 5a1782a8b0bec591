using System.Globalization;
using Hemivar.Messages;

namespace Hemivar.Formulas;

/// <summary>Reads a formula's text within the stated limits, and explains text that is no formula.</summary>
public static class FormulaReader
{
    public const int MostCharacters = 10_000;
    public const int MostDepth = 64;

    /// <exception cref="InputException">The text is no formula.</exception>
    public static Syntax Read(string text, Location? location)
    {
        // Most values are plain numbers, which need no grammar.
        if (double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && double.IsFinite(number))
        {
            return new NumberSyntax(number);
        }

        if (text.Length > MostCharacters)
        {
            throw new InputException(
                location,
                $"The formula has {text.Length} characters, more than the limit of {MostCharacters}.",
                "Shorten it by naming its parts under 'parameters'.");
        }

        // Text pasted from a paper or a word processor has its own minus sign and spaces.
        var plain = text.Replace('\u2212', '-').Replace('\u00a0', ' ').Trim();
        if (Depth(plain) > MostDepth)
        {
            throw new InputException(
                location,
                $"The formula is nested deeper than the limit of {MostDepth}.",
                "Flatten it by naming its parts under 'parameters'.");
        }

        var (tree, stop) = FormulaGrammar.Read(plain);
        if (tree is not null)
        {
            return tree;
        }

        var (cause, remedy) = Explain(plain, stop);
        throw new InputException(location, $"{Spelling.Quote(plain)} is not a number or a formula: {cause}.", remedy);
    }

    /// <summary>Splits a list of formulas at the commas that are outside brackets.</summary>
    public static IEnumerable<string> SplitList(string list)
    {
        var (start, depth) = (0, 0);
        for (var index = 0; index < list.Length; index++)
        {
            depth += list[index] switch { '(' => 1, ')' => -1, _ => 0 };
            if (list[index] == ',' && depth <= 0)
            {
                yield return list[start..index].Trim();
                start = index + 1;
            }
        }

        yield return list[start..].Trim();
    }

    // An upper bound on the grammar's recursion: the open brackets, and the signs, powers and nots that wait for an operand.
    private static int Depth(string text)
    {
        var outer = new Stack<(int Start, int Depth)>();
        var (start, depth, deepest, afterOperand) = (0, 0, 0, false);
        for (var index = 0; index < text.Length; index++)
        {
            var character = text[index];
            if (character == '(')
            {
                outer.Push((start, depth));
                start = ++depth;
            }
            else if (character == ')' && outer.Count > 0)
            {
                (start, depth) = outer.Pop();
            }
            else if (character == '^' || text.AsSpan(index).StartsWith("**") || (character is '+' or '-' && !afterOperand))
            {
                depth++;
                index += character == '*' ? 1 : 0;
            }
            else if (StartsWithNot(text.AsSpan(index)))
            {
                start = ++depth;
            }
            else if (character is '*' or '/' or '<' or '>' or '=' or ','
                || (character is '+' or '-' && !IsSignOfExponent(text, index)))
            {
                depth = start;
            }

            afterOperand = char.IsWhiteSpace(character)
                ? afterOperand
                : FormulaGrammar.ContinuesName(character) || character is ')' or '.';
            deepest = Math.Max(deepest, depth);
        }

        return deepest;
    }

    private static bool StartsWithNot(ReadOnlySpan<char> text) =>
        text.StartsWith("not", StringComparison.OrdinalIgnoreCase)
            && (text.Length == 3 || !FormulaGrammar.ContinuesName(text[3]));

    private static bool IsSignOfExponent(string text, int index) =>
        text.AsSpan(0, index) is [.., (>= '0' and <= '9') or '.', 'e' or 'E'];

    private static (string Cause, string Remedy) Explain(string text, int stop)
    {
        var rest = text[stop..].TrimStart();
        var before = text[..stop].TrimEnd();
        var unclosed = text.Count(character => character == '(') - text.Count(character => character == ')');
        var followsOperand = before.Length > 0 && (FormulaGrammar.ContinuesName(before[^1]) || before[^1] is ')' or '.');
        return rest switch
        {
            _ when text.Length == 0 => ("it is empty", "Give a value."),
            [',', >= '0' and <= '9', ..] when before is [.., >= '0' and <= '9'] =>
                ("it has a decimal comma", "Write a decimal point, as in 0.5, and no separator between thousands."),
            _ when unclosed > 0 => ("a '(' is not closed", "Add the missing ')'."),
            _ when unclosed < 0 => ("a ')' has no '('", "Remove it, or add the missing '('."),
            [] or ['^'] => ("it ends too early", "Complete it."),
            ['\u201c' or '\u201d' or '\u201e' or '\u2018' or '\u2019', ..] =>
                ("it has typographic quotes", "Use straight quotes: \"."),
            ['&' or '|' or '!', ..] => ($"'{rest[0]}' is no operator", "Write and, or, not."),
            [var next, ..] when followsOperand && (FormulaGrammar.ContinuesName(next) || next == '(') =>
                ($"an operator is missing before {Spelling.Quote(rest)}",
                    "Write products with *, as in 2 * x, and numbers without units or spaces."),
            _ => ($"it cannot be read from {Spelling.Quote(rest)} on",
                "Formulas have numbers, names, + - * / ^, comparisons, and, or, not, "
                + "round brackets and functions such as max(a, b)."),
        };
    }
}
