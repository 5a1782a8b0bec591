using System.Text;
using System.Text.Json.Nodes;

namespace Hemivar.Messages;

/// <summary>
/// Writes a file whole or not at all: under a hidden name beside it, which is renamed at the end. Creates the folder.
/// </summary>
public static class WholeFile
{
    private const string DraftPrefix = ".hemivar-";
    private const string DraftSuffix = ".tmp";

    /// <summary>Whether a file of this name is one that is being written, or that a killed process left.</summary>
    public static bool IsDraft(string name) =>
        name.StartsWith(DraftPrefix, StringComparison.Ordinal) && name.EndsWith(DraftSuffix, StringComparison.Ordinal);

    public static void Write(string path, Action<Stream> write)
    {
        var target = Path.GetFullPath(path);
        var folder = Directory.CreateDirectory(Path.GetDirectoryName(target) ?? target).FullName;
        var draft = Path.Combine(folder, $"{DraftPrefix}{Random.Shared.NextInt64():x16}{DraftSuffix}");
        try
        {
            using (var stream = new FileStream(draft, FileMode.CreateNew, FileAccess.Write, FileShare.None, 1 << 16))
            {
                write(stream);
            }

            File.Move(draft, target, overwrite: true);
        }
        finally
        {
            File.Delete(draft);
        }
    }

    /// <summary>Writes UTF-8 with no byte order mark.</summary>
    public static void WriteText(string path, string text) => Write(path, stream => stream.Write(Encoding.UTF8.GetBytes(text)));

    public static void WriteJson(string path, JsonNode document) => WriteText(path, Json.Text(document));
}
