using System.Text;

namespace Hemivar.Reports.Text;

/// <summary>Keeps text from users' files text, in each format that Hemivar writes.</summary>
public static class Escape
{
    /// <summary>For the content or a quoted attribute of HTML, SVG or XML. Characters that XML forbids become U+FFFD.</summary>
    public static string Html(string text) => Replace(text, rune => rune.Value switch
    {
        '&' => "&amp;",
        '<' => "&lt;",
        '>' => "&gt;",
        '"' => "&quot;",
        '\'' => "&#39;",
        '\t' or '\n' or '\r' => null,
        < ' ' or 0xFFFE or 0xFFFF => "\uFFFD",
        _ => null,
    });

    /// <summary>For LaTeX's text mode, also inside a table. Greek letters are set as mathematics, which pdfLaTeX needs.</summary>
    public static string Latex(string text) => Replace(text, rune => rune.Value switch
    {
        '&' or '%' or '$' or '#' or '_' or '{' or '}' => $@"\{rune}",
        '\\' => @"\textbackslash{}",
        '~' => @"\textasciitilde{}",
        '^' => @"\textasciicircum{}",
        '<' => @"\textless{}",
        '>' => @"\textgreater{}",
        '|' => @"\textbar{}",

        // At the start of a row these would be read as arguments of the line break before it.
        '[' or ']' or '*' => $"{{{rune}}}",
        >= 'α' and <= 'ω' => $"${SmallGreek.Split(' ')[rune.Value - 'α']}$",
        >= 'Α' and <= 'Ω' => $"${CapitalGreek.Split(' ')[rune.Value - 'Α']}$",
        '√' => @"$\surd$",
        '−' => "$-$",
        < ' ' => " ",
        _ => null,
    });

    /// <summary>For a CSV cell. An apostrophe goes before text that a spreadsheet would run as a formula.</summary>
    public static string Csv(string text)
    {
        var safe = text is ['\t' or '\r', ..] || text.AsSpan().TrimStart() is ['=' or '+' or '-' or '@', ..] ? "'" + text : text;

        // Some spreadsheets split at semicolons or tabs.
        return safe.Any(character => character is ',' or ';' or '\t' or '"' or '\r' or '\n')
            ? '"' + safe.Replace("\"", "\"\"", StringComparison.Ordinal) + '"'
            : safe;
    }

    private const string SmallGreek =
        @"\alpha \beta \gamma \delta \varepsilon \zeta \eta \theta \iota \kappa \lambda \mu \nu \xi o \pi \rho \varsigma \sigma \tau \upsilon \varphi \chi \psi \omega";

    // The question mark stands at a code point that has no letter.
    private const string CapitalGreek =
        @"A B \Gamma \Delta E Z H \Theta I K \Lambda M N \Xi O \Pi P ? \Sigma T \Upsilon \Phi X \Psi \Omega";

    private static string Replace(string text, Func<Rune, string?> replacement)
    {
        var result = new StringBuilder(text.Length);
        foreach (var rune in text.EnumerateRunes())
        {
            result.Append(replacement(rune) ?? rune.ToString());
        }

        return result.ToString();
    }
}
