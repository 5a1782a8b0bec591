using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using System.Text.Unicode;
using Hemivar.Server.Jobs;

namespace Hemivar.Server.Laws;

/// <summary>Checks an offered file without compiling it: the administrator must see exactly what the compiler would.</summary>
internal static partial class OfferedSource
{
    /// <summary>Some 5,000 lines. Nobody reads more with care.</summary>
    public const int MostBytes = 256 << 10;

    private const int MostNoteLength = 1000;

    /// <summary>The plugin's name for a file's name.</summary>
    public static string NameOf(string file) => FileName().IsMatch(file) && UploadName.IsPortable(file)
        ? file[..^".cs".Length]
        : throw Refuse($"'{file}' cannot be offered. Offer one .cs file, with a name of up to 64 letters, digits, _ and -. "
            + "A compiled plugin cannot be read, so only the administrator can install one.");

    public static void Check(byte[] source)
    {
        if (source.Length is 0 or > MostBytes || !Utf8.IsValid(source))
        {
            throw Refuse($"The file must be text in UTF-8, not empty, and of at most {Quantities.Size(MostBytes)}.");
        }

        var lines = Encoding.UTF8.GetString(source).TrimStart('\uFEFF').Split(["\r\n", "\n"], StringSplitOptions.None);
        foreach (var (index, line) in lines.Index())
        {
            foreach (var character in line.EnumerateRunes().Where(IsUnseen))
            {
                throw Refuse($"Line {index + 1} holds the invisible character U+{character.Value:X4}, "
                    + "with which code can look other than it is. Remove it.");
            }
        }
    }

    /// <summary>The remark without blanks around it, or null if there is none.</summary>
    public static string? Remark(string? text) =>
        text is not null && (text.Length > MostNoteLength || text.EnumerateRunes().Any(IsUnseen))
            ? throw Refuse($"A note must be one line of at most {MostNoteLength} characters.")
            : string.IsNullOrWhiteSpace(text) ? null : text.Trim();

    // These rewrite a terminal's screen, turn the direction of the text, or end a comment for C# but not for the eye.
    private static bool IsUnseen(Rune character) => character.Value != '\t' && Rune.GetUnicodeCategory(character)
        is UnicodeCategory.Control or UnicodeCategory.Format
        or UnicodeCategory.LineSeparator or UnicodeCategory.ParagraphSeparator;

    private static RefusalException Refuse(string message) => RefusalException.BadRequest("bad-offer", message);

    [GeneratedRegex(@"^\w[\w.-]{0,63}\.cs\z")]
    private static partial Regex FileName();
}
