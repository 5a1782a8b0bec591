using System.Text.Json.Nodes;
using Hemivar.Messages;
using Hemivar.Reports.Results;
using Hemivar.Reports.Text;

namespace Hemivar.Runs.Sweeps;

/// <summary>The runs of a sweep as rows, for files and for people.</summary>
public sealed class SweepTable(Grid grid, IReadOnlyList<SweepRun> runs)
{
    private const int Format = 1;

    public IReadOnlyList<Quantity> Quantities { get; } = Reports.Results.Quantities.Of(
        runs.Select(run => run.Summary).FirstOrDefault(summary => summary is not null));

    /// <summary>The columns that people see first.</summary>
    public string[] BriefHeader =>
        [.. grid.Axes.Select(axis => axis.Name), "status", .. Brief.Select(quantity => quantity.Column), "doubts"];

    private IEnumerable<Quantity> Brief =>
        Quantities.Where(quantity =>
            quantity.Column is "max_displacement" or "norm_v" or "iterations" || quantity == FirstPressure);

    private Quantity? FirstPressure =>
        Quantities.FirstOrDefault(quantity => quantity.Column.EndsWith(".max_pressure", StringComparison.Ordinal));

    public string[] BriefRow(SweepRun run) =>
        [
            .. run.Point.Values.Select(value => value.Text),
            run.Status,
            .. Brief.Select(quantity => Numbers.Short(quantity.In(run.Summary), 6)),
            DoubtsOf(run),
        ];

    public int Count(string status) => runs.Count(run => run.Status == status);

    public string ToCsv()
    {
        string[] fixedColumns = ["status", .. Quantities.Select(quantity => quantity.Column), "folder", "message", "doubts"];
        var table = new CsvTable([.. grid.Axes.Select(axis => ColumnOf(axis, fixedColumns)), .. fixedColumns]);
        foreach (var run in runs)
        {
            var message = run.Outcome?.Failure ?? string.Join(' ', WarningsOf(run));
            var values = run.Point.Values.Select(value => (object?)value.Number ?? value.Text);
            var quantities = Quantities.Select(quantity => (object?)quantity.In(run.Summary));
            table.Add([.. values, run.Status, .. quantities, run.Folder, message, DoubtsOf(run)]);
        }

        return table.ToString();
    }

    public JsonObject ToJson(string caseName, IEnumerable<string> files) => new()
    {
        ["format"] = Format,
        ["generator"] = $"Hemivar {Product.Version}",
        ["case"] = caseName,
        ["ok"] = Count("ok"),
        ["failed"] = Count("failed"),
        ["not_run"] = Count("not-run"),
        ["reused"] = runs.Count(run => run.IsReused),
        ["runs"] = Json.Array(runs, ToJson),
        ["files"] = Json.Array(files),
    };

    public static string DoubtsOf(SweepRun run) => DoubtText.Kinds(DoubtText.In(run.Summary));

    public static IEnumerable<string> WarningsOf(SweepRun run) =>
        run.Summary?["warnings"]?.AsArray().Select(warning => $"{warning}") ?? [];

    /// <summary>The values of --epsilon, and a parameter whose name a result has, are set apart by a prefix.</summary>
    private static string ColumnOf(GridAxis axis, string[] fixedColumns) =>
        axis.IsEpsilon ? "given.epsilon" : fixedColumns.Contains(axis.Name) ? $"set.{axis.Name}" : axis.Name;

    private static JsonNode ToJson(GridValue value) => value.Number is { } number ? number : value.Text;

    private JsonObject ToJson(SweepRun run)
    {
        var given = grid.Axes.Zip(run.Point.Values, (axis, value) => (Axis: axis, Value: ToJson(value))).ToList();
        return new()
        {
            ["parameters"] = new JsonObject(
                given.Where(pair => !pair.Axis.IsEpsilon)
                    .Select(pair => KeyValuePair.Create(pair.Axis.Name, (JsonNode?)pair.Value))),
            ["epsilon"] = given.Find(pair => pair.Axis.IsEpsilon).Value,
            ["status"] = run.Status,
            ["exit_code"] = run.Outcome?.ExitCode,
            ["failure"] = run.Outcome?.Failure,
            ["doubts"] = Json.Array(DoubtText.In(run.Summary).Select(doubt => doubt.Kind).Distinct()),
            ["reused"] = run.IsReused,
            ["folder"] = run.Folder,
            ["summary"] = run.Summary?.DeepClone(),
        };
    }
}
