using System.IO.Compression;
using Hemivar.Messages;
using Hemivar.Reports.Results;
using Hemivar.Server;
using Hemivar.Server.Jobs;

namespace Hemivar.Client;

/// <summary>
/// Unpacks a job's results as the local command would leave them: no file of an earlier run can pass for one of them.
/// </summary>
public static class ResultDelivery
{
    /// <param name="archive">The results.</param>
    /// <param name="kind">The command that wrote them.</param>
    /// <param name="folder">Where they go.</param>
    /// <param name="mesh">The job's mesh here, if it is known. It stays, even if it is an earlier result in that folder.</param>
    /// <param name="terminal">Told of the files that are renamed.</param>
    public static void Unpack(ZipArchive archive, JobKind kind, string folder, string? mesh, Terminal terminal)
    {
        if (archive.Entries.Count == 0)
        {
            return;
        }

        if (archive.Entries.FirstOrDefault(entry => !ListedFiles.IsInside(folder, entry.FullName)) is { } stray)
        {
            throw new InputException(
                $"The host sent a file '{stray.FullName}' that would lie outside '{folder}'.",
                "Nothing was written. Tell its administrator.");
        }

        var summary = kind == JobKind.Solve ? ResultNames.Summary : $"{ApiJson.Word(kind)}.json";
        using IDisposable claim = kind == JobKind.Solve ? ClearSolve(folder, mesh, terminal) : FolderClaim.Take(folder);

        // Each run of a sweep has a folder of its own, with a solve in it.
        foreach (var run in archive.Entries.Where(entry => kind == JobKind.Sweep && entry.Name == "log.txt"))
        {
            ClearSolve(Path.Combine(folder, Path.GetDirectoryName(run.FullName)!), mesh, terminal).Dispose();
        }

        ListedFiles.Replace(folder, summary, archive.Entries.Select(entry => (entry.FullName, Copying(entry))), terminal);
    }

    private static Action<Stream> Copying(ZipArchiveEntry entry) => file =>
    {
        using var content = entry.Open();
        content.CopyTo(file);
    };

    private static ResultFolder ClearSolve(string folder, string? mesh, Terminal terminal)
    {
        var results = new ResultFolder(folder, terminal) { Input = mesh };
        results.Clear();
        return results;
    }
}
