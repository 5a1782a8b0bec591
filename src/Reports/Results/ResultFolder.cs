using System.Text;
using Hemivar.Meshes.Gmsh;
using Hemivar.Messages;

namespace Hemivar.Reports.Results;

/// <summary>
/// The folder of one solve's files, which never holds results of two runs at once. An earlier run's files stay until this
/// run writes its first, and then all go. A file that has a result's name but that Hemivar did not write is renamed, never lost.
/// </summary>
public sealed class ResultFolder : IDisposable
{
    private const string Command = "solve";

    private readonly Terminal terminal;
    private readonly FileStream claim;
    private readonly Lock gate = new();
    private readonly SortedSet<string> written = new(StringComparer.Ordinal);
    private bool isCleared;

    /// <summary>
    /// Creates and claims the folder, so that one that cannot be written shows before the solve and not after it.
    /// </summary>
    public ResultFolder(string path, Terminal terminal)
    {
        (Path, this.terminal) = (path, terminal);
        claim = FolderClaim.Take(path);
    }

    public string Path { get; }

    /// <summary>The mesh that this run reads. If it is an earlier run's adapted mesh, it stays.</summary>
    public string? Input { get; init; }

    /// <summary>The names written so far, in order.</summary>
    public IReadOnlyList<string> Files
    {
        get
        {
            lock (gate)
            {
                return [.. written];
            }
        }
    }

    /// <summary>The files of the plots, which are not among the <see cref="Files"/>.</summary>
    public IReadOnlyList<string> Figures { get; private set; } = [];

    public string PathOf(string name) => System.IO.Path.Combine(Path, name);

    /// <summary>Writes a file whole or not at all. Thread-safe.</summary>
    /// <param name="name">One of the <see cref="ResultNames"/>.</param>
    /// <param name="write">Writes the content.</param>
    public void Write(string name, Action<Stream> write)
    {
        if (!ResultNames.Includes(name))
        {
            throw new ArgumentException($"A later run would not know '{name}' for a result.", nameof(name));
        }

        Clear();
        WholeFile.Write(PathOf(name), write);
        lock (gate)
        {
            written.Add(name);
        }
    }

    public void WriteText(string name, string text) => Write(name, stream => stream.Write(Encoding.UTF8.GetBytes(text)));

    /// <summary>Writes plots for a paper.</summary>
    public void WriteFigures(IEnumerable<Figure> figures)
    {
        Clear();
        Figures = FigureFiles.Write(Path, Command, figures, terminal);
    }

    /// <summary>Deletes a file that this run wrote.</summary>
    public void Remove(string name)
    {
        lock (gate)
        {
            File.Delete(PathOf(name));
            written.Remove(name);
        }
    }

    /// <summary>Removes what an earlier run left, once.</summary>
    public void Clear() => Clear(_ => false);

    /// <summary>
    /// Goes on with an earlier run: some of its results become this run's own, and its other results are removed.
    /// </summary>
    public void ClearAllBut(IEnumerable<string> names)
    {
        written.UnionWith(names);
        Clear(name => written.Contains(name) || name is ResultNames.Checkpoint or ResultNames.PartialSummary);
    }

    private void Clear(Func<string, bool> isKept)
    {
        lock (gate)
        {
            if (isCleared)
            {
                return;
            }

            // The summary goes first and is written last, so it is there only beside a complete set.
            var files = new DirectoryInfo(Path).GetFiles()
                .Where(file => !isKept(file.Name) && (Input is null || file.FullName != System.IO.Path.GetFullPath(Input)));
            foreach (var file in files.OrderBy(file => file.Name != ResultNames.Summary))
            {
                if (WholeFile.IsDraft(file.Name) || (ResultNames.Includes(file.Name) && IsOurs(file)))
                {
                    file.Delete();
                }
                else if (ResultNames.Includes(file.Name))
                {
                    SetAside(file, Path, terminal);
                }
            }

            FigureFiles.Clear(Path, Command);
            isCleared = true;
        }
    }

    public void Dispose()
    {
        if (!isCleared && File.Exists(PathOf(ResultNames.Summary)))
        {
            terminal.Note($"This run wrote nothing: the files in '{Path}' are those of an earlier one.");
        }

        claim.Dispose();
    }

    // Every result names its writer near its start, but for the tables, which are known by their first columns.
    private static bool IsOurs(FileInfo file)
    {
        if (file.LinkTarget is not null || file.Length == 0)
        {
            return false;
        }

        using var stream = file.OpenRead();
        var start = new byte[512];
        var length = stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        var text = Encoding.UTF8.GetString(start, 0, length);
        return text.Contains("<!-- Written by Hemivar", StringComparison.Ordinal)
            || text.StartsWith(ContactTable.FirstColumns, StringComparison.Ordinal)
            || text.StartsWith(StepTable.FirstColumns, StringComparison.Ordinal)
            || text.Contains(GmshWriter.Signature, StringComparison.Ordinal)
            || text.Contains(ResultNames.CheckpointHeading, StringComparison.Ordinal)
            || text.Contains("name=\"generator\" content=\"Hemivar", StringComparison.Ordinal)
            || text.Contains("\"generator\": \"Hemivar", StringComparison.Ordinal);
    }

    /// <summary>Renames a file that has a result's name, but that is not ours to replace.</summary>
    public static void SetAside(FileInfo file, string folder, Terminal terminal)
    {
        var name = file.Name;
        var free = Enumerable.Range(1, int.MaxValue).Select(number => $"{file.FullName}.{number}.bak")
            .First(path => !System.IO.Path.Exists(path));
        file.MoveTo(free);
        terminal.Warn($"'{name}' in '{folder}' is no earlier result of this command, so it is kept as '{file.Name}'.");
    }
}
