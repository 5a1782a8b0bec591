using Hemivar.Server.Jobs;

namespace Hemivar.Server.Storage;

/// <summary>What a backup holds.</summary>
/// <param name="Jobs">The number of jobs.</param>
/// <param name="Unfinished">How many of them had not ended, and wait in the copy's queue.</param>
/// <param name="Bytes">Its size.</param>
/// <param name="Damaged">The jobs whose folders were not there to be copied.</param>
public sealed record BackupReport(int Jobs, int Unfinished, long Bytes, IReadOnlyList<string> Damaged);

/// <summary>
/// Copies a data folder while its host runs. The database is copied first, at one moment. The files of the jobs that had ended by
/// then no longer change. Of the others only the input is copied, and in the copy they wait to be run.
/// </summary>
public static class Backup
{
    public static BackupReport Make(string dataFolder, string targetFolder, CancellationToken cancellation)
    {
        var (source, target) = (new DataFolder(dataFolder).Existing(), new DataFolder(targetFolder));
        if (Directory.Exists(target.Root) && Directory.EnumerateFileSystemEntries(target.Root).Any())
        {
            throw new HostSetupException($"{target.Root} is not empty.", "Name a new folder, such as one with today's date.");
        }

        // The database gets its name last, so that a backup which was cut short cannot be taken for a data folder.
        var draft = target.DatabaseFile + ".unfinished";
        target.Create();
        try
        {
            var report = Copy(source, target, draft, cancellation);
            File.Delete(draft + "-journal");
            File.Move(draft, target.DatabaseFile);
            return report with { Bytes = JobFolder.FilesUnder(target.Root).Sum(file => file.Bytes) };
        }
        catch (Exception error) when (Disk.IsFailure(error))
        {
            throw new HostSetupException(
                $"The backup could not be finished: {error.Message}",
                $"Remove {target.Root}, and check the permissions and the room on its disk.",
                error);
        }
    }

    private static BackupReport Copy(DataFolder source, DataFolder target, string draft, CancellationToken cancellation)
    {
        // Neither is migrated: a backup is what one makes before an upgrade. So only columns of the first version are used.
        using var live = new Database(source.DatabaseFile, migrations: null);
        live.CopyTo(draft);
        using var copy = new Database(draft, migrations: null);
        copy.Execute("DELETE FROM jobs WHERE state = 'hidden'");

        // With its handle, a host on the copy would take over the process or the Slurm job of the host that still runs.
        var unfinished = copy.Execute("UPDATE jobs SET state = 'queued', handle = NULL WHERE state IN ('queued', 'running')");
        List<string> damaged = [];
        var jobs = copy.Query("SELECT id, state = 'queued' FROM jobs", row => (row.GetString(0), row.GetBoolean(1)));
        foreach (var (id, waits) in jobs)
        {
            cancellation.ThrowIfCancellationRequested();
            var (from, to) = (source.Of(id), target.Of(id));
            var isWhole = waits ? CopyFiles(from.Input, to.Input) : CopyFiles(from.Root, to.Root);
            if (live.Number("SELECT COUNT(*) FROM jobs WHERE id = $1 AND state <> 'hidden'", id) == 0)
            {
                // It has been deleted meanwhile, perhaps under our hands.
                to.Delete();
                unfinished -= waits ? 1 : 0;
                copy.Execute("DELETE FROM jobs WHERE id = $1", id);
            }
            else if (!isWhole)
            {
                damaged.Add(id);
            }
        }

        return new((int)copy.Number("SELECT COUNT(*) FROM jobs"), unfinished, Bytes: 0, damaged);
    }

    /// <summary>False if the folder has no files, or some vanish.</summary>
    private static bool CopyFiles(string from, string to)
    {
        var files = JobFolder.FilesUnder(from);
        try
        {
            foreach (var file in files)
            {
                var path = Path.Combine(to, file.Path);
                Directory.CreateDirectory(Path.GetDirectoryName(path)!);
                File.Copy(Path.Combine(from, file.Path), path);
            }
        }
        catch (IOException error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            return false;
        }

        return files.Count > 0;
    }
}
