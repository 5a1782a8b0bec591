using static Hemivar.Reports.Plots.LatexAxes;

namespace Hemivar.Reports.Plots;

/// <summary>Writes a plot for pgfplots, with its data in its own units.</summary>
internal static class PlotLatex
{
    /// <summary>The size in print of one pixel of the SVG.</summary>
    private const double PointsPerPixel = 0.5;

    /// <summary>About this many letters fit across a figure.</summary>
    private const int LettersAcross = 56;

    public static string Of(PlotLayout layout)
    {
        var axes = new LatexAxes(layout.X, layout.Y);
        foreach (var (name, look) in layout.Legend)
        {
            axes.Line($@"\addlegendimage{{{Style(look, look.Thickness > 0, look.Marker)}}}");
            axes.Line($@"\addlegendentry{{{Symbols.ToLatex(name)}}}");
        }

        foreach (var (look, line, marks) in layout.Traces)
        {
            AddPlot(axes, Style(look, hasLine: true, marker: null), line);
            AddPlot(axes, Style(look, hasLine: false, look.Marker), marks);
        }

        foreach (var triangle in layout.Triangles)
        {
            var corners = $"{axes.Place(triangle.Start)} -- {axes.Place(triangle.Corner)} -- {axes.Place(triangle.End)}";
            axes.Line($@"\draw[color={Colour(triangle.Colour)}] {corners} -- cycle;");
            axes.Line(
                $@"\node[{(triangle.Rises ? "right" : "left")}, font=\small] at {axes.Place(triangle.LabelPlace)} "
                + $"{{{Symbols.ToLatex(triangle.Label)}}};");
        }

        return axes.ToLatex("grid=major, grid style={black!10}, unbounded coords=jump,\n  " + Legend(layout.Legend));
    }

    // Above the axes, where it hides nothing.
    private static string Legend(List<LegendEntry> entries)
    {
        const int LettersOfSample = 7;
        var longest = entries.Aggregate(0, (most, entry) => Math.Max(most, entry.Name.Length)) + LettersOfSample;
        var wrapped = longest > LettersAcross ? @", nodes={text width=0.7\linewidth}" : "";
        return $"legend columns={Math.Max(1, LettersAcross / longest)}, legend cell align=left,\n  "
            + @"legend style={at={(0.5,1.02)}, anchor=south, draw=none, font=\small, "
            + $"/tikz/every even column/.append style={{column sep=0.7em}}{wrapped}}}";
    }

    private static void AddPlot(LatexAxes axes, string style, List<PlotPoint> points)
    {
        const int PairsInLine = 4;
        if (points.Exists(point => !double.IsNaN(point.X)))
        {
            axes.Line($@"\addplot[{style}, forget plot] coordinates {{");
            foreach (var pairs in points.ConvertAll(point => $"({axes.Pair(point)})").Chunk(PairsInLine))
            {
                axes.Line("  " + string.Join(' ', pairs));
            }

            axes.Line("};");
        }
    }

    private static string Style(Look look, bool hasLine, Marker? marker)
    {
        var dashes = string.Join(' ', look.Dashes.Select((length, i) => $"{(i % 2 == 0 ? "on" : "off")} {Length(length)}"));
        var line = hasLine ? $"line width={Length(look.Thickness)}, line join=round" : "only marks";
        var pattern = hasLine && dashes.Length > 0 ? $", dash pattern={dashes}" : "";
        var mark = marker is null
            ? ""
            : $", mark={marker.Latex}, mark size=1.7pt, mark options={{solid, thin{(marker.IsHollow ? ", fill=white" : "")}}}";
        return $"color={Colour(look.Colour)}, {line}{pattern}{mark}";
    }

    private static string Length(double pixels) => Number(PointsPerPixel * pixels) + "pt";
}
