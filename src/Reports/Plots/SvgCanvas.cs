using System.Globalization;
using System.Text;
using Hemivar.Reports.Text;

namespace Hemivar.Reports.Plots;

/// <summary>
/// An SVG image with two labelled axes, whose margins grow to hold their words. It scales, and has no ids, so that many can share
/// a page.
/// </summary>
internal sealed class SvgCanvas
{
    public const double Padding = 8;
    public const double LineHeight = 16;

    /// <summary>A name beside the upright axis is wrapped at this many pixels.</summary>
    private const double WidestName = 150;

    private const string TitleFont = $"font-size=\"14\" font-weight=\"bold\" fill=\"{PlotStyle.Ink}\"";

    private readonly StringBuilder svg = new();
    private readonly Scale x, y;

    /// <param name="x">The level axis.</param>
    /// <param name="y">The upright axis.</param>
    /// <param name="leastWidth">The frame is at least this wide, and otherwise as wide as the usual image leaves it.</param>
    /// <param name="frameHeight">The frame's height.</param>
    public SvgCanvas(Scale x, Scale y, double leastWidth = 0, double frameHeight = PlotStyle.FrameHeight)
    {
        (this.x, this.y) = (x, y);
        var yTitle = Wrapping.Lines(y.Title, frameHeight);
        var yLabels = y.Ticks.Select(tick => Wrapping.Lines(tick.Text, WidestName)).ToList();
        var widest = 0.0;
        foreach (var line in yLabels.SelectMany(lines => lines))
        {
            widest = Math.Max(widest, Wrapping.WidthOf(line));
        }

        Left = Padding + LineHeight * yTitle.Count + widest + 14;
        Right = Math.Max(PlotStyle.Width - 3 * Padding, Left + leastWidth);
        Bottom = Top + frameHeight;
        Width = Math.Ceiling(Right + 3 * Padding);
        for (var i = 0; i < yLabels.Count; i++)
        {
            Text(Left - 6, Down(y.Ticks[i].Value) - LineHeight * (yLabels[i].Count - 1) / 2, yLabels[i], "end");
        }

        svg.Append("<g transform=\"rotate(-90)\">");
        Text(-(Top + Bottom) / 2, Padding + LineHeight / 2, yTitle, "middle", size: 13);
        svg.Append("</g>");

        var rows = 1;
        foreach (var tick in x.Ticks)
        {
            var lines = Wrapping.Lines(tick.Text, x.IsNamed ? (Right - Left) / x.Ticks.Count : Width);
            Text(Across(tick.Value), Bottom + 13, lines, "middle");
            rows = Math.Max(rows, lines.Count);
        }

        var xTitle = Wrapping.Lines(x.Title, Right - Left);
        Text((Left + Right) / 2, Bottom + 18 + LineHeight * rows, xTitle, "middle", size: 13);
        Height = Bottom + 16 + LineHeight * (rows + xTitle.Count);
    }

    public static double Top => 10;

    public double Left { get; }

    public double Right { get; }

    public double Bottom { get; }

    public double Width { get; }

    /// <summary>Where the drawing ends so far. A legend adds to it.</summary>
    public double Height { get; set; }

    public static string Number(double value) => Math.Round(value, 1).ToString(CultureInfo.InvariantCulture);

    public double Across(double value) => double.Lerp(Left, Right, x.ShareOf(value));

    public double Down(double value) => double.Lerp(Bottom, Top, y.ShareOf(value));

    /// <summary>A point's pixel, as a path has it.</summary>
    public string Place(PlotPoint point) => Number(Across(point.X)) + " " + Number(Down(point.Y));

    /// <summary>SVG of our own, which is not escaped.</summary>
    public void Markup(string markup) => svg.Append(markup);

    public void Path(string data, string stroke, double thickness, string more = "") =>
        Markup($"<path d=\"{data}\" stroke=\"{stroke}\" stroke-width=\"{Number(thickness)}\"{more}/>\n");

    /// <summary>Lines of text, from the middle of the first. Baselines are placed by hand, as converters to PDF need.</summary>
    public void Text(
        double across, double down, List<string> lines, string anchor, string colour = PlotStyle.Ink, int size = 12) =>
        svg.Append(TextOf(across, down, lines, anchor, $"font-size=\"{size}\" fill=\"{colour}\""));

    /// <summary>The image. A title has room of its own above it.</summary>
    public string ToSvg(string title, bool withTitle)
    {
        // Bold letters of size 14 are this much wider than plain ones.
        const double Bold = 1.25;
        var lines = withTitle ? Wrapping.Lines(title, (Width - 2 * Padding) / Bold) : [];
        var above = withTitle ? Padding + LineHeight * lines.Count : 0;
        var (start, width, height) = (Number(0 - above), Number(Width), Number(Height + above));
        return $"<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" "
            + $"viewBox=\"0 {start} {width} {height}\" role=\"img\" aria-label=\"{Escape.Html(title)}\" "
            + "font-family=\"Helvetica, Arial, Liberation Sans, sans-serif\" fill=\"none\" stroke-linejoin=\"round\">\n"
            + $"<rect y=\"{start}\" width=\"{width}\" height=\"{height}\" fill=\"#fff\"/>\n"
            + TextOf(Width / 2, LineHeight - above, lines, "middle", TitleFont)
            + $"{svg}</svg>\n";
    }

    private static string TextOf(double across, double down, List<string> lines, string anchor, string font)
    {
        const double ToBaseline = 4;
        return string.Concat(lines.Select((line, i) =>
            $"<text x=\"{Number(across)}\" y=\"{Number(down + ToBaseline + LineHeight * i)}\" text-anchor=\"{anchor}\" {font}>"
            + $"{Escape.Html(line)}</text>\n"));
    }
}
