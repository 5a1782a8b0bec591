using System.Text.Json.Nodes;
using Hemivar.Analysis.Hypotheses;
using Hemivar.Cases.Yaml;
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

    public static LawTrial Run(
        LawDefinition law, string name, IReadOnlyList<CaseEntry> settings, LawProbe probe, string graphFolder)
    {
        try
        {
            var sample = LawSample.Of(law, settings);
            var parameters = law.Parameters.Select(parameter =>
                (parameter.Key, Value: sample.Parameters[parameter.Key]?.ToString() ?? parameter.Default));
            return new(
                law,
                name,
                [.. parameters.Where(parameter => parameter.Value is not null)!],
                LawExamination.Run(sample.Law, law.Role, probe),
                sample.WriteGraph(graphFolder, name));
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
        terminal.Line(Graph is null ? "" : $"  graph: {Graph}{Environment.NewLine}");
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
    };

    private static string Tell(double value) => double.IsInfinity(value) ? value > 0 ? "∞" : "-∞" : $"{value:G6}";
}
