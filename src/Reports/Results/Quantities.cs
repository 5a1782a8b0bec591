using System.Text.Json.Nodes;

namespace Hemivar.Reports.Results;

/// <summary>Lists the quantities of a case, from one of its summaries.</summary>
public sealed class Quantities
{
    private readonly JsonNode? example;
    private readonly List<Quantity> list = [];

    private Quantities(JsonNode? example) => this.example = example;

    /// <summary>The quantities that a summary has. Without one, those that every case has.</summary>
    public static List<Quantity> Of(JsonNode? example)
    {
        var quantities = new Quantities(example);
        quantities.AddAll();
        return quantities.list;
    }

    /// <summary>The items of a list in a summary. A group may stand in it twice, and the second then gets a number.</summary>
    internal static IEnumerable<Item> ItemsOf(JsonNode? example, string list, Predicate<JsonNode?>? isWanted = null)
    {
        var counts = new Dictionary<string, int>();
        foreach (var item in example?[list]?.AsArray().Where(item => isWanted?.Invoke(item) ?? true) ?? [])
        {
            var (name, index) = ($"{item!["group"]}", item.GetElementIndex());
            var number = counts[name] = counts.GetValueOrDefault(name) + 1;
            var (column, place) = number > 1 ? ($"{name}.{number}", $"{name} ({number})") : (name, name);
            yield return new(column, place, summary => summary[list]?[index]);
        }
    }

    internal static double Longest(JsonNode? vector) =>
        vector is JsonArray components ? components.Max(component => Math.Abs((double?)component ?? 0)) : 0;

    internal static double Displacement(JsonNode summary) => (double?)summary["max_displacement"] ?? 0;

    private void AddAll()
    {
        AddKey("max_displacement", "greatest displacement");
        AddKey("norm_v", "V-norm of the displacement");
        if (example?["error_v"] is not null)
        {
            AddKey("error_v", "error in the V-norm");
            AddKey("error_l2", "error in L²");
        }

        foreach (var contact in ItemsOf(example, "contact"))
        {
            AddContact(contact with { Column = $"contact.{contact.Column}", Place = $"on {contact.Place}" });
        }

        foreach (var support in ItemsOf(example, "supports"))
        {
            var item = support with { Column = $"support.{support.Column}", Place = $"on {support.Place}" };
            Add(item, "force", "support force");
            Add(item, "moment", words: null);
        }

        AddStates(new("material_state", "", summary => summary["material_state"]));
        foreach (var (name, _) in example?["probes"]?.AsObject() ?? [])
        {
            var probe = new Item($"probe.{name}", $"at {name}", summary => summary["probes"]?[name]);
            Add(probe, "displacement", "displacement");
            Add(probe, "von_mises", "von Mises stress");
        }

        Add(new("estimate", "", summary => summary["estimate"]), "relative", "estimated relative error");
        AddKey("dofs", null);
        AddKey("epsilon", null);
        AddKey("iterations", "iterations");
        AddKey("residual", null);
        list.Add(new("seconds", summary => summary["seconds"]?["total"]));
    }

    private void AddContact(Item contact)
    {
        Add(contact, "max_pressure", "greatest pressure");
        Add(contact, "max_violation", "greatest violation", Displacement);
        Add(contact, "force", "contact force");
        foreach (var status in (string[])["open", "stick", "slip"])
        {
            Add(contact with { Find = summary => contact.Find(summary)?["points"] }, status, words: null);
        }

        Add(contact, "min_pressure", words: null);
        Add(contact, "area", "contact area");
        Add(contact, "moment", words: null);
        Add(contact, "obstacle_displacement", "obstacle's displacement", Displacement);
        AddStates(new($"{contact.Column}.state", contact.Place, summary => contact.Find(summary)?["state"]));
    }

    private void AddStates(Item states)
    {
        foreach (var (name, _) in (example is null ? null : states.Find(example))?.AsObject() ?? [])
        {
            foreach (var (key, part) in ((string, string)[])[("max", "at its greatest"), ("min", "at its least")])
            {
                list.Add(new($"{states.Column}.{name}.{key}", summary => states.Find(summary)?[name]?[key])
                {
                    Words = name.Replace('_', ' '),
                    Part = part,
                    Place = states.Place,
                });
            }
        }
    }

    private void AddKey(string key, string? words) => list.Add(new(key, summary => summary[key]) { Words = words });

    // A number, or each component of a vector, if the example has it.
    private void Add(Item item, string key, string? words, Func<JsonNode, double>? size = null)
    {
        var whole = new Quantity($"{item.Column}.{key}", summary => item.Find(summary)?[key])
        {
            Words = words,
            Place = item.Place,
            Size = size ?? (summary => Longest(item.Find(summary)?[key])),
        };
        var found = example is null ? null : whole.Find(example);
        list.AddRange(found is JsonArray components
            ? components.Select((_, axis) => whole with
            {
                Column = $"{whole.Column}_{"xyz"[axis]}",
                Find = summary => whole.Find(summary)?[axis],
                Part = $"in {"xyz"[axis]}",
            })
            : found is null ? [] : [whole]);
    }

    /// <summary>An object in a summary, with the start of its columns' names and its place in words.</summary>
    internal sealed record Item(string Column, string Place, Func<JsonNode, JsonNode?> Find);
}
