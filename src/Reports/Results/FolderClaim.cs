using Hemivar.Messages;

namespace Hemivar.Reports.Results;

/// <summary>Keeps two commands from writing to one folder at once.</summary>
public static class FolderClaim
{
    private const string LockName = ".hemivar.lock";

    /// <summary>Creates the folder and claims it, until the result is disposed.</summary>
    public static FileStream Take(string path)
    {
        if (path.Length == 0)
        {
            throw new InputException(new("--out"), "The folder's name is empty.", "Name a folder; '.' is the current one.");
        }

        var lockPath = Path.Combine(path, LockName);
        try
        {
            Directory.CreateDirectory(path);
            return new(lockPath, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None, 0, FileOptions.DeleteOnClose);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            throw exception is IOException && File.Exists(lockPath)
                ? new InputException(
                    $"Another command is writing to '{path}'.", "Wait for it, or choose another folder with --out.")
                : new InputException(
                    $"Results cannot be written to '{path}': {exception.Message}", "Choose another folder with --out.");
        }
    }
}
