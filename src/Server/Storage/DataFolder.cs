using Hemivar.Server.Jobs;

namespace Hemivar.Server.Storage;

/// <summary>The folder given by --data: the database, and one folder for each job.</summary>
internal sealed class DataFolder(string path)
{
    public string Root { get; } = Path.GetFullPath(path);

    public string DatabaseFile => Path.Combine(Root, "hemivar.db");

    public string LawsFolder => Path.Combine(Root, "laws");

    public Reserve Reserve => new(Path.Combine(Root, "reserve.bin"));

    /// <summary>Written and removed again, to see that the disk takes files.</summary>
    public string TrialFolder => Path.Combine(Root, "trial");

    private string JobsFolder => Path.Combine(Root, "jobs");

    public JobFolder Of(string jobId) => new(Path.Combine(JobsFolder, jobId));

    public Database OpenDatabase()
    {
        Create();
        return new Database(DatabaseFile, Migrations.Scripts, Reserve);
    }

    /// <summary>For the commands that would otherwise take a mistyped folder for an empty host.</summary>
    public DataFolder Existing() => File.Exists(DatabaseFile) ? this : throw new HostSetupException(
        $"{Root} holds no database that this account can read.", "Give --data the folder that the host serves.");

    /// <summary>
    /// Keeps a second host out, which would run every job again. The system frees the lock when the process ends.
    /// </summary>
    public IDisposable Lock()
    {
        Create();
        try
        {
            return new FileStream(Path.Combine(Root, "host.lock"), FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new HostSetupException(
                $"Cannot lock {Root}: {error.Message}",
                "If another host is serving this folder, stop it or choose another --data.",
                error);
        }
    }

    public void Create()
    {
        try
        {
            // Members may have accounts on this machine, and must not read each other's jobs from the disk.
            foreach (var folder in new[] { Root, JobsFolder })
            {
                const UnixFileMode Private = UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute;
                _ = OperatingSystem.IsWindows() ? Directory.CreateDirectory(folder) : Directory.CreateDirectory(folder, Private);
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new HostSetupException(
                $"Cannot create the folder {Root}: {error.Message}", "Choose a folder that this account may write to.", error);
        }
    }
}
