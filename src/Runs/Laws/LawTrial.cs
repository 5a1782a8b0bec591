using System.Text.Json.Nodes;
using Hemivar.Analysis.Hypotheses;
using Hemivar.Cases.Yaml;
using Hemivar.Contracts;
using Hemivar.Messages;
using Hemivar.Plugins.Definitions;

namespace Hemivar.Runs.Laws;

/// <summary>What came of testing one law.</summary>
/// <param name="Law">The law.</param>
/// <param name="Name">What to call it.</param>
/// <param name="Parameters">The values that it was tried with, as text.</param>
/// <param name="Verdict">The findings and the constants.</param>
/// <param name="Graph">The path of its graph, if it could be drawn.</param>
public sealed record LawTrial(
    LawDefinition Law, string Name, IReadOnlyList<(string Key, string Value)> Parameters, Verdict Verdict, string? Graph)
{
    private static readonly Hypothesis Prepares = new("samples", "can be prepared with its sample parameters", false);

    public bool Holds => Verdict.Holds;

    /// <summary>The paths of the pictures of its loops.</summary>
    public IReadOnlyList<string> Loops { get; init; } = [];

    /// <summary>The path of the table of what it gave along the user's path, if there is one.</summary>
    public string? Response { get; init; }

    /// <param name="law">The law.</param>
    /// <param name="name">What to call it.</param>
    /// <param name="settings">Values that replace its samples.</param>
    /// <param name="probe">Where to try it.</param>
    /// <param name="graphFolder">Where to draw it.</param>
    /// <param name="pathFile">A path of the user's own to drive it along, whose loops are then the ones drawn.</param>
    public static LawTrial Run(
        LawDefinition law, string name, IReadOnlyList<CaseEntry> settings, LawProbe probe, string graphFolder, string? pathFile)
    {
        try
        {
            var sample = LawSample.Of(law, settings);
            var path = pathFile is null ? null : PathFile.Read(pathFile, ColumnsOf(law));
            var parameters = law.Parameters.Select(parameter =>
                (parameter.Key, Value: sample.Parameters[parameter.Key]?.ToString() ?? parameter.Default));
            var verdict = Examine(sample, probe);
            var graph = sample.WriteGraph(graphFolder, name, verdict);
            var (driven, along) = path is null ? default : LawAudit.Follow(sample.Bound, path);
            verdict = along is null ? verdict : verdict.With(along);
            return new(law, name, [.. parameters.Where(parameter => parameter.Value is not null)!], verdict, graph)
            {
                Loops = [.. verdict.Loops.Select(loop => LawSample.WriteLoop(graphFolder, name, loop))],
                Response = driven is null ? null : PathFile.Write(Path.ChangeExtension(graph, null) + "-response.csv", driven),
            };
        }
        catch (PluginFaultException fault)
        {
            return new(law, name, [], new([new(Prepares, $"{fault.Mistakes[0].Cause} {fault.Mistakes[0].Remedy}")], []), null);
        }
    }

    public void Print(Terminal terminal)
    {
        terminal.Line($"{Name}: {LawDescription.RoleInWords(Law)}");
        if (Parameters.Count > 0)
        {
            terminal.Line($"  with {string.Join(", ", Parameters.Select(parameter => $"{parameter.Key} = {parameter.Value}"))}");
        }

        foreach (var finding in Verdict.Findings)
        {
            terminal.Line($"  {(finding.Holds ? "ok  " : "FAIL")}  {finding.Hypothesis.Statement}");
            if (!finding.Holds)
            {
                terminal.Line($"        counter-example: {finding.CounterExample}");
            }
        }

        terminal.Table(
            Verdict.Constants.Select(constant => new[]
            {
                $"{constant.Symbol} = {Tell(constant.Value)}",
                constant.Name.Replace('_', ' ').Replace("lipschitz", "Lipschitz constant", StringComparison.Ordinal)
                + (constant.Declared is { } declared ? $", declared as {Tell(declared)}" : ""),
            }),
            "  ");
        if (Law.States.Count > 0 && Verdict.Constants.Count > 0)
        {
            terminal.Line("  These constants are for the initial states. They leave out any softening as the states change.");
        }

        (string, string? File)[] files = [("graph", Graph), .. Loops.Select(loop => ("loop", loop)), ("table", Response)];
        foreach (var (kind, file) in files.Where(entry => entry.File is not null))
        {
            terminal.Line($"  {kind}: {file}");
        }

        terminal.Line();
    }

    public JsonObject ToJson() => new()
    {
        ["name"] = Law.Name,
        ["role"] = Law.RoleName,
        ["plugin"] = Law.Plugin.Name,
        ["passed"] = Holds,
        ["parameters"] = new JsonObject(
            Parameters.Select(parameter => KeyValuePair.Create(parameter.Key, LawDescription.ValueToJson(parameter.Value)))),
        ["hypotheses"] = Json.Array(Verdict.Findings, finding => new JsonObject
        {
            ["name"] = finding.Hypothesis.Name,
            ["statement"] = finding.Hypothesis.Statement,
            ["holds"] = finding.Holds,
            ["counter_example"] = finding.CounterExample,
        }),
        ["constants"] = new JsonObject(
            Verdict.Constants.Select(constant => KeyValuePair.Create(constant.Name, (JsonNode?)constant.Value))),
        ["graph"] = Graph,
        ["loops"] = Json.Array(Loops),
        ["response"] = Response,
    };

    // Whether it changes itself is asked first, while even its static fields are fresh.
    private static Verdict Examine(LawSample sample, LawProbe probe)
    {
        var change = sample.Bound.FindSelfChange(new(default, 1));
        var verdict = sample.Law is ContactLaw ? LawAudit.OfContactLaw(sample.Bound, probe) : LawAudit.OfMaterial(sample.Bound);
        var finding = new Finding(Hypothesis.Repeatable, $"{change}; a law must not change its fields. {SelfChange.Remedy}");
        var findings = verdict.Findings.Select(own => own.Hypothesis == finding.Hypothesis ? finding : own);
        return change is null ? verdict : verdict with { Findings = [.. findings] };
    }

    private static string[] ColumnsOf(LawDefinition law) =>
        law.Role == Role.Material ? MaterialRig.Strains
        : law.Type.IsAssignableTo(typeof(TangentialLaw)) ? [.. ContactRig.Motions, ContactRig.Pressure]
        : ContactRig.Motions;

    private static string Tell(double value) => double.IsInfinity(value) ? value > 0 ? "∞" : "-∞" : $"{value:G6}";
}
