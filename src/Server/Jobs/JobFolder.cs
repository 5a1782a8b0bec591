namespace Hemivar.Server.Jobs;

/// <summary>A file among a job's results.</summary>
/// <param name="Path">Relative to the results folder, with forward slashes.</param>
/// <param name="Bytes">Its size.</param>
public sealed record ResultFile(string Path, long Bytes);

/// <summary>Where one job keeps its files.</summary>
internal sealed record JobFolder(string Root)
{
    // A link could lead out of the folder, so links are neither listed nor followed.
    private static readonly EnumerationOptions WithoutLinks =
        new() { RecurseSubdirectories = true, AttributesToSkip = FileAttributes.ReparsePoint };

    public string Input => Path.Combine(Root, "input");

    public string Results => Path.Combine(Root, "results");

    public string StandardOutput => Path.Combine(Root, "output.txt");

    public string StandardError => Path.Combine(Root, "log.txt");

    /// <summary>The sources of the members' laws that the job may use.</summary>
    public string Laws => Path.Combine(Root, "laws");

    /// <summary>The solver writes a JSON file here for each plugin that it uses.</summary>
    public string PluginRecord => Path.Combine(Root, "plugin-records");

    /// <summary>Left by a job that ran on Slurm, which forgets a finished job within minutes.</summary>
    public string ExitCodeFile => Path.Combine(Root, "exit-code.txt");

    public long Bytes() => FilesUnder(Root).Sum(file => file.Bytes);

    /// <summary>Without the solver's locks and half-written files.</summary>
    public List<ResultFile> ResultFiles() =>
    [
        .. FilesUnder(Results)
            .Where(file => !file.Path.Split('/').Any(part => part.StartsWith(".hemivar", StringComparison.Ordinal)))
            .OrderBy(file => file.Path, StringComparer.Ordinal),
    ];

    public void Delete()
    {
        if (Directory.Exists(Root))
        {
            Directory.Delete(Root, recursive: true);
        }
    }

    /// <summary>Opens a file that the job may still be writing; a file that does not exist yet reads as empty.</summary>
    public static Stream Read(string path) => File.Exists(path)
        ? new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete)
        : Stream.Null;

    /// <summary>The files in a folder and below it. Those that vanish meanwhile, as temporary files do, are left out.</summary>
    public static List<ResultFile> FilesUnder(string folder)
    {
        try
        {
            return [.. new DirectoryInfo(folder).EnumerateFiles("*", WithoutLinks)
                .Where(file => file.Exists)
                .Select(file => new ResultFile(NameOf(file), file.Length))];
        }
        catch (DirectoryNotFoundException)
        {
            return [];
        }

        string NameOf(FileInfo file) => Path.GetRelativePath(folder, file.FullName).Replace(Path.DirectorySeparatorChar, '/');
    }
}
