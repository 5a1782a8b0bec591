using System.Text;
using static Hemivar.Reports.Plots.SvgCanvas;

namespace Hemivar.Reports.Plots;

/// <summary>Draws a plot as SVG.</summary>
internal static class PlotSvg
{
    /// <summary>The length of a legend's sample of a line, and the room that an entry needs besides its name.</summary>
    private const double SampleLength = 32, EntryRoom = SampleLength + 22;

    public static SvgCanvas Of(PlotLayout layout)
    {
        var canvas = new SvgCanvas(layout.X, layout.Y);
        DrawGrid(canvas, layout);
        layout.Traces.ForEach(trace => Draw(canvas, trace));
        for (var frame = 0; frame < layout.Frames.Count; frame++)
        {
            canvas.Markup($"<g data-frame=\"{frame}\"{(frame < layout.Frames.Count - 1 ? " display=\"none\"" : "")}>");
            layout.Frames[frame].ForEach(trace => Draw(canvas, trace));
            canvas.Markup("</g>");
        }

        foreach (var triangle in layout.Triangles)
        {
            var corners = $"M{canvas.Place(triangle.Start)} {canvas.Place(triangle.Corner)} {canvas.Place(triangle.End)}z";
            canvas.Path(corners, triangle.Colour, 1);
            var (across, down) = (canvas.Across(triangle.LabelPlace.X), canvas.Down(triangle.LabelPlace.Y));
            canvas.Text(across + (triangle.Rises ? 4 : -4), down, [triangle.Label], triangle.Rises ? "start" : "end");
        }

        if (layout.IsEmpty)
        {
            canvas.Text((canvas.Left + canvas.Right) / 2, (Top + canvas.Bottom) / 2, ["no values to show"], "middle");
        }

        DrawLegend(canvas, layout.Legend);
        return canvas;
    }

    private static void DrawGrid(SvgCanvas canvas, PlotLayout layout)
    {
        var (left, right, top, bottom) = (Number(canvas.Left), Number(canvas.Right), Number(Top), Number(canvas.Bottom));
        var upright = layout.X.Ticks.Select(tick => $"M{Number(canvas.Across(tick.Value))} {top}V{bottom}");
        var level = layout.Y.Ticks.Select(tick => $"M{left} {Number(canvas.Down(tick.Value))}H{right}");
        canvas.Path(string.Concat(upright.Concat(level)), PlotStyle.Grid, 1);
        canvas.Path($"M{left} {top} {right} {top} {right} {bottom} {left} {bottom}z", PlotStyle.Frame, 1);
    }

    private static void Draw(SvgCanvas canvas, Trace trace)
    {
        var line = new StringBuilder();
        for (var i = 0; i < trace.Line.Count; i++)
        {
            var (follows, leads) = (IsPoint(i - 1), IsPoint(i + 1));
            if (IsPoint(i) && (follows || leads))
            {
                line.Append(follows ? ' ' : 'M').Append(canvas.Place(trace.Line[i]));
            }
        }

        Draw(canvas, trace.Look, line.ToString(), trace.Marks.ConvertAll(canvas.Place));

        bool IsPoint(int i) => i >= 0 && i < trace.Line.Count && !double.IsNaN(trace.Line[i].X);
    }

    private static void Draw(SvgCanvas canvas, Look look, string line, List<string> marks)
    {
        if (look.Thickness > 0 && line.Length > 0)
        {
            var dashes = look.Dashes.Length > 0 ? $" stroke-dasharray=\"{string.Join(' ', look.Dashes)}\"" : "";
            canvas.Path(line, look.Colour, look.Thickness, dashes);
        }

        if (look.Marker is { } marker && marks.Count > 0)
        {
            const double DiscDiameter = 5.6;
            var isDisc = marker.Outline.Length == 0;
            var fill = marker == Marker.LargeRing ? "none" : marker.IsHollow ? PlotStyle.White : look.Colour;
            canvas.Path(
                string.Concat(marks.Select(place => "M" + place + (isDisc ? "h0" : marker.Outline))),
                look.Colour,
                isDisc ? DiscDiameter : 1.2,
                $" stroke-linecap=\"round\" fill=\"{fill}\"");
        }
    }

    // The entries stand in centred rows below the axis.
    private static void DrawLegend(SvgCanvas canvas, List<LegendEntry> entries)
    {
        var room = canvas.Width - 2 * Padding;
        for (var first = 0; first < entries.Count;)
        {
            var (end, width) = (first, 0.0);
            while (end < entries.Count && (end == first || width + WidthOf(entries[end]) <= room))
            {
                width += WidthOf(entries[end++]);
            }

            var (across, down, rows) = (2 * Padding + (room - width) / 2, canvas.Height + LineHeight / 2, 1);
            for (; first < end; first++)
            {
                var sample = $"M{Number(across)} {Number(down)} {Number(across + SampleLength)} {Number(down)}";
                Draw(canvas, entries[first].Look, sample, [$"{Number(across + SampleLength / 2)} {Number(down)}"]);
                var lines = Wrapping.Lines(entries[first].Name, room - EntryRoom);
                canvas.Text(across + SampleLength + 6, down, lines, "start");
                (across, rows) = (across + WidthOf(entries[first]), lines.Count);
            }

            canvas.Height += LineHeight * rows + 4;
        }

        double WidthOf(LegendEntry entry) => Math.Min(EntryRoom + Wrapping.WidthOf(entry.Name), room);
    }
}
