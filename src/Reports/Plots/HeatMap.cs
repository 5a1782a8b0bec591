using Hemivar.Messages;

namespace Hemivar.Reports.Plots;

/// <summary>
/// A grid of coloured cells, each with its number. <c>Values[x, y]</c> is NaN where there is none; y counts upward.
/// </summary>
public sealed record HeatMap(
    string Title, string XTitle, IReadOnlyList<string> XLabels, string YTitle, IReadOnlyList<string> YLabels, double[,] Values)
    : Chart(Title)
{
    /// <summary>The least size of a cell in pixels. The image grows until every number fits.</summary>
    private const int CellWidth = 60, CellHeight = 20;

    /// <summary>In a paper, more columns or rows than these need smaller numbers.</summary>
    private const double ColumnsOfPaper = 5, RowsOfPaper = 12;

    /// <summary>Colours by the logarithm of the values.</summary>
    public bool Logarithmic { get; init; }

    /// <summary>The text of a cell.</summary>
    public Func<double, string> Format { get; init; } = value => Numbers.Short(value, 3);

    public override string ToLatex()
    {
        var axes = new LatexAxes(Scale.Named(XTitle, XLabels), Scale.Named(YTitle, YLabels));
        foreach (var cell in Cells())
        {
            var corners = $"{axes.Place(cell.Corner(-1, -1))} rectangle {axes.Place(cell.Corner(1, 1))}";
            var number = $"node[midway, number, text={(cell.IsDark ? "white" : "black")}] {{{Symbols.ToLatex(cell.Text)}}}";
            axes.Line($@"\path[draw=white, fill={LatexAxes.Colour(cell.Colour)}] {corners} {number};");
        }

        var shrinking = Math.Min(ColumnsOfPaper / XLabels.Count, RowsOfPaper / YLabels.Count);
        var size = LatexAxes.Number(Math.Round(Math.Min(1, shrinking), 2));
        return axes.ToLatex(
            $@"/tikz/number/.style={{font=\footnotesize, scale={size}}}, "
            + "tick style={draw=none}, axis line style={draw=none}");
    }

    private protected override SvgCanvas Draw()
    {
        var canvas = new SvgCanvas(
            Scale.Named(XTitle, XLabels),
            Scale.Named(YTitle, YLabels),
            CellWidth * XLabels.Count,
            Math.Max(PlotStyle.FrameHeight, CellHeight * YLabels.Count));
        foreach (var cell in Cells())
        {
            PlotPoint[] corners = [cell.Corner(-1, -1), cell.Corner(1, -1), cell.Corner(1, 1), cell.Corner(-1, 1)];
            canvas.Path($"M{string.Join(' ', corners.Select(canvas.Place))}z", PlotStyle.White, 1.5, $" fill=\"{cell.Colour}\"");
            var ink = cell.IsDark ? PlotStyle.White : PlotStyle.Ink;
            canvas.Text(canvas.Across(cell.X), canvas.Down(cell.Y), [cell.Text], "middle", ink);
        }

        return canvas;
    }

    private IEnumerable<Cell> Cells()
    {
        const double DarkBelow = 0.6;
        var levels = Values.Cast<double>().Select(Level).Where(double.IsFinite).DefaultIfEmpty().ToList();
        var (least, span) = (levels.Min(), levels.Max() - levels.Min());
        for (var x = 0; x < XLabels.Count; x++)
        {
            for (var y = 0; y < YLabels.Count; y++)
            {
                var level = Level(Values[x, y]);
                var share = span > 0 ? Math.Clamp((level - least) / span, 0, 1) : 0.5;
                yield return double.IsNaN(level)
                    ? new(x, y, Format(Values[x, y]), PlotStyle.Grid, IsDark: false)
                    : new(x, y, Format(Values[x, y]), PlotStyle.Heat(share), share <= DarkBelow);
            }
        }
    }

    private double Level(double value) => Logarithmic ? Math.Log10(value) : value;

    private sealed record Cell(int X, int Y, string Text, string Colour, bool IsDark)
    {
        public PlotPoint Corner(int across, int up) => new(X + across / 2.0, Y + up / 2.0);
    }
}
