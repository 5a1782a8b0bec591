using System.Text.Json.Nodes;
using Hemivar.Mechanics.Solutions;

namespace Hemivar.Runs.Sweeps;

/// <summary>A number that each run's summary gives: a column of sweep.csv.</summary>
/// <param name="Column">Its name there. Scripts rely on these.</param>
/// <param name="Title">Its name in a plot; null if it is not plotted.</param>
/// <param name="Find">Finds it in a summary.</param>
public sealed record Quantity(string Column, string? Title, Func<JsonNode, JsonNode?> Find)
{
    /// <summary>Finds the size beside which a small value is mere rounding.</summary>
    public Func<JsonNode, double> Size { get; init; } = _ => 0;

    /// <summary>The quantities of a case, given the summary of any of its runs. Without one, those that every case has.</summary>
    public static List<Quantity> ListFor(JsonNode? example)
    {
        List<Quantity> quantities =
            [Key("max_displacement", "Greatest displacement"), Key("norm_v", "V-norm of the displacement")];
        if (example?["error_v"] is not null)
        {
            quantities.AddRange(Key("error_v", "Error in the V-norm"), Key("error_l2", "Error in L²"));
        }

        foreach (var (name, label, contact) in Groups("contact"))
        {
            quantities.Add(
                new(
                    $"contact.{name}.max_pressure",
                    $"Greatest pressure on {label}",
                    summary => contact(summary)?["max_pressure"]));
            quantities.Add(
                new(
                    $"contact.{name}.max_violation",
                    $"Greatest violation on {label}",
                    summary => contact(summary)?["max_violation"])
                {
                    Size = summary => (double?)summary["max_displacement"] ?? 0,
                });
            AddVector(
                $"contact.{name}.force_", axis => $"Contact force in {axis} on {label}", summary => contact(summary)?["force"]);
            foreach (var state in new[] { "open", "stick", "slip" })
            {
                quantities.Add(new($"contact.{name}.{state}", null, summary => contact(summary)?["points"]?[state]));
            }
        }

        foreach (var (name, label, support) in Groups("supports"))
        {
            AddVector(
                $"support.{name}.force_", axis => $"Support force in {axis} on {label}", summary => support(summary)?["force"]);
        }

        foreach (var (name, _) in example?["probes"]?.AsObject() ?? [])
        {
            AddVector(
                $"probe.{name}.displacement_",
                axis => $"Displacement in {axis} at {name}",
                summary => summary["probes"]?[name]?["displacement"]);
            quantities.Add(
                new($"probe.{name}.von_mises", $"Von Mises stress at {name}", summary => summary["probes"]?[name]?["von_mises"]));
        }

        quantities.AddRange(Key("dofs", null), Key("epsilon", null), Key("iterations", "Iterations"), Key("residual", null));
        quantities.Add(new("seconds", null, summary => summary["seconds"]?["total"]));
        return quantities;

        static Quantity Key(string key, string? title) => new(key, title, summary => summary[key]);

        void AddVector(string prefix, Func<char, string> title, Func<JsonNode, JsonNode?> vector) => quantities.AddRange(
            vector(example!)!.AsArray()
                .Select((_, axis) => new Quantity(prefix + "xyz"[axis], title("xyz"[axis]), summary => vector(summary)?[axis])
                {
                    Size = summary => vector(summary)?.AsArray().Max(component => Math.Abs((double?)component ?? 0)) ?? 0,
                }));

        // A group may stand in a list twice, and the second then gets a number.
        IEnumerable<(string Name, string Label, Func<JsonNode, JsonNode?> Find)> Groups(string list)
        {
            var names = example?[list]?.AsArray().Select(item => $"{item?["group"]}").ToList() ?? [];
            return names.Select((name, index) => names.Take(index).Count(earlier => earlier == name) is > 0 and var repeats
                ? ($"{name}.{repeats + 1}", $"{name} ({repeats + 1})", Item(index))
                : (name, name, Item(index)));

            Func<JsonNode, JsonNode?> Item(int index) => summary => summary[list]?[index];
        }
    }

    /// <summary>Its value in a run; NaN unless the run succeeded.</summary>
    public double Of(SweepRun run) => run.Summary is { } summary && Find(summary) is { } value ? (double)value : double.NaN;

    /// <summary>Whether a run has a value that stands out from zero.</summary>
    public bool IsSignificantIn(SweepRun run) =>
        run.Summary is { } summary && Math.Abs(Of(run)) > Solution.Tolerance * Size(summary);
}
