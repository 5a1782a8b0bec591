using System.Text;
using Hemivar.Reports.Text;
using OxyPlot;

namespace Hemivar.Reports.Plots;

/// <summary>
/// What OxyPlot draws on. Unlike its own SVG exporter, this one writes images that scale, that can share a page (they have no
/// ids), that take any text, and in which a marker costs a dozen bytes.
/// </summary>
internal sealed class SvgCanvas : RenderContextBase
{
    private const string WordJoiner = "\u2060";

    private readonly StringBuilder svg = new();
    private int clipCount;

    public override int ClipCount => clipCount;

    public static string Render(IPlotModel model, string title, int width, int height)
    {
        var canvas = new SvgCanvas { RendersToScreen = false };
        model.Update(true);
        model.Render(canvas, new(0, 0, width, height));
        if (((PlotModel)model).GetLastPlotException() is { } exception)
        {
            throw new InvalidOperationException($"The plot '{title}' could not be drawn.", exception);
        }

        return $"<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} "
            + $"{height}\" role=\"img\" "
            + $"aria-label=\"{Escape.Html(title)}\" font-family=\"Helvetica, Arial, Liberation Sans, "
            + "sans-serif\" fill=\"none\" stroke-linejoin=\"round\">\n"
            + $"<rect width=\"{width}\" height=\"{height}\" fill=\"#fff\"/>\n{canvas.svg}</svg>\n";
    }

    /// <summary>The text on one line of limited length, and safe from OxyPlot's markup for subscripts and superscripts.</summary>
    public static string Verbatim(string text, int mostCharacters) =>
        (text.Length > mostCharacters ? text[..(mostCharacters - 1)] + "…" : text)
            .Replace('\n', ' ').Replace('\r', ' ').Replace("{", WordJoiner + "{", StringComparison.Ordinal);

    // The axes span all the data, so nothing needs clipping.
    public override void PushClip(OxyRect clippingRectangle) => clipCount++;

    public override void PopClip() => clipCount--;

    public override void DrawLine(
        IList<ScreenPoint> points, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode, double[] dashArray,
        LineJoin lineJoin)
    {
        if (points.Count > 1 && stroke.IsVisible() && thickness > 0)
        {
            svg.Append("<path d=\"");
            Trace(points);
            Finish(OxyColors.Undefined, stroke, thickness, dashArray);
        }
    }

    public override void DrawLineSegments(
        IList<ScreenPoint> points, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode, double[] dashArray,
        LineJoin lineJoin)
    {
        svg.Append("<path d=\"");
        for (var i = 0; i + 1 < points.Count; i += 2)
        {
            Trace([points[i], points[i + 1]]);
        }

        Finish(OxyColors.Undefined, stroke, thickness, dashArray);
    }

    public override void DrawPolygon(
        IList<ScreenPoint> points, OxyColor fill, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode,
        double[] dashArray, LineJoin lineJoin)
    {
        if (fill.IsVisible() || (stroke.IsVisible() && thickness > 0))
        {
            svg.Append("<path d=\"");
            Trace(points);
            svg.Append('z');
            Finish(fill, stroke, thickness, dashArray);
        }
    }

    /// <summary>Round markers, as lines of no length with round caps. Those that another hides are left out.</summary>
    public override void DrawEllipses(
        IList<OxyRect> rectangles, OxyColor fill, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode)
    {
        var taken = new HashSet<long>();
        svg.Append("<path stroke-linecap=\"round\" d=\"");
        for (var i = 0; i < rectangles.Count; i++)
        {
            var centre = rectangles[i].Center;
            if (taken.Add((long)centre.X * 100_003 + (long)centre.Y))
            {
                Trace([centre]);
                svg.Append("h0");
            }
        }

        Finish(OxyColors.Undefined, fill, rectangles.Count > 0 ? rectangles[0].Width : 0, null);
    }

    public override void DrawText(
        ScreenPoint p, string text, OxyColor fill, string fontFamily, double fontSize, double fontWeight, double rotation,
        HorizontalAlignment horizontalAlignment, VerticalAlignment verticalAlignment, OxySize? maxSize)
    {
        // Baselines are placed by hand, as many converters to PDF ignore dominant-baseline.
        var baseline = fontSize * verticalAlignment switch
        {
            VerticalAlignment.Top => 0.92,
            VerticalAlignment.Middle => 0.34,
            _ => -0.24,
        };
        svg.Append("<text");
        Attribute("x", Round(p.X));
        Attribute("y", Round(p.Y + baseline));
        Attribute("font-size", Round(fontSize));
        Attribute("fill", Hex(fill));
        Attribute("font-weight", fontWeight > 500 ? "bold" : null);
        Attribute(
            "text-anchor",
            horizontalAlignment switch { HorizontalAlignment.Center => "middle", HorizontalAlignment.Right => "end", _ => null });
        Attribute("transform", rotation != 0 ? $"rotate({Round(rotation)} {Round(p.X)} {Round(p.Y)})" : null);
        svg.Append('>').Append(Escape.Html(text.Replace(WordJoiner, "", StringComparison.Ordinal))).Append("</text>\n");
    }

    /// <summary>A generous estimate, as the viewer chooses the font.</summary>
    public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight)
    {
        var width = 0.0;
        foreach (var character in text ?? "")
        {
            width += character switch
            {
                ' ' or '.' or ',' or ':' or 'i' or 'j' or 'l' or 'f' or 't' or 'r' or '(' or ')' or '-' or '|' => 0.35,
                'm' or 'w' or '=' or '−' or (>= 'A' and <= 'Z') => 0.8,
                >= '\u2e80' => 1,
                _ => 0.63,
            };
        }

        return string.IsNullOrEmpty(text) ? OxySize.Empty : new(width * fontSize, 1.16 * fontSize);
    }

    private static string Round(double value) => Math.Round(value, 1).ToString(System.Globalization.CultureInfo.InvariantCulture);

    private static string Hex(OxyColor colour) => "#" + Convert.ToHexStringLower([colour.R, colour.G, colour.B]);

    /// <summary>Appends a polyline, without the points that lie on a straight piece of it.</summary>
    private void Trace(IList<ScreenPoint> points)
    {
        var anchor = 0;
        for (var i = 0; i < points.Count; i++)
        {
            if (i == 0 || i == points.Count - 1 || !IsStraight(points, anchor, i + 1))
            {
                svg.Append(i == 0 ? 'M' : ' ').Append(Round(points[i].X)).Append(' ').Append(Round(points[i].Y));
                anchor = i;
            }
        }
    }

    private static bool IsStraight(IList<ScreenPoint> points, int from, int to)
    {
        const int LongestRun = 64;
        for (var i = from + 1; i < to; i++)
        {
            if (ScreenPointHelper.FindPointOnLine(points[i], points[from], points[to]).DistanceToSquared(points[i]) > 0.05 * 0.05)
            {
                return false;
            }
        }

        return to - from <= LongestRun;
    }

    private void Finish(OxyColor fill, OxyColor stroke, double thickness, double[]? dashes)
    {
        svg.Append('"');
        if (fill.IsVisible())
        {
            Attribute("fill", Hex(fill));
            Attribute("fill-opacity", fill.A < 255 ? Round(fill.A / 255.0) : null);
        }

        if (stroke.IsVisible() && thickness > 0)
        {
            Attribute("stroke", Hex(stroke));
            Attribute("stroke-width", Round(thickness));
            Attribute("stroke-dasharray", dashes is null ? null : "5 4");
        }

        svg.Append("/>\n");
    }

    private void Attribute(string name, string? value)
    {
        if (value is not null)
        {
            svg.Append(' ').Append(name).Append("=\"").Append(value).Append('"');
        }
    }
}
