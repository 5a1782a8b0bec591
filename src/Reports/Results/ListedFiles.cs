using System.Text;
using System.Text.Json.Nodes;
using Hemivar.Messages;

namespace Hemivar.Reports.Results;

/// <summary>The files of a study or a sweep, which its JSON document lists under "files".</summary>
public static class ListedFiles
{
    /// <summary>
    /// The folder of what the command keeps in order to resume. Its files are not listed, and are simply overwritten.
    /// </summary>
    public const string Runs = "runs";

    /// <summary>Replaces an earlier run's files by these, and adds the names of the figures' files to the document.</summary>
    public static void Replace(
        string folder, string name, JsonObject document, IEnumerable<(string Name, string Text)> files,
        IEnumerable<Figure> figures,
        Terminal terminal)
    {
        var drawn = FigureFiles.Of(Path.GetFileNameWithoutExtension(name), figures).ToList();
        document["figures"] = Json.Array(drawn.Select(file => file.Name));
        var all = files.Concat(drawn).Append((Name: name, Text: Json.Text(document)));
        Replace(folder, name, all.Select(file => (file.Name, Writing(file.Text))), terminal);

        static Action<Stream> Writing(string text) => stream => stream.Write(Encoding.UTF8.GetBytes(text));
    }

    /// <summary>
    /// Removes what an earlier document lists, so that none of it can pass for a new result, and writes the new files. Any other
    /// file that has one of their names is renamed, never lost. The document goes first and comes last, so it is there only
    /// beside a complete set.
    /// </summary>
    public static void Replace(
        string folder, string document, IEnumerable<(string Name, Action<Stream> Write)> files, Terminal terminal)
    {
        foreach (var name in Earlier(folder, document))
        {
            File.Delete(Path.Combine(folder, name));
        }

        FigureFiles.Clear(folder, Path.GetFileNameWithoutExtension(document));
        foreach (var (name, write) in files.OrderBy(file => file.Name == document))
        {
            var path = Path.Combine(folder, name);
            if (File.Exists(path) && !name.StartsWith($"{Runs}/", StringComparison.Ordinal))
            {
                ResultFolder.SetAside(new(path), folder, terminal);
            }

            WholeFile.Write(path, write);
        }
    }

    /// <summary>Whether a relative name stays inside a folder.</summary>
    public static bool IsInside(string folder, string name)
    {
        var root = Path.GetFullPath(folder + Path.DirectorySeparatorChar);
        return Path.GetFullPath(name, root).StartsWith(root, StringComparison.Ordinal);
    }

    private static IEnumerable<string> Earlier(string folder, string document) =>
        Json.ReadObject(Path.Combine(folder, document)) is { } earlier
        && $"{earlier["generator"]}".StartsWith("Hemivar", StringComparison.Ordinal) && earlier["files"] is JsonArray listed
            ? listed.Select(name => $"{name}").Prepend(document)
                .Where(name => File.Exists(Path.Combine(folder, name)) && IsInside(folder, name))
            : [];
}
