using System.Globalization;
using System.Text.Json.Nodes;
using Hemivar.Contracts;
using Hemivar.Messages;

namespace Hemivar.Plugins.Definitions;

/// <summary>A law's declaration, for people and for programs.</summary>
public static class LawDescription
{
    /// <summary>The heads of the columns of <see cref="ParameterRows"/>.</summary>
    public static string[] ParameterHeads => ["parameter", "shape", "unit", "range", "default", "meaning"];

    /// <summary>Its role with the symbol of its term, and what it acts on.</summary>
    public static string RoleInWords(LawDefinition law) => law.Role switch
    {
        Role.Penalty => "penalty operator P",
        Role.Convex => $"convex functional φ, {law.ActsOn}",
        Role.Potential => $"nonconvex potential j, {law.ActsOn}",
        _ => "material F",
    };

    public static IEnumerable<string[]> ParameterRows(LawDefinition law) => law.Parameters.Select(parameter => new[]
    {
        parameter.Key, parameter.Shape, parameter.Declared.Unit, parameter.Range,
        parameter.Default ?? (parameter.IsRequired ? "required" : "optional"), parameter.Declared.Description,
    });

    /// <summary>The name, the unit and the meaning of each state.</summary>
    public static IEnumerable<string[]> StateRows(LawDefinition law) =>
        law.States.Select(state => new[] { state.Name, state.Declared.Unit, state.Declared.Description });

    /// <summary>An entry for a case file, with the sample values.</summary>
    public static string Example(LawDefinition law, string name) => "{" + string.Join(", ", law.Parameters
        .Where(parameter => parameter.Sample is not null || parameter.IsRequired)
        .Select(parameter => $"{parameter.Key}: {Yaml(parameter.Sample ?? "...")}").Prepend($"law: {name}")) + "}";

    /// <summary>A value as it must stand between braces in a case file: a formula goes in quotes.</summary>
    public static string Yaml(string text) =>
        text.StartsWith('[') || double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out _)
            ? text
            : $"\"{text}\"";

    /// <summary>A declared value as JSON: a number, a list, or else the text of a formula.</summary>
    public static JsonNode? ValueToJson(string? text) => text is null ? null : NodeToJson(text);

    public static JsonObject ToJson(LawDefinition law, string caseName) => new()
    {
        ["name"] = law.Name,
        ["role"] = law.RoleName,
        ["plugin"] = law.Plugin.Name,
        ["version"] = law.Plugin.Version,
        ["origin"] = law.Plugin.Origin,
        ["path"] = law.Plugin.Path,
        ["hash"] = law.Plugin.Hash,
        ["acts_on"] = law.ActsOn,
        ["formula"] = law.Formula,
        ["description"] = law.Description,
        ["example"] = Example(law, caseName),
        ["needs_steps"] = law.NeedsSteps,
        ["states"] = Json.Array(law.States, state => new JsonObject
        {
            ["name"] = state.Name,
            ["description"] = state.Declared.Description,
            ["unit"] = state.Declared.Unit,
        }),
        ["parameters"] = Json.Array(law.Parameters, parameter => new JsonObject
        {
            ["name"] = parameter.Key,
            ["description"] = parameter.Declared.Description,
            ["shape"] = parameter.Kind.ToString().ToLowerInvariant(),
            ["variables"] = Json.Array(parameter.Declared.Variables.Split(' ', StringSplitOptions.RemoveEmptyEntries)),
            ["unit"] = parameter.Declared.Unit,
            ["range"] = parameter.Range,
            ["required"] = parameter.IsRequired,
            ["default"] = ValueToJson(parameter.Default),
            ["sample"] = ValueToJson(parameter.Sample),
        }),
    };

    private static JsonNode? NodeToJson(string text)
    {
        try
        {
            return JsonNode.Parse(text);
        }
        catch (System.Text.Json.JsonException)
        {
            return text;
        }
    }
}
