using System.Text.Json.Nodes;
using Hemivar.Cases.Values;
using Hemivar.Contracts;
using Hemivar.Messages;
using Hemivar.Plugins;
using Hemivar.Plugins.Definitions;

namespace Hemivar.Cases.Authoring;

/// <summary>
/// The JSON Schema of a case file, in draft 7, which editors know best. Its keys are those that the case reader takes, in their
/// standard spelling, and its laws are those of a catalogue.
/// </summary>
public static class CaseSchema
{
    public static JsonObject Of(LawCatalog catalog)
    {
        var schema = Map(CaseKeys.Top, "materials");
        schema.Insert(0, "$schema", "http://json-schema.org/draft-07/schema#");
        schema.Insert(1, "title", "Hemivar case");
        schema["definitions"] = new JsonObject
        {
            ["material"] = Laws(catalog, law => law.Role == Role.Material, CaseKeys.Material),
            ["contact-law"] = Laws(catalog, law => law.Role != Role.Material, []),
            ["support"] = Map(CaseKeys.Support),
            ["load"] = Map(CaseKeys.Load),
            ["contact"] = Map(CaseKeys.Contact, "laws"),
        };
        return schema;
    }

    private static JsonObject Key(string key) => key switch
    {
        "mesh" => Typed("string").Says("The Gmsh mesh, relative to this file."),
        "model" => OneOf(CaseKeys.Models).Says("How a two-dimensional mesh stands for a body."),
        "scale" => Number().Says("Multiplies the mesh's coordinates, as 1e-3 turns millimetres into metres."),
        "thickness" => Number().Says("In a plane model, the thickness that all forces are given and reported for."),
        "order" => Number().Says("The order of the elements, 1 or 2; the mesh's own by default."),
        "refine" => Number().Says("How often to refine the mesh uniformly."),
        "curved" => Typed("boolean").Says("Puts new nodes on the smooth surfaces through the old ones; the default with adapt."),
        "adapt" => AnyOf(Number(), Map(CaseKeys.Adapt, "tolerance")).Says("Refines the mesh and lowers ε to reach a tolerance."),
        "tolerance" => Number().Says("The estimated relative error to reach, such as 0.02."),
        "max-unknowns" => Number().Says("No mesh is made that has more unknowns; a million by default."),
        "parameters" => Dictionary(Number()).Says("Names for use in formulas; --set overrides them."),
        "materials" => Section("material").Says("The material of each part of the body."),
        "supports" => Section("support").Says("Prescribed displacements, Γ1. One that names no component is clamped."),
        "loads" => Section("load").Says("Body forces, and tractions and pressures on Γ2."),
        "contact" => Section("contact").Says("The parts of the contact boundary Γ3."),
        "laws" => Section("contact-law").Says("The laws of this part. Their tractions add up."),
        "state" =>
            Dictionary(Map(CaseKeys.State)).Says("Numbers kept at each contact point. The laws' parameters may name them."),
        "rate" =>
            Number().Says("The state's change in a unit of time, at the step's end: in x y z t r s p dt dr ds and the states."),
        "next" => Number().Says("The state's value at the step's end, from the old states and x y z t r s p dt dr ds."),
        "initial" => Number().Says("The state before the first step; 0 by default."),
        "min" or "max" => Number().Says("A bound to which the state is clamped."),
        "lagged" => Typed("boolean").Says("The laws see the state's value at the start of the step, and not that at its end."),
        "epsilon" =>
            Number().Says("The penalty parameter, in length per pressure; it may use h. Zero enforces the constraints exactly."),
        "steps" =>
            AnyOf(Number(), Map(CaseKeys.Steps)).Says("The number of load steps, their count and the last t, or their times."),
        "count" => Number().Says("The number of load steps."),
        "end" => Number().Says("The value of t in the last step; 1 by default."),
        "times" => List(Number()).Says("The value of t at the end of each step, instead of count and end."),
        "write-every" => Number().Says("Write the VTU files of only every n-th step, and of the last."),
        "thermal-strain" => Number().Says("The strain of free expansion in every direction, such as α ΔT."),
        "probes" => Dictionary(Vector()).Says("Named points at which to report the solution."),
        "exact" => Vector().Says("A known displacement to measure errors against."),
        "group" =>
            AnyOf(Typed("string", "integer"), List(Typed("string", "integer")))
                .Says("A Gmsh physical name or tag, or a list of them."),
        "where" => Number().Says("A condition in x, y and z that picks a part of the mesh, or narrows the group."),
        "name" => Typed("string", "number").Says("What the results call this part."),
        "ux" or "uy" or "uz" => Number().Says($"The prescribed displacement along {key[1]}."),
        "fx" or "fy" or "fz" => Number().Says($"The outer force on the obstacle along {key[1]}, instead of its displacement."),
        "sliding" => OneOf(CaseKeys.Slidings).Says("Whether an obstacle's gap and normal are those at x, or at x + u."),
        "body-force" => Vector().Says("A force per volume."),
        "force" => Vector().Says("A total force, shared equally by points or spread evenly over curves or facets."),
        "traction" => Vector().Says("A force per area."),
        "pressure" => Number().Says("A force per area along the normal; positive pushes inward."),
        "against" => AnyOf(Key("group"), Map(CaseKeys.Region)).Says("The surface of the mesh that this one faces."),
        "cut" => Typed("boolean").Says("Cuts the mesh along these inner facets; the laws act between the two faces."),
        "distance" => Number().Says("Replaces the initial distance that the mesh gives; negative for an interference."),
        "quadrature" => OneOf(CaseKeys.Quadratures).Says("Where the laws are evaluated; nodal by default."),
        "obstacle" =>
            Cases("shape", CaseKeys.Shapes.Select(shape => (shape, "", Map(CaseKeys.Obstacle(shape))))).Says("A rigid obstacle."),
        "shape" or "law" => [],
        "point" => Vector().Says("A point of the plane."),
        "normal" => Vector().Says("The plane's normal, pointing at the body."),
        "center" => Vector().Says("The centre, or a point on the axis."),
        "axis" => Vector().Says("The direction of the axis."),
        "radius" => Number().Says("The radius."),
        "level-set" => Number().Says("A formula that is positive outside the obstacle and negative inside it."),
        _ => throw new ArgumentOutOfRangeException(nameof(key), key, "The schema does not describe this key."),
    };

    private static JsonObject Laws(LawCatalog catalog, Func<LawDefinition, bool> suits, string[] otherKeys) =>
        Cases("law", catalog.Laws.Where(suits).Select(law =>
    {
        var entry = Map(
            ["law", .. otherKeys],
            [.. law.Parameters.Where(parameter => parameter.IsRequired).Select(parameter => parameter.Key)]);
        foreach (var parameter in law.Parameters)
        {
            entry["properties"]![parameter.Key] = Parameter(parameter);
        }

        return (catalog.CaseNameOf(law), $"{law.Formula}. {law.Description}".TrimEnd(), entry);
    }));

    private static JsonObject Parameter(ParameterDefinition parameter)
    {
        var (declared, number) = (parameter.Declared, Number());
        foreach (var (keyword, limit) in
            new[]
            {
                ("minimum", declared.AtLeast),
                ("exclusiveMinimum", declared.Above),
                ("maximum", declared.AtMost),
                ("exclusiveMaximum", declared.Below),
            })
        {
            if (double.IsFinite(limit))
            {
                number[keyword] = limit;
            }
        }

        var schema = parameter.Kind switch
        {
            ParameterKind.Vector => Vector(),
            ParameterKind.List => List(number),
            ParameterKind.Table => List(List(number)),
            _ => number,
        };
        if (parameter.Default is not null)
        {
            schema["default"] = LawDescription.ValueToJson(parameter.Default);
        }

        if (parameter.Sample is not null)
        {
            schema["examples"] = new JsonArray(LawDescription.ValueToJson(parameter.Sample));
        }

        string[] facts = [parameter.Shape, declared.Unit, parameter.Range];
        return schema.Says($"{declared.Description.TrimEnd('.')} ({string.Join("; ", facts.Where(fact => fact.Length > 0))}).");
    }

    // With if and then, an editor completes and faults only the keys of the case that was named.
    private static JsonObject Cases(string key, IEnumerable<(string Name, string Meaning, JsonObject Schema)> cases)
    {
        var all = cases.ToList();
        var choice = OneOf(all.Select(item => item.Name));
        choice["enumDescriptions"] = Json.Array(all.Select(item => item.Meaning));
        return new()
        {
            ["type"] = "object",
            ["required"] = new JsonArray(key),
            ["properties"] = new JsonObject { [key] = choice },
            ["allOf"] = Json.Array(all, item => new JsonObject
            {
                ["if"] = new JsonObject
                {
                    ["required"] = new JsonArray(key),
                    ["properties"] = new JsonObject { [key] = new JsonObject { ["const"] = item.Name } },
                },
                ["then"] = item.Schema,
            }),
        };
    }

    private static JsonObject Map(string[] keys, params string[] required) => new()
    {
        ["type"] = "object",
        ["properties"] = new JsonObject(keys.Select(key => KeyValuePair.Create(key, (JsonNode?)Key(key)))),
        ["required"] = Json.Array(required),
        ["additionalProperties"] = false,
    };

    // A section is a list, a single item, or empty.
    private static JsonObject Section(string item) => new()
    {
        ["if"] = Typed("object"),
        ["then"] = Reference(item),
        ["else"] = new JsonObject { ["type"] = new JsonArray("array", "null"), ["items"] = Reference(item) },
    };

    private static JsonObject Reference(string name) => new() { ["$ref"] = $"#/definitions/{name}" };

    private static JsonObject Typed(params string[] types) => new() { ["type"] = types is [var only] ? only : Json.Array(types) };

    // A formula stands wherever a number does.
    private static JsonObject Number() => Typed("number", "string");

    private static JsonObject Vector() => new() { ["type"] = "array", ["items"] = Number(), ["minItems"] = 2, ["maxItems"] = 3 };

    private static JsonObject List(JsonObject item) => new() { ["type"] = "array", ["items"] = item };

    private static JsonObject Dictionary(JsonObject value) =>
        new() { ["type"] = new JsonArray("object", "null"), ["additionalProperties"] = value };

    private static JsonObject OneOf(IEnumerable<string> words) => new() { ["enum"] = Json.Array(words) };

    private static JsonObject AnyOf(JsonObject first, JsonObject second) => new() { ["anyOf"] = new JsonArray(first, second) };

    private static JsonObject Says(this JsonObject schema, string description)
    {
        schema["description"] = description;
        return schema;
    }
}
