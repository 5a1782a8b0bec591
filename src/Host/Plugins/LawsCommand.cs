using System.CommandLine;
using System.Text.Json.Nodes;
using Hemivar.Host.Options;
using Hemivar.Messages;
using Hemivar.Plugins;
using Hemivar.Plugins.Definitions;
using Hemivar.Plugins.Loading;
using Hemivar.Runs.Laws;

namespace Hemivar.Host.Plugins;

/// <summary><c>hemivar laws</c>: lists the laws, or explains one.</summary>
internal static class LawsCommand
{
    public static Command Create()
    {
        var name = new Argument<string?>("NAME")
        {
            Description = "The law to explain. Without it, all are listed.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var graphs = new Option<string>("--graphs")
        {
            Description = "Also draw each law at its sample parameters, as DIR/NAME.svg.",
            HelpName = "DIR",
        };
        return new Command("laws", "List the laws of all plugins, or give one law's formula and parameters.") { name, graphs }
            .OnRun(invocation => Run(invocation, invocation.Get(name), invocation.Get(graphs)));
    }

    private static int Run(Invocation invocation, string? name, string? graphFolder)
    {
        var (catalog, terminal) = (LawCatalog.Open(invocation), invocation.Terminal);
        var laws = name is null ? catalog.Laws : [catalog.Find(name)];
        var document = new JsonArray();
        foreach (var law in laws)
        {
            var entry = LawDescription.ToJson(law, catalog.CaseNameOf(law));
            if (graphFolder is not null)
            {
                entry["graph"] = Draw(law, catalog.CaseNameOf(law), graphFolder, terminal);
            }

            document.Add(entry);
        }

        if (name is null)
        {
            terminal.Table(
                laws.Select(law =>
                    new[]
                    {
                        catalog.CaseNameOf(law),
                        law.RoleName,
                        law.ActsOn,
                        law.Plugin.Name,
                        law.Plugin.Version,
                        OriginOf(law.Plugin),
                    })
                .Prepend(["law", "role", "acts on", "plugin", "version", "origin"]));
            terminal.Line();
            terminal.Line($"Folders searched: {string.Join(", ", catalog.Folders)}");
            terminal.Line("'hemivar laws NAME' gives a law's formula and parameters.");
        }
        else
        {
            Explain(laws[0], catalog.CaseNameOf(laws[0]), terminal);
        }

        terminal.Document(document);
        return ExitCode.Done;
    }

    private static string OriginOf(Plugin plugin) =>
        plugin.Origin == PluginFolder.Bundled.Origin ? plugin.Origin : $"{plugin.Origin}: {plugin.Path}";

    // The file's name within the folder. One law that cannot be drawn does not keep the others from it.
    private static string? Draw(LawDefinition law, string caseName, string folder, Terminal terminal)
    {
        try
        {
            return Path.GetFileName(LawSample.Of(law, []).WriteGraph(folder, caseName));
        }
        catch (Exception thrown) when (thrown is not (IOException or UnauthorizedAccessException))
        {
            terminal.Warn($"The law '{caseName}' cannot be drawn. {thrown.Message}");
            return null;
        }
    }

    private static void Explain(LawDefinition law, string caseName, Terminal terminal)
    {
        terminal.Line($"{caseName}: {LawDescription.RoleInWords(law)}");
        terminal.Line($"  {law.Formula}");
        if (law.Description.Length > 0)
        {
            terminal.Line($"  {law.Description}");
        }

        terminal.Line();
        terminal.Table(
            law.Parameters.Count > 0
                ? LawDescription.ParameterRows(law).Prepend(LawDescription.ParameterHeads)
                : [["It has no parameters."]],
            "  ");
        terminal.Line();
        if (law.States.Count > 0)
        {
            terminal.Table(LawDescription.StateRows(law).Prepend(["state", "unit", "meaning"]), "  ");
            terminal.Line();
        }

        terminal.Line(
            $"  Under '{(law.Role == Contracts.Role.Material ? "materials" : "laws")}': "
            + $" - {LawDescription.Example(law, caseName)}");
        if (law.NeedsSteps)
        {
            terminal.Line("  The case needs 'steps'.");
        }

        terminal.Line($"  From the plugin {law.Plugin.Name} {law.Plugin.Version} ({OriginOf(law.Plugin)})");
    }
}
