using Hemivar.Plugins.Definitions;

namespace Hemivar.Plugins.Loading;

/// <summary>
/// The machine code that a plugin calls. The system runs such a library from its file, and a process dies if that is
/// overwritten. So each process runs copies of its own.
/// </summary>
internal static class NativeLibraries
{
    /// <summary>All native libraries in some folders. Any of them may be loaded by another, unseen by .NET.</summary>
    public static IEnumerable<Dependency> In(IEnumerable<string> folders) =>
        from path in folders.Distinct().SelectMany(Directory.GetFiles).Order(StringComparer.Ordinal)
        where HasLibraryName(Path.GetFileName(path))
        let content = LibraryFile.ContentOf(path)
        where LibraryFile.Of(content).IsNative
        select new Dependency(path, content) { IsNative = true };

    /// <summary>Writes the libraries to a new private folder, which goes when the process ends.</summary>
    public static string CopyToScratch(IEnumerable<Dependency> libraries)
    {
        var folder = Directory.CreateTempSubdirectory("hemivar-native-");

        // Windows cannot delete a library that is loaded. It does not let a colleague overwrite one either.
        AppDomain.CurrentDomain.ProcessExit += (_, _) =>
        {
            if (!OperatingSystem.IsWindows() && Directory.Exists(folder.FullName))
            {
                folder.Delete(recursive: true);
            }
        };
        foreach (var library in libraries)
        {
            File.WriteAllBytes(Path.Combine(folder.FullName, Path.GetFileName(library.Path)), library.Content);
        }

        return folder.FullName;
    }

    private static bool HasLibraryName(string name) =>
        !name.StartsWith('.')
        && (Path.GetExtension(name) is ".so" or ".dylib" or ".dll" || name.Contains(".so.", StringComparison.Ordinal));
}
