using Hemivar.Reports.Plots;
using Hemivar.Reports.Results;

namespace Hemivar.Runs.Sweeps;

/// <summary>A plot of a sweep, with the name of its file.</summary>
public sealed record SweepPlot(string File, Figure Figure);

/// <summary>Each quantity against the axis with the most values, and over both axes where two vary.</summary>
public static class SweepPlots
{
    private const int MostNamedLines = 8;
    private const int MostCellsAcross = 24;
    private const int MostQuantities = 60;

    public static List<SweepPlot> Of(Grid grid, IReadOnlyList<SweepRun> runs, IEnumerable<Quantity> quantities)
    {
        var varying = Enumerable.Range(0, grid.Axes.Count).Where(axis => grid.Axes[axis].Values.Count > 1)
            .OrderByDescending(axis => grid.Axes[axis].Values.All(value => value.Number is not null))
            .ThenByDescending(axis => grid.Axes[axis].Values.Count).ToList();
        var (plots, taken) = (new List<SweepPlot>(), new HashSet<string>(StringComparer.OrdinalIgnoreCase));
        var plotted = quantities.Where(quantity =>
            varying.Count > 0 && quantity.Words is not null && runs.Any(run => quantity.IsSignificantIn(run.Summary)));
        foreach (var quantity in plotted.Take(MostQuantities))
        {
            var stem = string.Concat(
                quantity.Column.Take(100).Select(letter => char.IsLetterOrDigit(letter) || letter is '.' or '-' ? letter : '_'));
            var name = Enumerable.Range(1, MostQuantities).Select(number => number == 1 ? stem : $"{stem}-{number}")
                .First(taken.Add);
            plots.Add(new($"plots/{name}.svg", new(name, Lines(grid, runs, quantity, varying[0]))));
            if (varying.Count == 2 && varying.TrueForAll(axis => grid.Axes[axis].Values.Count <= MostCellsAcross))
            {
                plots.Add(new($"plots/{name}.map.svg", new($"{name}-map", Map(grid, runs, quantity, varying[0], varying[1]))));
            }
        }

        return plots;
    }

    private static Plot Lines(Grid grid, IReadOnlyList<SweepRun> runs, Quantity quantity, int axisIndex)
    {
        // Formulas have no place on a scale, nor has zero on one that spans decades. Such values stand side by side.
        var axis = grid.Axes[axisIndex];
        var values = InOrder(axis);
        var isNumeric = values.TrueForAll(value => value.Number is not null)
            && !(values[0].Number == 0 && SpansDecades(values.Skip(1).Select(value => value.Number!.Value)));
        var places = values.Select((value, index) => (value, isNumeric ? value.Number!.Value : index)).ToDictionary();
        var isLogarithmic = isNumeric && SpansDecades(places.Values);
        var lines = runs.GroupBy(run => grid.Describe(run.Point, except: axis)).ToList();
        var series = lines.ConvertAll(line => new Series(
            line.Key,
            [
                .. line.Select(run => new PlotPoint(places[run.Point.Values[axisIndex]], quantity.In(run.Summary)))
                .OrderBy(point => point.X),
            ]));
        var x = new PlotAxis(TitleOf(axis), isLogarithmic) { Labels = isNumeric ? null : values.ConvertAll(value => value.Text) };
        return new(
            quantity.Title, x, new(quantity.Label, isLogarithmic && SpansDecades(runs.Select(run => quantity.In(run.Summary)))))
        {
            Series = series.Count <= MostNamedLines
                ? series
                :
                [
                    new(
                        $"{series.Count} combinations of the other values",
                        [.. series.SelectMany(line => line.Points.Append(PlotPoint.Gap))],
                        SeriesStyle.Thin),
                ],
        };
    }

    private static HeatMap Map(Grid grid, IReadOnlyList<SweepRun> runs, Quantity quantity, int across, int up)
    {
        var (columns, rows) = (InOrder(grid.Axes[across]), InOrder(grid.Axes[up]));
        var values = new double[columns.Count, rows.Count];
        foreach (var run in runs)
        {
            values[columns.IndexOf(run.Point.Values[across]), rows.IndexOf(run.Point.Values[up])] = quantity.In(run.Summary);
        }

        return new(
            quantity.Title,
            TitleOf(grid.Axes[across]),
            columns.ConvertAll(value => value.Text),
            TitleOf(grid.Axes[up]),
            rows.ConvertAll(value => value.Text),
            values)
        {
            Logarithmic = SpansDecades(values.Cast<double>()),
        };
    }

    private static string TitleOf(GridAxis axis) => axis.IsEpsilon ? "penalty parameter ε" : axis.Name;

    /// <summary>Formulas as they were given, then numbers from the least.</summary>
    private static List<GridValue> InOrder(GridAxis axis) => [.. axis.Values.OrderBy(value => value.Number)];

    private static bool SpansDecades(IEnumerable<double> values) =>
        values.Where(double.IsFinite).ToList() is [_, ..] finite && finite.Min() > 0 && finite.Max() >= 100 * finite.Min();
}
