using System.Security.Cryptography;
using Hemivar.Contracts;
using Hemivar.Messages;
using Hemivar.Plugins.Definitions;
using Hemivar.Plugins.Loading;

namespace Hemivar.Plugins;

/// <summary>
/// The laws of all plugin folders. They load in the background, and their warnings are given when they are first needed.
/// </summary>
public sealed class LawCatalog
{
    private readonly Surroundings surroundings;
    private readonly List<PluginFolder> folders;
    private readonly Lazy<IReadOnlyList<Plugin>> plugins;
    private readonly List<Plugin> used = [];

    private LawCatalog(Surroundings surroundings)
    {
        this.surroundings = surroundings;
        folders = PluginFolder.AllOf(surroundings);
        var loader = new PluginLoader(surroundings);
        var loading = Task.Run(() => loader.LoadAll(folders));

        // The first hash loads the system's cryptography, which is better done now than when the results are written.
        _ = loading.ContinueWith(_ => SHA256.HashData([]), TaskScheduler.Default);
        plugins = new(() => Announce(loading.GetAwaiter().GetResult(), surroundings.Terminal));
    }

    public IReadOnlyList<Plugin> Plugins => plugins.Value;

    /// <summary>The laws that can be used, by role and then by name.</summary>
    public IReadOnlyList<LawDefinition> Laws =>
        [
            .. Plugins.SelectMany(plugin => plugin.Laws).OrderBy(law => law.Role)
            .ThenBy(law => law.ActsOn, StringComparer.Ordinal).ThenBy(law => law.Name, StringComparer.Ordinal),
        ];

    /// <summary>The plugins whose laws have been bound.</summary>
    public IReadOnlyList<Plugin> Used => used;

    /// <summary>The folders searched, in order.</summary>
    public IEnumerable<string> Folders => folders.Select(folder => folder.Path);

    /// <summary>Starts to load the plugins, and returns at once.</summary>
    public static LawCatalog Open(Surroundings surroundings) => new(surroundings);

    /// <summary>Notes that a case uses a plugin's law.</summary>
    public void NoteUse(Plugin plugin)
    {
        if (!used.Contains(plugin))
        {
            used.Add(plugin);
            surroundings.OnPluginUsed?.Invoke(plugin.ToJson());
        }
    }

    /// <summary>The one law that a name, or "Plugin/name", stands for.</summary>
    public LawDefinition Find(string name, Location? location = null, LawUse? use = null)
    {
        var parts = Spelling.Normalize(name).Split('/', 2);
        var owners = Plugins.Where(plugin =>
            NamesOf(plugin).Contains(parts[^1]) && (parts.Length == 1 || Spelling.Normalize(plugin.Name) == parts[0])).ToList();
        if (owners is not [var owner])
        {
            throw owners.Count == 0
                ? Unknown(name, location, use)
                : new InputException(location, ClashCause(parts[^1], owners), ClashRemedy(parts[^1], owners));
        }

        var law = owner.Laws.Find(law => law.Name == parts[^1]) ?? throw new PluginFaultException(
            location, $"The law '{parts[^1]}' is in the plugin {owner.Path}, which could not supply it.",
            "Mend the plugin as the warning above says.");
        return Suits(law, use) ? law : throw new InputException(
            location,
            use == LawUse.Material
                ? $"'{law.Name}' is a contact law, not a material."
                : $"'{law.Name}' is a material, not a contact law.",
            Choices("", use));
    }

    /// <summary>What a case must call a law: its name, with its plugin's if another has the same.</summary>
    public string CaseNameOf(LawDefinition law) =>
        Plugins.Count(plugin => NamesOf(plugin).Contains(law.Name)) > 1 ? law.QualifiedName : law.Name;

    private static bool Suits(LawDefinition law, LawUse? use) =>
        use is null || (law.Role == Role.Material) == (use == LawUse.Material);

    // A law that failed to load still holds its name: otherwise another of that name would silently stand in for it.
    private static IEnumerable<string> NamesOf(Plugin plugin) =>
        plugin.Laws.Select(law => law.Name).Concat(plugin.LostLaws).Distinct();

    private static string ClashCause(string name, List<Plugin> owners) =>
        $"The law '{name}' is in {owners.Count} plugins: {string.Join(" and ", owners.Select(plugin => plugin.Path))}.";

    private static string ClashRemedy(string name, List<Plugin> owners) =>
        owners.DistinctBy(plugin => Spelling.Normalize(plugin.Name)).Count() == owners.Count
        ? "Rename or remove one, or say in the case which you mean: "
            + $"{string.Join(" or ", owners.Select(plugin => $"'law: {plugin.Name}/{name}'"))}."
        : "Rename or remove one; until then no case can use the law.";

    private static IReadOnlyList<Plugin> Announce(IReadOnlyList<Plugin> plugins, Terminal terminal)
    {
        var owners = new Dictionary<string, List<Plugin>>();
        foreach (var plugin in plugins)
        {
            if (plugin.Warning is { } warning)
            {
                terminal.Warn(warning);
            }

            foreach (var name in NamesOf(plugin))
            {
                owners[name] = [.. owners.GetValueOrDefault(name) ?? [], plugin];
            }
        }

        foreach (var (name, sharing) in owners)
        {
            if (sharing.Count > 1)
            {
                terminal.Warn($"{ClashCause(name, sharing)} {ClashRemedy(name, sharing)}");
            }
        }

        return plugins;
    }

    private string Choices(string name, LawUse? use) => Spelling.Choices(
        name, Laws.Where(law => Suits(law, use)).Select(CaseNameOf),
        use switch { LawUse.Material => "materials", LawUse.Contact => "contact laws", _ => "laws" });

    private InputException Unknown(string name, Location? location, LawUse? use)
    {
        var failed = Plugins.Where(plugin => plugin.Faults.Count > 0 && plugin.Laws.Count + plugin.LostLaws.Count == 0)
            .Select(plugin => plugin.Path).ToList();
        return new(
            location,
            $"There is no law {Spelling.Quote(name)} in the plugin folders searched: {string.Join(", ", Folders)}.",
            Choices(name, use)
            + (failed.Count > 0 ? $" It may be in one that could not be loaded: {Spelling.List(failed)}." : "")
            + $" {PluginFolder.RemedyForMissingLaw(surroundings)}");
    }
}
