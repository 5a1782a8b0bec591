using System.Globalization;

namespace Hemivar.Reports.Plots;

/// <summary>Fits the words of a plot into a width, so that no name is cut off.</summary>
internal static class Wrapping
{
    /// <summary>The width in pixels at font size 12 or 13. It is a generous estimate, as the viewer chooses the font.</summary>
    public static double WidthOf(ReadOnlySpan<char> text)
    {
        var width = 0.0;
        foreach (var character in text)
        {
            width += character switch
            {
                ' ' or '.' or ',' or ':' or 'i' or 'j' or 'l' or 'f' or 't' or 'r' or '(' or ')' or '-' or '|' => 4.2,
                'm' or 'w' or 'M' or 'W' or >= '\u2e80' => 12.4,
                >= 'A' and <= 'Z' => 9.6,
                _ => 7.3,
            };
        }

        return width;
    }

    /// <summary>Breaks at spaces where it can, and otherwise within a word.</summary>
    public static List<string> Lines(string text, double width)
    {
        var lines = new List<string>();
        for (var rest = text.ReplaceLineEndings(" "); rest.Length > 0;)
        {
            var end = WidthOf(rest) <= width ? rest.Length : BreakIn(rest, width);
            lines.Add(rest[..end]);
            rest = rest[end..].TrimStart(' ');
        }

        return lines;
    }

    private static int BreakIn(string text, double width)
    {
        var end = StringInfo.GetNextTextElementLength(text);
        while (end < text.Length && end + StringInfo.GetNextTextElementLength(text, end) is var next
            && WidthOf(text.AsSpan(0, next)) <= width)
        {
            end = next;
        }

        return end < text.Length && text.LastIndexOf(' ', end) is > 0 and var space ? space : end;
    }
}
