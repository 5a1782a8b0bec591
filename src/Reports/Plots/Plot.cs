using Hemivar.Messages;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace Hemivar.Reports.Plots;

/// <summary>Curves and points over two axes.</summary>
public sealed record Plot(string Title, PlotAxis X, PlotAxis Y)
{
    private static readonly MarkerType[] Markers =
        [MarkerType.Circle, MarkerType.Square, MarkerType.Diamond, MarkerType.Triangle];

    public IReadOnlyList<Series> Series { get; init; } = [];

    /// <summary>An SVG image, fit for a file of its own and for a place in a page.</summary>
    public string ToSvg()
    {
        var model = PlotStyle.Model(Title);
        var extent = new Extent();
        var automatic = 0;
        foreach (var series in Series)
        {
            var index = series.Colour is null ? automatic++ : 0;
            var line = Line(
                series, OxyColor.Parse(series.Colour ?? PlotStyle.ColourAt(index)), Markers[index % Markers.Length], extent);
            model.Series.Add(line);
            if (series.SlopeTriangle is { } slope && X.Logarithmic && Y.Logarithmic)
            {
                AddTriangle(model, line, slope, extent);
            }
        }

        if (extent.Left > extent.Right)
        {
            extent.Include(new(1, 1));
            model.Subtitle = "no values to show";
        }

        model.Axes.Add(PlotStyle.Scale(X, AxisPosition.Bottom, extent.Left, extent.Right));
        model.Axes.Add(PlotStyle.Scale(Y, AxisPosition.Left, extent.Bottom, extent.Top));
        model.Legends.Add(new Legend
        {
            LegendPlacement = LegendPlacement.Outside,
            LegendPosition = LegendPosition.BottomCenter,
            LegendOrientation = LegendOrientation.Horizontal,
            LegendSymbolLength = 20,
            LegendItemSpacing = 18,
            LegendLineSpacing = 3,
            LegendPadding = 0,
            LegendMargin = 6,
        });
        var legendRows = Series.Sum(series => series.Name.Length > 0 ? Math.Min(series.Name.Length, 60) + 8 : 0) / 70;
        return SvgCanvas.Render(model, Title, PlotStyle.Width, PlotStyle.Height + 18 * legendRows);
    }

    private LineSeries Line(Series series, OxyColor colour, MarkerType marker, Extent extent)
    {
        var markerSize = Series.Max(other =>
            other.Style is SeriesStyle.Markers or SeriesStyle.LineAndMarkers ? other.Points.Count : 0) > 100
            ? 2.2
            : 3;
        var line = new LineSeries
        {
            Title = series.Name.Length > 0 ? SvgCanvas.Verbatim(series.Name, 60) : null,
            Color = series.Style == SeriesStyle.Markers ? OxyColors.Transparent : colour,
            MarkerFill = colour,
            MarkerStrokeThickness = 0,
            MarkerType = series.Style is SeriesStyle.Markers or SeriesStyle.LineAndMarkers ? marker : MarkerType.None,
            MarkerSize = markerSize,
            LineStyle = series.Style switch
            {
                SeriesStyle.Markers => LineStyle.None,
                SeriesStyle.Dashed => LineStyle.Dash,
                _ => LineStyle.Solid,
            },
            StrokeThickness = series.Style switch { SeriesStyle.Thin => 0.6, SeriesStyle.Dashed => 1.2, _ => 1.8 },

            // Dropping short segments would cut the corners of kinks.
            MinimumSegmentLength = 0,
        };
        foreach (var (x, y) in series.Points)
        {
            var shown = X.Shows(x) && Y.Shows(y);
            line.Points.Add(shown ? new(x, y) : DataPoint.Undefined);
            if (shown)
            {
                extent.Include(new(x, y));
            }
        }

        return line;
    }

    /// <summary>The hypotenuse is y = c x^slope, a little below the curve's two leftmost points.</summary>
    private static void AddTriangle(PlotModel model, LineSeries line, double slope, Extent extent)
    {
        var points = line.Points.Where(point => point.IsDefined()).DistinctBy(point => point.X).OrderBy(point => point.X)
            .ToList();
        if (points.Count < 2 || slope == 0 || !double.IsFinite(slope))
        {
            return;
        }

        var (first, second) = (points[0], points[1]);
        var run = Math.Pow(second.X / first.X, 0.6);
        var left = first.X * Math.Pow(run, 1.0 / 3);
        var clearance = Math.Pow(points.Max(point => point.Y) / points.Min(point => point.Y), 0.07) * 1.02;
        var factor = Math.Min(first.Y, second.Y * Math.Pow(first.X / second.X, slope)) / clearance;
        var (start, end) = (OnSlope(left), OnSlope(left * run));
        var corner = slope > 0 ? new DataPoint(end.X, start.Y) : new DataPoint(start.X, end.Y);
        model.Annotations.Add(new PolygonAnnotation
        {
            Points = { start, corner, end },
            Fill = OxyColor.FromAColor(28, line.MarkerFill),
            Stroke = line.MarkerFill,
            StrokeThickness = 1,
            LineStyle = LineStyle.Solid,
        });
        model.Annotations.Add(new TextAnnotation
        {
            Text = Numbers.Short(slope, 3),
            TextPosition = new(corner.X, Math.Sqrt(start.Y * end.Y)),
            Offset = new(slope > 0 ? 4 : -4, 0),
            TextHorizontalAlignment = slope > 0 ? HorizontalAlignment.Left : HorizontalAlignment.Right,
            TextVerticalAlignment = VerticalAlignment.Middle,
            TextColor = line.MarkerFill,
            StrokeThickness = 0,
            Padding = new(0),
        });
        extent.Include(start);
        extent.Include(end);

        DataPoint OnSlope(double x) => new(x, factor * Math.Pow(x / first.X, slope));
    }

    private sealed class Extent
    {
        public double Left { get; private set; } = double.PositiveInfinity;

        public double Right { get; private set; } = double.NegativeInfinity;

        public double Bottom { get; private set; } = double.PositiveInfinity;

        public double Top { get; private set; } = double.NegativeInfinity;

        public void Include(DataPoint point) =>
            (Left, Right, Bottom, Top) =
                (Math.Min(Left, point.X), Math.Max(Right, point.X), Math.Min(Bottom, point.Y), Math.Max(Top, point.Y));
    }
}
