namespace Hemivar.Reports.Plots;

/// <summary>The one look of all plots.</summary>
public static class PlotStyle
{
    public const string Ink = "#1c2733";
    public const string Muted = "#5b6876";
    public const string Grey = "#9aa5b1";
    public const string Blue = "#1f6fb2";
    public const string Orange = "#e0701a";
    public const string Green = "#17936b";
    public const string Red = "#c23b5a";
    public const string White = "#ffffff";
    public const string Frame = "#6b7785";
    public const string Grid = "#e6eaef";

    /// <summary>The width of an image, and the height of its frame, in pixels.</summary>
    internal const int Width = 560, FrameHeight = 270;

    private static readonly string[] Palette = [Blue, Orange, Green, Red, "#7a58b8", "#b08c12", "#2fa7c9", "#6b4f3a"];

    /// <summary>
    /// The viridis colour map (public domain) at equal steps. It grows lighter all the way, so it reads in grey.
    /// </summary>
    private static readonly int[] Viridis =
        [0x440154, 0x482878, 0x3e4989, 0x31688e, 0x26828e, 0x1f9e89, 0x35b779, 0x6ece58, 0xb5de2b, 0xfde725];

    public static string ColourAt(int index) => Palette[index % Palette.Length];

    /// <summary>The colour of a heat map's cell, for a share from 0 to 1.</summary>
    internal static string Heat(double share)
    {
        var place = share * (Viridis.Length - 1);
        var stop = Math.Min((int)place, Viridis.Length - 2);
        return $"#{Channel(16):x2}{Channel(8):x2}{Channel(0):x2}";

        int Channel(int shift) =>
            (int)Math.Round(double.Lerp((Viridis[stop] >> shift) & 255, (Viridis[stop + 1] >> shift) & 255, place - stop));
    }
}

/// <summary>The shape of a series' points.</summary>
/// <param name="Latex">Its name in pgfplots.</param>
/// <param name="Outline">An SVG path from its centre; empty for a disc, which is a line of no length with round ends.</param>
/// <param name="IsHollow">Whether it is filled with white.</param>
internal sealed record Marker(string Latex, string Outline, bool IsHollow = false)
{
    private const string Square = "m-2.6-2.6h5.2v5.2h-5.2z";
    private const string Triangle = "m0-3.4l3 5.2h-6z";
    private const string Diamond = "m0-3.8l3 3.8-3 3.8-3-3.8z";

    public static readonly Marker Ring = new("*", "m-3 0a3 3 0 0 0 6 0a3 3 0 0 0-6 0", IsHollow: true);

    public static readonly Marker LargeRing = new("o", "m-7 0a7 7 0 0 0 14 0a7 7 0 0 0-14 0");

    private static readonly Marker[] Sequence =
    [
        new("*", ""), new("square*", Square, IsHollow: true),
        new("triangle*", Triangle), new("diamond*", Diamond, IsHollow: true),
        new("x", "m-3-3l6 6m0-6l-6 6"), new("square*", Square),
        new("triangle*", Triangle, IsHollow: true), new("diamond*", Diamond),
    ];

    public static Marker At(int index) => Sequence[index % Sequence.Length];
}

/// <summary>How a series is drawn.</summary>
/// <param name="Colour">As in "#1f6fb2".</param>
/// <param name="Thickness">Of its line, in pixels; zero for none.</param>
/// <param name="Dashes">The lengths of the dashes and the spaces in turn; none for a solid line.</param>
/// <param name="Marker">The shape of its points, if they are marked.</param>
internal sealed record Look(string Colour, double Thickness, int[] Dashes, Marker? Marker)
{
    private static readonly int[][] Patterns =
        [[], [9, 4], [2, 3], [9, 3, 2, 3], [16, 4], [9, 3, 2, 3, 2, 3], [4, 2], [16, 3, 4, 3]];

    /// <summary>The looks of series that are shown together.</summary>
    public static List<Look> Of(List<Series> all)
    {
        var (colours, lines, markers) = (0, 0, 0);
        return all.ConvertAll(series =>
        {
            var colour = series.Colour ?? PlotStyle.ColourAt(colours++);
            return series.Style switch
            {
                SeriesStyle.Line => new Look(colour, 1.8, Patterns[lines++ % Patterns.Length], null),
                SeriesStyle.Thin => new(colour, 0.6, [], null),
                SeriesStyle.Dashed => new(colour, 1.2, [5, 4], null),
                SeriesStyle.Markers => new(colour, 0, [], Marker.At(markers++)),
                SeriesStyle.Jump => new(colour, 1.4, [1, 3], Marker.Ring),
                SeriesStyle.Cursor => new(colour, 0, [], Marker.LargeRing),
                _ => new(colour, 1.5, [], Marker.At(markers++)),
            };
        });
    }
}
