using System.CommandLine;
using System.Text.Json.Nodes;
using Hemivar.Analysis.Hypotheses;
using Hemivar.Cases;
using Hemivar.Cases.Values;
using Hemivar.Cases.Yaml;
using Hemivar.Formulas;
using Hemivar.Host.Options;
using Hemivar.Messages;
using Hemivar.Plugins;
using Hemivar.Plugins.Definitions;
using Hemivar.Plugins.Loading;
using Hemivar.Runs.Laws;

namespace Hemivar.Host.Plugins;

/// <summary><c>hemivar plugin test</c>: tries laws at a point against the hypotheses of their roles.</summary>
internal sealed class TestPluginCommand
{
    private readonly Argument<string> path = new("PATH")
    {
        Description = "A .cs file, a library, a folder of plugins, or the name of a loaded law.",
    };
    private readonly Option<string> only = new("--law") { Description = "Test this law alone.", HelpName = "NAME" };
    private readonly Option<string[]> set = new("--set")
    {
        Description = "Use this value of a parameter instead of its sample. May be repeated.",
        HelpName = "NAME=VALUE",
    };
    private readonly Option<string> range = new("--range")
    {
        Description = "The largest penetration and slip to try; 100 by default.",
        HelpName = "LENGTH",
    };
    private readonly Option<string> along = new("--path")
    {
        Description = "Also drive the law along the steps in this CSV file, and write what it gives.",
        HelpName = "FILE",
    };
    private readonly Option<string> folder = new("--out")
    {
        Description = "Where to draw the graphs; results/laws by default.",
        HelpName = "DIR",
    };

    public static Command Create()
    {
        var test = new TestPluginCommand();
        return new Command(
            "test",
            "Try laws against their hypotheses, estimate their constants "
            + "and draw them.") { test.path, test.only, test.set, test.range, test.along, test.folder }
            .OnRun(test.Run);
    }

    private static List<CaseEntry> ReadSettings(string[] settings, List<LawDefinition> laws)
    {
        var location = new Location("--set");
        var entries = settings.Select(setting => setting.Split('=', 2) is [var name, var value]
            ? new CaseEntry(name, location, LawBinder.NodeOf(value, location.Source))
            : throw new InputException(location, $"{Spelling.Quote(setting)} has no value.", "Write NAME=VALUE.")).ToList();
        var mistakes = new Mistakes();
        new ValueReader(FormulaScope.Empty, mistakes).CheckKeys(
            new(location, [.. entries.DistinctBy(entry => entry.Key)]),
            [.. laws.SelectMany(law => law.Parameters).Select(parameter => parameter.Key).Distinct()],
            laws is [var one] ? $"The law '{one.Name}'" : "The plugin",
            "parameter");
        foreach (var repeated in entries.GroupBy(entry => entry.Key).Where(group => group.Count() > 1))
        {
            mistakes.Add(location, $"'{repeated.Key}' is set twice.", "Keep one of the two.");
        }

        mistakes.ThrowIfAny();
        return entries;
    }

    private int Run(Invocation invocation)
    {
        var terminal = invocation.Terminal;
        var probe = ReadProbe(invocation);
        var (laws, faults) = Load(invocation);
        var settings = laws.Count == 0 ? [] : ReadSettings(invocation.Get(set) ?? [], laws);
        var trials = new List<LawTrial>();
        foreach (var law in laws)
        {
            invocation.Cancellation.ThrowIfCancellationRequested();
            var name = laws.Count(other => other.Name == law.Name) > 1 ? law.QualifiedName : law.Name;
            var own = settings.FindAll(setting => law.Parameters.Any(parameter => parameter.Key == setting.Key));
            var graphs = invocation.Get(folder) ?? Path.Combine("results", "laws");
            trials.Add(LawTrial.Run(law, name, own, probe, graphs, invocation.Get(along)));
            trials[^1].Print(terminal);
        }

        var failed = trials.FindAll(trial => !trial.Holds).ConvertAll(trial => trial.Name);
        if (trials.Count > 0)
        {
            terminal.Line(
                $"{trials.Count - failed.Count} of {trials.Count} passed. Samples can refute a hypothesis, but do not prove it.");
        }

        if (failed.Count > 0)
        {
            faults.Add(
                new(null, $"The test failed for {Spelling.List(failed)}.", "Each failure is listed with its counter-example."));
        }

        terminal.Document(new JsonObject
        {
            ["format"] = 1,
            ["passed"] = faults.Count == 0,
            ["laws"] = Json.Array(trials, trial => trial.ToJson()),
            ["errors"] = Json.Array(faults, Failure.ToJson),
        });
        faults.ForEach(terminal.Error);
        return faults.Count == 0 ? ExitCode.Done : ExitCode.PluginFault;
    }

    private LawProbe ReadProbe(Invocation invocation)
    {
        if (invocation.Get(range) is not { } text)
        {
            return new();
        }

        var length = FormulaScope.Empty.Parse(text, Variables.None, new(range.Name)).Value;
        return length is >= 1e-12 and <= 1e12
            ? new() { Length = length }
            : throw new InputException(
                new Location(range.Name), $"{Spelling.Quote(text)} is not allowed here.", "Give a length from 1e-12 to 1e12.");
    }

    private (List<LawDefinition> Laws, List<Mistake> Faults) Load(Invocation invocation)
    {
        var given = invocation.Get(path);
        if (!Path.Exists(given))
        {
            return LawReader.IsLawName(Spelling.Normalize(given))
                ? (Chosen([LawCatalog.Open(invocation).Find(given)], invocation), [])
                : throw new InputException(
                    new Location(given),
                    "There is no such file or folder.",
                    "Give a .cs file, a library, a folder of plugins, or the name of a law.");
        }

        var plugins = new PluginLoader(invocation).Load(PluginFolder.Of(given, "test"));
        if (plugins.Count == 0)
        {
            throw new InputException(
                new Location(given),
                "There is no plugin in this folder.",
                "A plugin is a .cs file, or a library in a folder of its own.");
        }

        List<LawDefinition> laws = [.. plugins.SelectMany(plugin => plugin.Laws)];
        List<Mistake> faults = [.. plugins.SelectMany(plugin => plugin.Faults)];
        var isLost = invocation.Get(only) is { } name
            && plugins.Exists(plugin => plugin.LostLaws.Contains(Spelling.Normalize(name)));
        return (isLost || laws.Count == 0 ? [] : Chosen(laws, invocation), faults);
    }

    private List<LawDefinition> Chosen(List<LawDefinition> laws, Invocation invocation) =>
        invocation.Get(only) is not { } name ? laws
        : laws.FindAll(law => law.Name == Spelling.Normalize(name)) is [_, ..] chosen ? chosen
        : throw new InputException(
            new Location(only.Name),
            $"The plugin has no law {Spelling.Quote(name)}.",
            Spelling.Choices(name, laws.Select(law => law.Name), "laws"));
}
