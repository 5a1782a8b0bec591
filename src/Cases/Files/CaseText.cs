using System.Text;
using Hemivar.Messages;

namespace Hemivar.Cases.Files;

/// <summary>
/// Reads a case file's text however an editor saved it. Lines end in \n, and a byte that is not UTF-8 becomes U+FFFD.
/// </summary>
public static class CaseText
{
    public const int MostBytes = 4 << 20;

    public static string Read(string path)
    {
        var bytes = ReadUpToLimit(path);
        if (bytes.AsSpan().StartsWith("$MeshFormat"u8) || bytes.AsSpan().StartsWith("$NOD"u8)
            || Path.GetExtension(path).ToLowerInvariant() is ".msh" or ".geo")
        {
            throw new InputException(
                new(path),
                "This is a Gmsh file, not a case file.",
                "Name the YAML case; 'hemivar init FILE.msh' writes one for a mesh.");
        }

        if (bytes.Length > MostBytes)
        {
            throw new InputException(
                new(path),
                $"The case file is larger than the limit of {MostBytes >> 20} MB.",
                "Check that it is the right file.");
        }

        // Without a byte order mark UTF-16 shows in the zero half of its first character.
        var unmarked = bytes switch
        {
            [0, not 0, ..] => Encoding.BigEndianUnicode,
            [not 0, 0, ..] => Encoding.Unicode,
            _ => Encoding.UTF8,
        };
        using var reader = new StreamReader(new MemoryStream(bytes), unmarked, detectEncodingFromByteOrderMarks: true);
        var text = reader.ReadToEnd().TrimStart('\uFEFF').TrimEnd('\0', '\u001A').Replace("\r\n", "\n").Replace('\r', '\n');
        return text.Contains('\0')
            ? throw new InputException(new(path), "This is not a text file.", "Save the case as plain text in UTF-8.")
            : text;
    }

    private static byte[] ReadUpToLimit(string path)
    {
        FilePaths.RequireFile(path, "case file", null);
        using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        var buffer = new byte[stream.CanSeek ? Math.Min(stream.Length, MostBytes) + 1 : MostBytes + 1];
        return buffer[..stream.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false)];
    }
}
