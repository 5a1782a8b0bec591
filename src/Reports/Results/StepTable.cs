using System.Text;
using System.Text.Json.Nodes;
using Hemivar.Analysis.Doubts;
using Hemivar.Analysis.Loading;
using Hemivar.Messages;
using Hemivar.Reports.Text;
using Hemivar.Solver.Solutions;

namespace Hemivar.Reports.Results;

/// <summary>A quantity over the steps.</summary>
public sealed record StepColumn(Quantity Quantity)
{
    public List<double> Values { get; } = [];

    /// <summary>Whether it stands out from zero in any step.</summary>
    public bool IsSignificant { get; set; }
}

/// <summary>One component of a force, and of the displacement through which it works.</summary>
public sealed record StrokeColumns(StepColumn Displacement, StepColumn Force);

/// <summary>
/// steps.csv, and the columns of it that a report plots. The steps pass through one at a time, however many they are.
/// </summary>
public sealed class StepTable
{
    internal const string FirstColumns = "step,time,dt,max_displacement,norm_v,";

    /// <summary>More plots than these would bury the first, as with a thousand probes.</summary>
    private const int MostPlotted = 60;

    private readonly List<StepColumn> columns = [];

    public List<double> Times { get; } = [];

    /// <summary>The steps that the solution jumped into, counting from 1.</summary>
    public HashSet<int> Jumps { get; } = [];

    /// <summary>The quantities to plot against t.</summary>
    public List<StepColumn> Plotted { get; } = [];

    /// <summary>Whether those are all that have a name for a plot.</summary>
    public bool PlotsAll { get; private set; } = true;

    public List<StrokeColumns> Strokes { get; } = [];

    /// <summary>An item of the summary's "steps", with what only this table needs.</summary>
    public static JsonObject EntryOf(Solution step, IEnumerable<Doubt> doubts)
    {
        var entry = Summary.OfStep(step);
        entry["doubts"] = Json.Array(doubts.Select(doubt => doubt.Kind).Distinct());
        entry["strokes"] = Json.Array(Analysis.Loading.Strokes.Of(step), stroke =>
        {
            var components = stroke.Source == Stroke.Pressure ? 1 : step.Problem.Mesh.Dimension;
            return new JsonObject
            {
                ["source"] = stroke.Source,
                ["group"] = stroke.Group,
                ["force"] = Json.Vector(stroke.Force, components),
                ["displacement"] = Json.Vector(stroke.Displacement, components),
            };
        });
        return entry;
    }

    /// <summary>Writes a row for each step.</summary>
    /// <param name="stream">Takes the CSV.</param>
    /// <param name="entries">The JSON text of each step.</param>
    public void Write(Stream stream, IEnumerable<string> entries)
    {
        List<Quantity> all = [];
        foreach (var text in entries)
        {
            var entry = JsonNode.Parse(text)!;
            if (Times.Count == 0)
            {
                all = Begin(entry);
                WriteRow(["step", "time", "dt", .. all.Select(quantity => quantity.Column), "doubts"]);
            }

            var (step, doubts) = ((int)entry["step"]!, entry["doubts"]!.AsArray().Select(kind => $"{kind}").ToList());
            Times.Add((double)entry["time"]!);
            Jumps.UnionWith(doubts.Contains(DoubtKind.Jump) ? [step] : []);
            var values = all.Select(quantity => (object)quantity.In(entry));
            WriteRow([step, Times[^1], (double)entry["dt"]!, .. values, string.Join(' ', doubts)]);
            foreach (var column in columns)
            {
                column.Values.Add(column.Quantity.In(entry));
                column.IsSignificant = column.IsSignificant || column.Quantity.IsSignificantIn(entry);
            }
        }

        void WriteRow(object?[] cells) => stream.Write(Encoding.UTF8.GetBytes(CsvTable.Row(cells)));
    }

    // Chooses the columns by the first step.
    private List<Quantity> Begin(JsonNode first)
    {
        var all = Quantities.Of(first).FindAll(quantity => quantity.Find(first) is not null);
        var named = all.FindAll(quantity => quantity.Words is not null);
        Plotted.AddRange(named.Take(MostPlotted).Select(Kept));
        PlotsAll = named.Count <= MostPlotted;

        // The strokes of one source are a list of their own, so that a support has the same name here as in its other columns.
        foreach (var source in first["strokes"]!.AsArray().Select(stroke => $"{stroke!["source"]}").Distinct())
        {
            foreach (var stroke in Quantities.ItemsOf(first, "strokes", item => $"{item?["source"]}" == source))
            {
                for (var axis = 0; axis < stroke.Find(first)!["force"]!.AsArray().Count; axis++)
                {
                    var displacement = Component(source, stroke, "displacement", axis);
                    var force = Component(source, stroke, "force", axis);
                    Strokes.Add(new(Kept(displacement), Kept(force)));
                    all.AddRange(displacement, force);
                }
            }
        }

        return [.. all.DistinctBy(quantity => quantity.Column)];
    }

    private static Quantity Component(string source, Quantities.Item stroke, string key, int axis)
    {
        var (direction, isForce) = (source == Stroke.Pressure ? "inward" : $"{"xyz"[axis]}", key == "force");
        return new($"{source}.{stroke.Column}.{key}_{direction}", summary => stroke.Find(summary)?[key]?[axis])
        {
            Words = (source, isForce) switch
            {
                (Stroke.Pressure, true) => "inward force",
                (Stroke.Pressure, false) => "mean inward displacement",
                (Stroke.Obstacle, true) => "contact force",
                (Stroke.Obstacle, false) => "obstacle's displacement",
                (_, true) => $"{source} force",
                (_, false) => "mean displacement",
            },
            Part = source == Stroke.Pressure ? "" : $"in {direction}",
            Place = isForce ? $"on {stroke.Place}" : "",
            Size = isForce ? summary => Quantities.Longest(stroke.Find(summary)?[key]) : Quantities.Displacement,
        };
    }

    private StepColumn Kept(Quantity quantity)
    {
        columns.Add(new(quantity));
        return columns[^1];
    }
}
