using System.IO.Compression;
using System.Text.Json.Nodes;
using Hemivar.Host.Commands;
using Hemivar.Host.Results;
using Hemivar.Host.Sweeps;
using Hemivar.Server;
using Hemivar.Server.Jobs;

namespace Hemivar.Host.Lab;

/// <summary>Unpacks a job's results as the local command would leave them: no file of an earlier run can pass for one of them.</summary>
internal static class ResultDelivery
{
    public static void Unpack(ZipArchive archive, JobKind kind, string folder, Terminal terminal)
    {
        if (archive.Entries.Count == 0)
        {
            return;
        }

        var root = Path.GetFullPath(folder + Path.DirectorySeparatorChar);
        if (archive.Entries.FirstOrDefault(entry => !IsInside(root, entry.FullName)) is { } stray)
        {
            throw new InputException($"The host sent a file '{stray.FullName}' that would lie outside '{folder}'.", "Nothing was written. Tell its administrator.");
        }

        var summary = kind == JobKind.Solve ? ResultNames.Summary : $"{ApiJson.Word(kind)}.json";
        using IDisposable claim = kind == JobKind.Solve ? ClearSolve(folder, terminal) : FolderClaim.Take(folder);
        if (kind != JobKind.Solve)
        {
            RemoveListedFiles(root, summary);
        }

        // Each run of a sweep has a folder of its own, with a solve in it.
        foreach (var run in archive.Entries.Where(entry => kind == JobKind.Sweep && entry.Name == "log.txt"))
        {
            ClearSolve(Path.Combine(folder, Path.GetDirectoryName(run.FullName)!), terminal).Dispose();
        }

        // The summary comes last, so it is there only beside a complete set.
        foreach (var entry in archive.Entries.OrderBy(entry => entry.FullName == summary))
        {
            using var content = entry.Open();
            WholeFile.Write(Path.Combine(root, entry.FullName), content.CopyTo);
        }
    }

    private static bool IsInside(string root, string name) => Path.GetFullPath(name, root).StartsWith(root, StringComparison.Ordinal);

    private static ResultFolder ClearSolve(string folder, Terminal terminal)
    {
        var results = new ResultFolder(folder, terminal);
        results.Clear();
        return results;
    }

    /// <summary>Removes what an earlier study or sweep lists as its own, and nothing that the user put there.</summary>
    private static void RemoveListedFiles(string root, string summary)
    {
        if (SweepRun.ReadJson(Path.Combine(root, summary))?["files"] is JsonArray listed)
        {
            foreach (var name in listed.Select(name => $"{name}").Prepend(summary).Where(name => IsInside(root, name) && File.Exists(Path.Combine(root, name))))
            {
                File.Delete(Path.Combine(root, name));
            }
        }
    }
}
