using Hemivar.Messages;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;

namespace Hemivar.Reports.Plots;

/// <summary>
/// A grid of coloured cells, each with its number. <c>Values[x, y]</c> is NaN where there is none; y counts upward.
/// </summary>
public sealed record HeatMap(
    string Title, string XTitle, IReadOnlyList<string> XLabels, string YTitle, IReadOnlyList<string> YLabels, double[,] Values)
{
    /// <summary>Colours by the logarithm of the values.</summary>
    public bool Logarithmic { get; init; }

    /// <summary>The text of a cell.</summary>
    public Func<double, string> Format { get; init; } = value => Numbers.Short(value, 3);

    /// <summary>An SVG image, fit for a file of its own and for a place in a page.</summary>
    public string ToSvg()
    {
        var model = PlotStyle.Model(Title);
        model.PlotAreaBorderThickness = new(0);
        model.Axes.Add(PlotStyle.Dress(PlotStyle.Categories(XLabels), AxisPosition.Bottom, XTitle));
        model.Axes.Add(PlotStyle.Dress(PlotStyle.Categories(YLabels), AxisPosition.Left, YTitle));
        var levels = Values.Cast<double>().Select(Level).Where(double.IsFinite).DefaultIfEmpty().ToList();
        var (least, span) = (levels.Min(), levels.Max() - levels.Min());
        var colours = OxyPalettes.Viridis(256).Colors;
        for (var x = 0; x < XLabels.Count; x++)
        {
            for (var y = 0; y < YLabels.Count; y++)
            {
                var share = span > 0 ? Math.Clamp((Level(Values[x, y]) - least) / span, 0, 1) : 0.5;
                var missing = double.IsNaN(Level(Values[x, y]));
                model.Annotations.Add(new RectangleAnnotation
                {
                    MinimumX = x - 0.5,
                    MaximumX = x + 0.5,
                    MinimumY = y - 0.5,
                    MaximumY = y + 0.5,
                    Fill = missing ? OxyColor.Parse("#eef1f4") : colours[(int)(255 * share)],
                    Stroke = OxyColors.White,
                    StrokeThickness = 1.5,
                    Text = Format(Values[x, y]),
                    TextColor = missing || share > 0.6 ? OxyColor.Parse(PlotStyle.Ink) : OxyColors.White,
                });
            }
        }

        // The image grows until every number fits in its cell.
        return SvgCanvas.Render(
            model,
            Title,
            Math.Max(PlotStyle.Width, 110 + 58 * XLabels.Count),
            Math.Max(PlotStyle.Height, 100 + 20 * YLabels.Count));
    }

    private double Level(double value) => Logarithmic ? Math.Log10(value) : value;
}
