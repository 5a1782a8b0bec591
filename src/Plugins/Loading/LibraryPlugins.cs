using System.Reflection;
using Hemivar.Plugins.Definitions;

namespace Hemivar.Plugins.Loading;

/// <summary>Loads plugins that are class libraries, after checking all that would otherwise fail late and misleadingly.</summary>
public static class LibraryPlugins
{
    /// <summary>
    /// The libraries of a folder that are plugins, or that must be reported for not being any. The rest are dependencies.
    /// </summary>
    /// <param name="files">The folder's libraries.</param>
    /// <param name="isOpenToAll">Whether it is a plugin folder itself, rather than one plugin's folder in it.</param>
    public static IEnumerable<string> Among(string[] files, bool isOpenToAll)
    {
        var candidates = Array.FindAll(files, file => !PluginLoadContext.IsShared(Path.GetFileNameWithoutExtension(file)));
        if (candidates.Length <= 1)
        {
            return candidates;
        }

        var libraries = candidates.ToDictionary(file => file, LibraryFile.Read);
        var needed = libraries.Values.SelectMany(library => library.References).Select(reference => reference.Name).ToHashSet();
        var manifests = string.Concat(candidates.Select(ManifestOf));
        var hasPlugin = libraries.Values.Any(library => library.LawNames.Count > 0);
        var hasBroken = libraries.Values.Any(library => !library.IsManaged);
        return candidates.Where(file =>
        {
            var (library, name) = (libraries[file], Path.GetFileNameWithoutExtension(file));
            if (library.LawNames.Count > 0)
            {
                return true;
            }

            if (needed.Contains(name))
            {
                return false;
            }

            var isMain = File.Exists(Path.ChangeExtension(file, ".deps.json"))
                || Path.GetFileName(Path.GetDirectoryName(file)) == name;
            var isInManifest = manifests.Contains(Path.GetFileName(file), StringComparison.Ordinal);
            return isMain || (!isInManifest && IsWorthReporting(library));
        });

        // For a library that has no laws, and that nothing is known to use.
        bool IsWorthReporting(LibraryFile library)
        {
            // It may well serve the folder's plugin, or a plugin that is too broken to say so.
            if (library.IsManaged)
            {
                return !hasPlugin && !hasBroken;
            }

            // Machine code belongs in the folder of a plugin. Anything else is corrupt.
            var isInPluginsOwnFolder = hasPlugin && !isOpenToAll;
            return !(library.IsNative && isInPluginsOwnFolder);
        }
    }

    /// <summary>
    /// Whether a folder is one that a build puts beside a library, for translations or for code that depends on the platform.
    /// </summary>
    public static bool IsPartOfBuild(string folder)
    {
        var hasNameOfBuild = Path.GetFileName(folder) is "runtimes" or "ref" or "refs" or "publish";
        if (hasNameOfBuild && Directory.GetFiles(Path.GetDirectoryName(folder)!, "*.deps.json").Length > 0)
        {
            return true;
        }

        var files = Directory.GetFiles(folder);
        return files.Length > 0 && Array.TrueForAll(files, file => file.EndsWith(".resources.dll", StringComparison.Ordinal));
    }

    public static void Load(Plugin plugin)
    {
        var library = LibraryFile.Of(plugin.Content);
        var context = new PluginLoadContext(plugin);
        plugin.LostLaws.AddRange(library.LawNames);
        if (library.IsNative)
        {
            plugin.AddFault(
                "This is a native library, not a .NET one, so it is no plugin.",
                "Remove it, or move it into the folder of the plugin that calls it.");
        }
        else if (!library.IsManaged)
        {
            plugin.AddFault("The file is corrupt, or is no library at all.", "Copy or build it again, or remove it.");
        }
        else if (library.Contracts is null)
        {
            plugin.AddFault(
                "The library has no laws: it does not use Hemivar.Contracts.",
                "Remove it, or move it into the folder of the plugin that needs it.");
        }
        else if (CheckReferences(plugin, library, context, ManifestOf(plugin.Path), isDirect: true))
        {
            // From memory, so that a colleague who replaces the file does not break a run.
            var symbols = Path.ChangeExtension(plugin.Path, ".pdb");
            using var symbolStream = File.Exists(symbols) ? new MemoryStream(File.ReadAllBytes(symbols)) : null;
            LawReader.Read(context.LoadFromStream(new MemoryStream(plugin.Content), symbolStream), plugin);
        }
    }

    private static string ManifestOf(string library) =>
        Path.ChangeExtension(library, ".deps.json") is var path && File.Exists(path) ? File.ReadAllText(path) : "";

    private static bool CheckReferences(
        Plugin plugin, LibraryFile library, PluginLoadContext context, string manifest, bool isDirect)
    {
        if (library.Contracts?.Version > PluginLoadContext.Contracts.Version)
        {
            var own = PluginLoadContext.Contracts.Version!.ToString(3);
            plugin.AddFault(
                $"The plugin was built for Hemivar.Contracts {library.Contracts!.Version!.ToString(3)}, "
                + $"which is newer than this Hemivar's {own}.",
                $"Update Hemivar, or build the plugin against Contracts {own}.");
            return false;
        }

        if (library.References.Find(reference => reference.Name == "System.Runtime")?.Version?.Major is { } major
            && major > Environment.Version.Major)
        {
            plugin.AddFault(
                $"The plugin was built for .NET {major}, but Hemivar runs on .NET {Environment.Version.Major}.",
                $"Build it for net{Environment.Version.Major}.0.");
            return false;
        }

        context.KeepNativeLibrariesOf(library);
        return library.References.TrueForAll(IsMet);

        bool IsMet(AssemblyName reference)
        {
            if (PluginLoadContext.IsProvided(reference))
            {
                return true;
            }

            if (context.Locate(reference) is { } path)
            {
                return CheckDependency(plugin, reference, path, context, manifest);
            }

            // A package may mention an optional library that it does not bring along, and that the manifest does not list.
            var isUnlisted = manifest.Length > 0 && !manifest.Contains($"{reference.Name}.dll", StringComparison.Ordinal);
            return (isUnlisted && !isDirect) || Lacks(plugin, reference, "is missing");
        }
    }

    private static bool CheckDependency(
        Plugin plugin, AssemblyName reference, string path, PluginLoadContext context, string manifest)
    {
        if (plugin.Dependencies.Exists(kept => kept.Path == path && !kept.IsNative))
        {
            return true;
        }

        plugin.Dependencies.Add(new(path, LibraryFile.ContentOf(path)));
        var library = LibraryFile.Of(plugin.Dependencies[^1].Content);
        if (!library.IsManaged)
        {
            return Lacks(plugin, reference, "is corrupt or unreadable");
        }

        return library.Version < reference.Version
            ? Lacks(plugin, reference, $"has the older version {library.Version}")
            : CheckReferences(plugin, library, context, manifest, isDirect: false);
    }

    private static bool Lacks(Plugin plugin, AssemblyName reference, string trouble)
    {
        plugin.AddFault(
            $"The plugin depends on {reference.Name} {reference.Version}, but {reference.Name}.dll beside it {trouble}.",
            "Copy the whole output of 'dotnet publish' into a folder of the plugin's own.");
        return false;
    }
}
