using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Hemivar.Reports.Text;

namespace Hemivar.Reports.Plots;

/// <summary>The numbers and symbols in the words of a plot.</summary>
internal static partial class Symbols
{
    private const string Plain = "-0123456789";
    private const string Superscripts = "⁻⁰¹²³⁴⁵⁶⁷⁸⁹";

    public static string Raised(int number) => Translate(number.ToString(CultureInfo.InvariantCulture), Plain, Superscripts);

    /// <summary>The text for LaTeX, with its numbers and its lone letters set as mathematics.</summary>
    public static string ToLatex(string text)
    {
        var (latex, end) = (new StringBuilder(), 0);
        foreach (Match symbol in Symbol().Matches(text))
        {
            latex.Append(Escape.Latex(text[end..symbol.Index])).Append('$').Append(Mathematics(symbol)).Append('$');
            end = symbol.Index + symbol.Length;
        }

        return latex.Append(Escape.Latex(text[end..])).ToString();
    }

    private static string Mathematics(Match symbol)
    {
        var body = symbol.Groups["body"].Value.Replace('−', '-').Replace("×", @"\times ", StringComparison.Ordinal);
        if (symbol.Groups["exponent"] is { Success: true, Value: var exponent })
        {
            return (body == "1" ? "" : $@"{body}\cdot") + $"10^{{{exponent.Replace('−', '-')}}}";
        }

        var power = Translate(symbol.Groups["power"].Value, Superscripts, Plain);
        return power.Length > 0 ? $"{body}^{{{power}}}" : body;
    }

    private static string Translate(string text, string from, string to)
    {
        var letters = text.ToCharArray();
        for (var i = 0; i < letters.Length; i++)
        {
            letters[i] = to[from.IndexOf(letters[i])];
        }

        return new(letters);
    }

    // A number or a letter other than the article, which is not a part of a name such as "gamma-3" or "top_x".
    [GeneratedRegex("""
        (?<![\w.'-])
        ( (?<body>[×−-]?[0-9]+(\.[0-9]+)?) (e(?<exponent>[−-]?[0-9]+))? | (?<body>[b-zB-Z]) )
        (?<power>[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]*)
        (?![\w.'])
        """, RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Symbol();
}
