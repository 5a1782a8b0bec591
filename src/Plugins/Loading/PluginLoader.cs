using System.Reflection;
using Hemivar.Messages;
using Hemivar.Plugins.Definitions;

namespace Hemivar.Plugins.Loading;

/// <summary>
/// Finds the plugins in folders and loads each in a context of its own. Whatever goes wrong becomes a fault of that plugin alone.
/// </summary>
public sealed class PluginLoader(Surroundings surroundings)
{
    // The installation does not change while a process runs.
    private static List<Plugin>? bundled;

    private SourcePlugins Sources => field ??= new(PluginFolder.HomeOf(surroundings), surroundings.Terminal);

    /// <summary>The plugins of some folders. A file that is found twice, or an exact copy of one, counts once.</summary>
    public IReadOnlyList<Plugin> LoadAll(IReadOnlyList<PluginFolder> folders)
    {
        List<Plugin> plugins = [];
        foreach (var folder in folders)
        {
            foreach (var plugin in folder == PluginFolder.Bundled ? bundled ??= Load(folder) : Load(folder))
            {
                plugins.RemoveAll(earlier => Supersedes(plugin, earlier));
                if (!plugins.Exists(earlier => earlier.Path == plugin.Path || AreCopies(earlier, plugin)))
                {
                    plugins.Add(plugin);
                }
            }
        }

        return plugins;
    }

    /// <summary>The plugin in a file, or the plugins in a folder and in the folders directly below it.</summary>
    public List<Plugin> Load(PluginFolder place)
    {
        if (!File.Exists(place.Path))
        {
            return Directory.Exists(place.Path) ? LoadFolder(place, isTop: true) : [];
        }

        return Has(place.Path, ".cs") ? [LoadSource(new(place.Path, place.Origin))]
            : Has(place.Path, ".csproj") ? LoadProject(place.Path, place.Origin)
            : [LoadLibrary(new(place.Path, place.Origin))];
    }

    private static bool Has(string file, string extension) => file.EndsWith(extension, StringComparison.OrdinalIgnoreCase);

    /// <summary>
    /// On a lab host, an approved revision takes the place of the installed plugin with its name and one of its laws.
    /// </summary>
    private static bool Supersedes(Plugin offered, Plugin installed) =>
        offered.Origin == PluginFolder.Offered
        && installed.Origin != PluginFolder.Bundled.Origin
        && installed.Name == offered.Name
        && LawNamesOf(installed).Intersect(LawNamesOf(offered)).Any();

    private static IEnumerable<string> LawNamesOf(Plugin plugin) => plugin.Laws.Select(law => law.Name).Concat(plugin.LostLaws);

    private static bool AreCopies(Plugin a, Plugin b) =>
        a.Name == b.Name && a.Faults.Count + b.Faults.Count == 0 && a.Content.AsSpan().SequenceEqual(b.Content)
        && (a.Dependencies.Count == 0 || a.ToJson()["dependencies"]!.ToJsonString() == b.ToJson()["dependencies"]?.ToJsonString());

    // Editors and macOS leave hidden files beside the real ones.
    private static string[] Visible(string[] paths)
    {
        var visible = Array.FindAll(paths, path => !Path.GetFileName(path).StartsWith('.'));
        Array.Sort(visible, StringComparer.Ordinal);
        return visible;
    }

    private static Plugin Guarded(Plugin plugin, Action load)
    {
        try
        {
            plugin.Content = File.ReadAllBytes(plugin.Path);
            load();
        }
        catch (Exception thrown) when (thrown is IOException or UnauthorizedAccessException && plugin.Content.Length == 0)
        {
            plugin.AddFault($"The plugin cannot be read: {thrown.Message}", "Make it readable, or remove it.");
        }
        catch (Exception thrown)
        {
            var cause = thrown is ReflectionTypeLoadException { LoaderExceptions: [{ } first, ..] } ? first : thrown;
            plugin.Laws.Clear();
            plugin.AddFault(
                $"The plugin cannot be loaded: {Thrown.Tell(cause)}.",
                "Build it again for this version of Hemivar and copy its whole folder, or remove it.");
        }

        plugin.LostLaws.RemoveAll(name => plugin.Faults.Count == 0 || plugin.Laws.Exists(law => law.Name == name));
        return plugin;
    }

    private static Plugin LoadLibrary(Plugin plugin) => Guarded(plugin, () => LibraryPlugins.Load(plugin));

    private static List<Plugin> LoadProject(string path, string origin)
    {
        var project = new PluginProject(path);
        var built = project.NewestBuild();
        var changed = built is null
            ? null
            : project.Sources().FirstOrDefault(file => File.GetLastWriteTimeUtc(file) > File.GetLastWriteTimeUtc(built));
        if (built is not null && changed is null)
        {
            return [LoadLibrary(new(built, origin))];
        }

        var plugin = new Plugin(path, origin);
        plugin.LostLaws.AddRange(project.Sources().SelectMany(file => SourcePlugins.LawNamesIn(File.ReadAllText(file))));
        plugin.AddFault(
            built is null
                ? "The project has not been built."
                : $"{Path.GetFileName(changed)} has changed since the project was built.",
            $"Run 'dotnet build {path}', or use the folder to which you publish it.");
        return [plugin];
    }

    private Plugin LoadSource(Plugin plugin) => Guarded(plugin, () => Sources.Load(plugin));

    private List<Plugin> LoadFolder(PluginFolder folder, bool isTop)
    {
        List<Plugin> plugins = [];
        try
        {
            var files = Visible(Directory.GetFiles(folder.Path));
            if (Array.FindAll(files, file => Has(file, ".csproj")) is [_, ..] projects)
            {
                return [.. projects.SelectMany(project => LoadProject(project, folder.Origin))];
            }

            plugins.AddRange(Array.FindAll(files, file => Has(file, ".cs")).Select(file => LoadSource(new(file, folder.Origin))));
            plugins.AddRange(
                LibraryPlugins.Among(Array.FindAll(files, file => Has(file, ".dll")), isTop)
                    .Select(file => LoadLibrary(new(file, folder.Origin))));

            // The folders of a published library hold its translations and native code.
            foreach (var below in isTop ? Visible(Directory.GetDirectories(folder.Path)) : [])
            {
                plugins.AddRange(
                    LibraryPlugins.IsPartOfBuild(below) ? [] : LoadFolder(folder with { Path = below }, isTop: false));
            }
        }
        catch (Exception thrown) when (thrown is IOException or UnauthorizedAccessException)
        {
            plugins.Add(new(folder.Path, folder.Origin));
            plugins[^1].AddFault($"The plugin folder cannot be read: {thrown.Message}", "Make it readable, or remove it.");
        }

        return plugins;
    }
}
