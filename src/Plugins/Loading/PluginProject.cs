namespace Hemivar.Plugins.Loading;

/// <summary>A .csproj in a plugin folder. It stands for its newest build, and its sources are no plugins of their own.</summary>
public sealed class PluginProject(string path)
{
    private static readonly EnumerationOptions Below = new() { RecurseSubdirectories = true, MaxRecursionDepth = 4 };

    private readonly string folder = Path.GetDirectoryName(path)!;
    private readonly string name = Path.GetFileNameWithoutExtension(path);

    public IEnumerable<string> Sources() => FilesOf(folder, "*.cs");

    /// <summary>The library, from below the project or from the SDK's artifacts folder above it; null if there is none.</summary>
    public string? NewestBuild()
    {
        List<string> places = [folder];
        for (var above = folder; above is not null; above = Path.GetDirectoryName(above))
        {
            if (File.Exists(Path.Combine(above, "Directory.Build.props")))
            {
                places.Add(Path.Combine(above, "artifacts", "bin", name));
            }
        }

        return places.Where(Directory.Exists).SelectMany(place => FilesOf(place, name + ".dll")).MaxBy(File.GetLastWriteTimeUtc);
    }

    // What lies in obj is the build's own business.
    private static IEnumerable<string> FilesOf(string place, string pattern) =>
        Directory.GetFiles(place, pattern, Below)
            .Where(file => Path.GetRelativePath(place, file).Split(Path.DirectorySeparatorChar)[0] != "obj");
}
