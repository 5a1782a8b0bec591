using Hemivar.Messages;

namespace Hemivar.Reports.Plots;

/// <summary>A series as it is drawn: the corners of its line, with gaps, and its marked points.</summary>
internal sealed record Trace(Look Look, List<PlotPoint> Line, List<PlotPoint> Marks);

/// <summary>A right triangle whose hypotenuse, from start to end, has the slope that its label gives.</summary>
internal sealed record Triangle(PlotPoint Start, PlotPoint Corner, PlotPoint End, string Label, string Colour)
{
    /// <summary>Whether the upright side, beside which the label stands, is the right one.</summary>
    public bool Rises => End.Y > Start.Y;

    public PlotPoint LabelPlace => new(Corner.X, Math.Sqrt(Start.Y) * Math.Sqrt(End.Y));
}

/// <summary>All about a plot that its SVG and its LaTeX have in common.</summary>
internal sealed class PlotLayout
{
    private readonly Plot plot;
    private double left = double.PositiveInfinity, right = double.NegativeInfinity;
    private double bottom = double.PositiveInfinity, top = double.NegativeInfinity;

    public PlotLayout(Plot plot)
    {
        this.plot = plot;

        // A series of the frames has one look in all of them.
        List<Series> distinct =
            [.. plot.Series, .. plot.Frames.SelectMany(frame => frame).DistinctBy(series => series.Name)];
        var looks = Look.Of(distinct);
        foreach (var series in plot.Series.Concat(plot.Frames.SelectMany(frame => frame)))
        {
            Include(series.Points);
        }

        for (var i = 0; i < distinct.Count; i++)
        {
            if (distinct[i].Name.Length > 0)
            {
                Legend.Add(new(distinct[i].Name, looks[i]));
            }

            if (TriangleOf(distinct[i], looks[i].Colour) is { } triangle)
            {
                Triangles.Add(triangle);
                Include([triangle.Start, triangle.End]);
            }
        }

        IsEmpty = left > right;
        Include(IsEmpty ? [new(1, 1)] : []);
        (X, Y) = (Scale.Of(plot.X, left, right), Scale.Of(plot.Y, bottom, top));
        Traces = [.. plot.Series.Select((series, i) => TraceOf(series, looks[i], isInFrame: false))];
        Frames = [.. plot.Frames.Select(frame => frame.Select(InFrame).ToList())];

        Trace InFrame(Series series) =>
            TraceOf(series, looks[distinct.FindLastIndex(other => other.Name == series.Name)], isInFrame: true);
    }

    public Scale X { get; }

    public Scale Y { get; }

    /// <summary>Whether no point has a place on the axes.</summary>
    public bool IsEmpty { get; }

    public List<Trace> Traces { get; }

    public List<List<Trace>> Frames { get; }

    public List<Triangle> Triangles { get; } = [];

    public List<LegendEntry> Legend { get; } = [];

    private bool Shows(PlotPoint point) => plot.X.Shows(point.X) && plot.Y.Shows(point.Y);

    private void Include(IReadOnlyList<PlotPoint> points)
    {
        for (var i = 0; i < points.Count; i++)
        {
            if (Shows(points[i]))
            {
                (left, right) = (Math.Min(left, points[i].X), Math.Max(right, points[i].X));
                (bottom, top) = (Math.Min(bottom, points[i].Y), Math.Max(top, points[i].Y));
            }
        }
    }

    private Trace TraceOf(Series series, Look look, bool isInFrame)
    {
        var (points, pixels) = (new PlotPoint[series.Points.Count], new PlotPoint[series.Points.Count]);
        for (var i = 0; i < points.Length; i++)
        {
            points[i] = Shows(series.Points[i]) ? series.Points[i] : PlotPoint.Gap;
            pixels[i] = new(PlotStyle.Width * X.ShareOf(points[i].X), PlotStyle.FrameHeight * Y.ShareOf(points[i].Y));
        }

        return new(
            look,
            look.Thickness > 0 ? Thinning.Corners(pixels, isInFrame).ConvertAll(i => points[i]) : [],
            look.Marker is null ? [] : Thinning.Apart(pixels, isInFrame).ConvertAll(i => points[i]));
    }

    /// <summary>The hypotenuse is y = c x^slope, a little below the curve's two leftmost points.</summary>
    private Triangle? TriangleOf(Series series, string colour)
    {
        if (series.SlopeTriangle is not { } slope || !double.IsNormal(slope) || !plot.X.Logarithmic || !plot.Y.Logarithmic)
        {
            return null;
        }

        var points = series.Points.Where(Shows).DistinctBy(point => point.X).OrderBy(point => point.X).ToList();
        if (points is not [var first, var second, ..])
        {
            return null;
        }

        var run = Math.Pow(second.X / first.X, 0.6);
        var from = first.X * Math.Pow(run, 1.0 / 3);
        var clearance = Math.Pow(points.Max(point => point.Y) / points.Min(point => point.Y), 0.07) * 1.02;
        var factor = Math.Min(first.Y, second.Y * Math.Pow(first.X / second.X, slope)) / clearance;
        var (start, end) = (OnSlope(from), OnSlope(from * run));
        return new(start, slope > 0 ? new(end.X, start.Y) : new(start.X, end.Y), end, Numbers.Short(slope, 3), colour);

        PlotPoint OnSlope(double x) => new(x, factor * Math.Pow(x / first.X, slope));
    }
}

internal sealed record LegendEntry(string Name, Look Look);
