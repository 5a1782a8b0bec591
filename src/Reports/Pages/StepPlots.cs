using Hemivar.Reports.Plots;
using Hemivar.Reports.Results;

namespace Hemivar.Reports.Pages;

/// <summary>Force against displacement, and each quantity against t.</summary>
/// <param name="table">The steps that converged.</param>
/// <param name="sliderSteps">The step at each place of the slider.</param>
public sealed class StepPlots(StepTable table, List<int> sliderSteps)
{
    /// <summary>The markers of more steps than these would hide their line.</summary>
    private const int MostMarked = 60;

    /// <summary>A curve for each force that works through a displacement. It starts from the unloaded body.</summary>
    public List<Figure> ForceAgainstDisplacement() =>
    [
        .. from stroke in table.Strokes
           where stroke.Force.IsSignificant && stroke.Displacement.IsSignificant
           let force = stroke.Force.Quantity
           select FigureOf(
               $"force-displacement-{force.Column.Replace(".force_", "-", StringComparison.Ordinal)}",
               new(
                   (force with { Words = "force against displacement" }).Title,
                   new(stroke.Displacement.Quantity.Label),
                   new(force.Label)),
               stroke.Displacement.Values,
               [stroke.Force],
               start: new(0, 0)),
    ];

    /// <summary>A plot for each quantity that is not zero throughout. The components of a vector share one.</summary>
    public List<Figure> AgainstTime() =>
    [
        .. from column in table.Plotted
           where column.IsSignificant
           group column by column.Quantity.Part.Length > 0 ? column.Quantity.Column[..LastPart(column)] : column.Quantity.Column
           into family
           let parts = family.ToList()
           let whole = parts.Count > 1 ? parts[0].Quantity with { Part = "" } : parts[0].Quantity
           select FigureOf(
               $"steps-{family.Key}",
               new(whole.Title, new("time t"), new(whole.Label) { Counts = whole.Column == "iterations" }),
               table.Times,
               parts,
               start: PlotPoint.Gap),
    ];

    private static int LastPart(StepColumn column) => column.Quantity.Column.AsSpan().LastIndexOfAny('_', '.');

    // The line is broken at a jump, as the body has no state of rest on the way.
    private Figure FigureOf(string name, Plot axes, List<double> across, List<StepColumn> columns, PlotPoint start)
    {
        var (series, jumps) = (new List<Series>(), new List<PlotPoint>());
        foreach (var column in columns)
        {
            List<PlotPoint> points = [start];
            for (var step = 1; step <= across.Count; step++)
            {
                if (table.Jumps.Contains(step))
                {
                    jumps.AddRange(points[^1], At(column, step), PlotPoint.Gap);
                    points.Add(PlotPoint.Gap);
                }

                points.Add(At(column, step));
            }

            var style = across.Count > MostMarked ? SeriesStyle.Line : SeriesStyle.LineAndMarkers;
            series.Add(new(columns.Count > 1 ? column.Quantity.Part : "", points, style));
        }

        series.AddRange(jumps.Count > 0 ? [new("jump", jumps, SeriesStyle.Jump) { Colour = PlotStyle.Red }] : []);
        var plot = axes with { Series = series };
        return new(name, plot)
        {
            WithFrames = sliderSteps.Count > 1 ? plot with { Frames = sliderSteps.ConvertAll(Cursor) } : null,
            IsOfEarlierSteps = true,
        };

        PlotPoint At(StepColumn column, int step) =>
            step <= across.Count ? new(across[step - 1], column.Values[step - 1]) : PlotPoint.Gap;

        Series[] Cursor(int step) =>
            [new("", columns.ConvertAll(column => At(column, step)), SeriesStyle.Cursor) { Colour = PlotStyle.Ink }];
    }
}
