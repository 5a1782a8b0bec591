using System.Globalization;
using Hemivar.Messages;
using OxyPlot;
using OxyPlot.Axes;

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

    public const int Width = 560;
    public const int Height = 360;

    private static readonly string[] Palette = [Blue, Orange, Green, "#c23b5a", "#7a58b8", "#b08c12", "#2fa7c9", "#6b4f3a"];

    public static string ColourAt(int index) => Palette[index % Palette.Length];

    public static PlotModel Model(string title) => new()
    {
        Title = SvgCanvas.Verbatim(title, 70),
        TitleFontSize = 14,
        TitlePadding = 5,
        ClipTitle = false,
        TitleHorizontalAlignment = TitleHorizontalAlignment.CenteredWithinView,
        DefaultFontSize = 12,
        TextColor = OxyColor.Parse(Ink),
        PlotAreaBorderColor = OxyColor.Parse("#c3cbd4"),
        Padding = new(8, 8, 18, 8),
    };

    /// <summary>Gives an axis its place, its title and the common look.</summary>
    public static Axis Dress(Axis axis, AxisPosition position, string title)
    {
        axis.Position = position;
        axis.Title = SvgCanvas.Verbatim(title, position == AxisPosition.Bottom ? 70 : 44);
        axis.ClipTitle = false;
        axis.TitleFontSize = 13;
        axis.AxisTitleDistance = position == AxisPosition.Bottom ? 8 : 12;
        axis.TitleColor = OxyColor.Parse(Ink);
        axis.TextColor = OxyColor.Parse(Muted);
        axis.TickStyle = TickStyle.None;
        axis.AxisTickToLabelDistance = 6;
        axis.MajorGridlineColor = OxyColor.Parse("#e6eaef");
        return axis;
    }

    /// <summary>An axis with grid lines that shows the values from least to greatest, with a margin.</summary>
    public static Axis Scale(PlotAxis axis, AxisPosition position, double least, double greatest)
    {
        foreach (var value in axis.Including)
        {
            (least, greatest) = axis.Shows(value) ? (Math.Min(least, value), Math.Max(greatest, value)) : (least, greatest);
        }

        Axis scale = axis switch
        {
            { Labels: { } labels } => Categories(labels),
            { Logarithmic: true } => Logarithmic(least, greatest),
            _ => Linear(least, greatest, axis.Counts, position),
        };
        Dress(scale, position, axis.Title);
        scale.MajorGridlineStyle = LineStyle.Solid;
        return scale;
    }

    /// <summary>An axis with a name at each of the places 0, 1, 2 and so on.</summary>
    public static LinearAxis Categories(IReadOnlyList<string> labels) => new()
    {
        Minimum = -0.5,
        Maximum = Math.Max(labels.Count, 1) - 0.5,
        MajorStep = 1,
        MinorStep = 1,
        LabelFormatter = value => SvgCanvas.Verbatim(labels.ElementAtOrDefault((int)Math.Round(value)) ?? "", 18),
    };

    private static LinearAxis Linear(double least, double greatest, bool counts, AxisPosition position)
    {
        // Values that differ by rounding alone are drawn as the constant that they are.
        var size = Math.Max(Math.Abs(least), Math.Abs(greatest));
        var margin = greatest - least > 1e-7 * size ? 0.05 * (greatest - least) : size > 1e-290 ? 0.2 * size : 1;
        var axis = new LinearAxis
        {
            Minimum = least - margin,
            Maximum = greatest + margin,
            IntervalLength = position == AxisPosition.Bottom ? 56 : 36,
            MinimumMajorStep = counts ? 1 : 0,
            ExtraGridlines = [0],
            ExtraGridlineColor = OxyColor.Parse("#c3cbd4"),
        };

        // All ticks of an axis are written in one way.
        var format = size is 0 or (>= 1e-3 and < 1e5) ? "0.############" : "0.#########e0";
        axis.LabelFormatter = value =>
            Math.Abs(value) < 1e-6 * margin ? "0" : value.ToString(format, CultureInfo.InvariantCulture).Replace('-', '−');
        return axis;
    }

    private static RoundLogarithmicAxis Logarithmic(double least, double greatest)
    {
        var margin = Math.Pow(10, Math.Max(0.05 * (Math.Log10(greatest) - Math.Log10(least)), 0.05));
        var decades = greatest / least > 30;
        return new() { Minimum = least / margin, Maximum = greatest * margin, LabelFormatter = decades ? PowerOfTen : Label };
    }

    private static string Label(double value) => Numbers.Short(value, 10).Replace('-', '−');

    private static string PowerOfTen(double value) =>
        "10"
            + string.Concat(
                $"{(int)Math.Round(Math.Log10(value))}".Select(digit => digit == '-' ? '⁻' : "⁰¹²³⁴⁵⁶⁷⁸⁹"[digit - '0']));

    /// <summary>Has ticks at powers of ten, and over a short range at round multiples of them.</summary>
    private sealed class RoundLogarithmicAxis : LogarithmicAxis
    {
        public override void GetTickValues(
            out IList<double> majorLabelValues, out IList<double> majorTickValues, out IList<double> minorTickValues)
        {
            var (first, last) = ((int)Math.Floor(Math.Log10(Minimum)), (int)Math.Ceiling(Math.Log10(Maximum)));
            var ratio = Maximum / Minimum;
            double[] multiples = LabelFormatter == PowerOfTen ? [1]
                : ratio > 6 ? [1, 2, 5]
                : [1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8];
            var stride = 1 + (last - first) / 10;
            var ticks = new List<double>();
            for (var exponent = first; exponent <= last; exponent++)
            {
                foreach (var multiple in multiples)
                {
                    var tick = multiple * Math.Pow(10, exponent);
                    if (exponent % stride == 0 && tick >= Minimum && tick <= Maximum)
                    {
                        ticks.Add(tick);
                    }
                }
            }

            (majorLabelValues, majorTickValues, minorTickValues) = (ticks, ticks, []);
        }
    }
}
