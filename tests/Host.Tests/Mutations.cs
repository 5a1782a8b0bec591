namespace Hemivar.Host.Tests;

/// <summary>Damages a text as slips of the hand and broken transfers do.</summary>
internal static class Mutations
{
    private static readonly string[] Pieces =
    [
        " ", "\n", "\t", ",", ".", ":", ": ", "- ", "-", "[", "]", "{", "}", "(", ")", "\"", "'", "#", "&a ", "*a", "<<: ", "!", "!!", "? ", "|", ">", "%", "@", "\\",
        "---\n", "~", "null", "[]", "{}", "0", "-1", "1e308", "1e-320", "2147483648", "0/0", "x", "t", "r", "^", "/", "e", "é", "\u00a0", "\u2028", "😀", "\u0001",
    ];

    public static string Apply(string text, Random random)
    {
        for (var count = random.Next(1, 4); count > 0 && text.Length > 0; count--)
        {
            var (start, piece) = (random.Next(text.Length), Pieces[random.Next(Pieces.Length)]);
            var length = Math.Min(random.Next(2) == 0 ? 1 : random.Next(1, 30), text.Length - start);
            var word = text.AsSpan(start).IndexOfAny(",]}\n") is > 0 and var end ? end : length;
            text = random.Next(12) switch
            {
                0 => text[..start],
                < 4 => text.Remove(start, length),
                < 7 => text.Insert(start, piece),
                < 11 => text.Remove(start, word).Insert(start, piece),
                _ => text.Insert(random.Next(text.Length), text.Substring(start, length)),
            };
        }

        return text;
    }
}
