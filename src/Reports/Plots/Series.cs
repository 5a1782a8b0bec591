namespace Hemivar.Reports.Plots;

/// <summary>A point of a plot. One that is not finite, or not positive on a logarithmic axis, leaves a gap.</summary>
public readonly record struct PlotPoint(double X, double Y)
{
    public static PlotPoint Gap => new(double.NaN, double.NaN);
}

public enum SeriesStyle
{
    LineAndMarkers,
    Line,
    Thin,
    Dashed,
    Markers,

    /// <summary>A dotted line between rings, for a change that has no states in between.</summary>
    Jump,

    /// <summary>A large ring around a point of another series.</summary>
    Cursor,
}

/// <summary>
/// A curve or a cloud of points. It is in the legend unless its name is empty. Each takes the next dashes or the next marker, so
/// that it can be told from the others without colour.
/// </summary>
public sealed record Series(string Name, IReadOnlyList<PlotPoint> Points, SeriesStyle Style = SeriesStyle.LineAndMarkers)
{
    /// <summary>As in "#1f6fb2". Null takes the next colour of the palette.</summary>
    public string? Colour { get; init; }

    /// <summary>On a log-log plot, draws a triangle of this slope below the curve's end with the least x.</summary>
    public double? SlopeTriangle { get; init; }
}

/// <summary>An axis. Its range fits the data. In LaTeX, a letter that stands alone in its title is set as mathematics.</summary>
public sealed record PlotAxis(string Title, bool Logarithmic = false)
{
    /// <summary>Puts ticks at whole numbers only.</summary>
    public bool Counts { get; init; }

    /// <summary>Values that the range takes in besides the data.</summary>
    public IReadOnlyList<double> Including { get; init; } = [];

    /// <summary>Names for the places 0, 1, 2 and so on, which the axis then shows instead of numbers.</summary>
    public IReadOnlyList<string>? Labels { get; init; }

    /// <summary>Whether a value has a place on the axis, with room for a margin before numbers overflow.</summary>
    public bool Shows(double value) => value < 1e250 && value > (Logarithmic ? 1e-250 : -1e250);
}
