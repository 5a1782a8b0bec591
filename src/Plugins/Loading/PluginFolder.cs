using Hemivar.Messages;

namespace Hemivar.Plugins.Loading;

/// <summary>A place in which to look for plugins.</summary>
/// <param name="Path">Its full path.</param>
/// <param name="Origin">How it came to be searched.</param>
public sealed record PluginFolder(string Path, string Origin)
{
    public const string Shared = "HEMIVAR_PLUGINS";

    /// <summary>The origin of the members' plugins that a lab host has approved for a job.</summary>
    public const string Offered = "offered";

    /// <summary>The variable in which the lab host names their folder.</summary>
    private const string OfferedVariable = "HEMIVAR_JOB_LAWS";

    public static PluginFolder Bundled { get; } = new(System.IO.Path.Combine(AppContext.BaseDirectory, "plugins"), "bundled");

    /// <summary>
    /// The user's own folder, which holds their plugins and the cache of compiled ones; null if they have no home.
    /// </summary>
    public static string? HomeOf(Surroundings surroundings) => surroundings.EnvironmentVariable("HEMIVAR_HOME")
        ??
            (Environment.GetFolderPath(
                Environment.SpecialFolder.UserProfile, Environment.SpecialFolderOption.DoNotVerify) is { Length: > 1 } home
            ? System.IO.Path.Combine(home, ".hemivar")
            : null);

    public static PluginFolder? OwnOf(Surroundings surroundings) =>
        HomeOf(surroundings) is { } home ? Of(System.IO.Path.Combine(home, "plugins"), "user") : null;

    /// <summary>How to bring in a law that is in no folder. A lab host's member cannot choose the folders of a job.</summary>
    public static string RemedyForMissingLaw(Surroundings surroundings) => surroundings.IsJob
        ? "A law of your own serves on the lab host once an administrator approves it: hemivar submit law offer FILE.cs"
        : $"To use another folder, name it with --plugins or in {Shared}.";

    public static PluginFolder Of(string path, string origin) =>
        new(System.IO.Path.TrimEndingDirectorySeparator(System.IO.Path.GetFullPath(path)), origin);

    /// <summary>The folders of a run, in order. The case file has no say in them.</summary>
    public static List<PluginFolder> AllOf(Surroundings surroundings)
    {
        List<PluginFolder> folders = OwnOf(surroundings) is { } own ? [Bundled, own] : [Bundled];
        foreach (var path in
            (surroundings.EnvironmentVariable(Shared) ?? "")
                .Split(System.IO.Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries))
        {
            folders.Add(Of(path, Shared));
            if (!System.IO.Path.Exists(path))
            {
                surroundings.Terminal.Warn(
                    $"{Shared} names {path}, which does not exist. Correct it, or remove it from the list.");
            }
        }

        foreach (var path in surroundings.PluginFolders)
        {
            folders.Add(System.IO.Path.Exists(path)
                ? Of(path, "--plugins")
                : throw new InputException(
                    new Location("--plugins"), $"There is no folder {Spelling.Quote(path)}.", "Check the path."));
        }

        if (surroundings.EnvironmentVariable(OfferedVariable) is { } offered)
        {
            folders.Add(Of(offered, Offered));
        }

        return [.. folders.DistinctBy(folder => folder.Path)];
    }
}
