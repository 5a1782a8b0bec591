using Hemivar.Cases.Yaml;
using Hemivar.Messages;
using Hemivar.Plugins.Definitions;
using Hemivar.Plugins.Loading;
using Hemivar.Server.Jobs;
using Hemivar.Server.Laws;

namespace Hemivar.Client;

/// <summary>
/// Compares the member's own plugins with the host's. A job uses the host's copy of a law, so one that the member has changed
/// since would give another answer than a local run, with no other sign.
/// </summary>
public sealed class OwnLaws(LabClient client, Surroundings surroundings)
{
    private readonly Dictionary<string, Mistake> differences = [];

    /// <summary>What has been found to differ.</summary>
    public IEnumerable<string> Warnings => differences.Values.Select(difference => $"{difference.Cause} {difference.Remedy}");

    // Bundled laws go with Hemivar's version, and their files differ from one platform to the next.
    private IReadOnlyList<Plugin> Plugins => field ??= new PluginLoader(surroundings)
        .LoadAll(PluginFolder.AllOf(surroundings).FindAll(folder => folder != PluginFolder.Bundled));

    /// <summary>Before a submission: compares the laws that a case names with those that the host would use.</summary>
    public async Task CompareAsync(CaseNode caseRoot)
    {
        var named = NamesIn(caseRoot).Distinct().Select(name => name.Split('/', 2)).ToList();
        var own = (from plugin in Plugins from name in named where Supplies(plugin, name) select (plugin, name)).ToList();
        if (own.Count == 0)
        {
            return;
        }

        surroundings.Terminal.Progress("comparing your laws with the host's");
        List<HostLaw> hosts;
        try
        {
            hosts = await client.AskAsync<List<HostLaw>>(HttpMethod.Get, "laws", surroundings.Cancellation);
        }
        catch (InputException)
        {
            // If the host will not say, the submission fails in the same words, or the job's own record is compared at its end.
            return;
        }

        foreach (var (plugin, name) in own)
        {
            var matches = hosts.FindAll(law => law.Name == name[^1] && IsOf(law.Plugin, name));
            if (!matches.Exists(law => law.Hash == plugin.Hash))
            {
                await NoteAsync(plugin, matches is [var other, ..]
                    ? $"The host's law '{name[^1]}' differs from yours in {plugin.Path}, and a job uses the host's"
                        + $" ({Hashes(other.Hash, plugin)})."
                    : $"The host has no law '{name[^1]}', which you have in {plugin.Path}.");
            }
        }
    }

    /// <summary>After a job's end: compares the plugins that it did use, since either copy may have changed meanwhile.</summary>
    public async Task CompareAsync(Job job)
    {
        foreach (var used in job.Plugins)
        {
            var namesakes = Plugins.Where(plugin => plugin.Name == used.Name && !IsBundled(used)).ToList();
            if (namesakes is [var plugin, ..] && !namesakes.Exists(namesake => namesake.Hash == used.Hash))
            {
                var hashes = Hashes(used.Hash, plugin);
                await NoteAsync(plugin, $"The job used the host's {used.Name}, which differs from {plugin.Path} ({hashes}).");
            }
        }
    }

    /// <summary>Warns of each difference that is new, or refuses to go on if there is any.</summary>
    public void Announce(bool refuse = false)
    {
        if (refuse && differences.Count > 0)
        {
            throw new InputException([.. differences.Values]);
        }

        Warnings.ToList().ForEach(warning => surroundings.Terminal.Warn(warning));
    }

    private static bool IsBundled(JobPlugin used) => used.Offer is null
        && Directory.EnumerateFiles(PluginFolder.Bundled.Path, $"{used.Name}.dll", SearchOption.AllDirectories).Any();

    private static IEnumerable<string> NamesIn(CaseNode node) => node switch
    {
        CaseMap map when map["law"] is CaseScalar name => [Spelling.Normalize(name.Text)],
        CaseMap map => map.Entries.SelectMany(entry => NamesIn(entry.Value)),
        CaseList list => list.Items.SelectMany(NamesIn),
        _ => [],
    };

    /// <summary>A case writes a law as "name" or "plugin/name".</summary>
    private static bool IsOf(string plugin, string[] name) => name.Length == 1 || Spelling.Normalize(plugin) == name[0];

    private static bool Supplies(Plugin plugin, string[] name) =>
        IsOf(plugin.Name, name) && plugin.Laws.Select(law => law.Name).Concat(plugin.LostLaws).Contains(name[^1]);

    private static string Hashes(string hosts, Plugin own) =>
        $"SHA-256 {HostListings.Short(hosts)}, not {HostListings.Short(own.Hash)}";

    private async Task NoteAsync(Plugin plugin, string cause)
    {
        if (!differences.ContainsKey(plugin.Path))
        {
            differences[plugin.Path] = new(null, cause, await RemedyAsync(plugin));
        }
    }

    private async Task<string> RemedyAsync(Plugin plugin)
    {
        if (!plugin.Path.EndsWith(".cs", StringComparison.OrdinalIgnoreCase))
        {
            return "Ask the host's administrator to install yours, or run the case here.";
        }

        List<Offer> offers;
        try
        {
            offers = await client.AskAsync<List<Offer>>(HttpMethod.Get, "offers", surroundings.Cancellation);
        }
        catch (InputException)
        {
            return "This host takes no offers of laws. Ask its administrator to install yours.";
        }

        return offers.Find(offer => offer.Hash == plugin.Hash) switch
        {
            { State: OfferState.Pending } offer => $"Your copy is offer {offer.Id}, which waits for an administrator.",
            { State: OfferState.Declined } offer =>
                $"Your copy is offer {offer.Id}, which was declined. {offer.Answer}".TrimEnd(),
            { State: OfferState.Replaced } offer => $"Your copy is offer {offer.Id}, which a later revision has replaced.",
            _ => $"To have the host use yours: hemivar submit law offer {plugin.Path}",
        };
    }

    private sealed record HostLaw(string Name, string Plugin, string Hash);
}
