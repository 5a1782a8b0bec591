using System.Globalization;
using System.Text;

namespace Hemivar.Reports.Plots;

/// <summary>
/// A pgfplots axis with the ranges and ticks of two scales. It sets no font, and is as wide as the line that it is in.
/// </summary>
internal sealed class LatexAxes(Scale x, Scale y)
{
    /// <summary>
    /// pgfplots computes with five digits or so. A range narrower than this share of its values is shifted to zero.
    /// </summary>
    private const double Narrow = 1e-2;

    /// <summary>A name beside the upright axis with more letters than this would not fit in the margin.</summary>
    private const int LongestUnwrapped = 12;

    private readonly StringBuilder body = new();

    /// <summary>As in "#1f6fb2", in xcolor's words.</summary>
    public static string Colour(string hex) => Convert.FromHexString(hex.AsSpan(1)) is [var red, var green, var blue]
        ? $"{{rgb,255:red,{red};green,{green};blue,{blue}}}"
        : throw new ArgumentException($"'{hex}' is no colour.", nameof(hex));

    public static string Number(double value) => double.IsNaN(value) ? "nan" : value.ToString("0.#######e0", Invariant) switch
    {
        var text when Math.Abs(value) is 0 or (>= 1e-3 and < 1e5) => double.Parse(text, Invariant).ToString(Invariant),
        var text => text,
    };

    private static CultureInfo Invariant => CultureInfo.InvariantCulture;

    /// <summary>The room in em for the title and the ticks of the upright axis. A digit is half an em wide.</summary>
    private int Margin => 5 + Math.Clamp(y.Ticks.Select(tick => (tick.Text.Length + 1) / 2).DefaultIfEmpty().Max(), 2, 7);

    /// <summary>A point as the list of a plot has it.</summary>
    public string Pair(PlotPoint point) => Coordinate(x, point.X) + "," + Coordinate(y, point.Y);

    /// <summary>A point as TikZ has it.</summary>
    public string Place(PlotPoint point) => $"(axis cs:{Pair(point)})";

    public void Line(string latex) => body.Append("  ").Append(latex).Append('\n');

    /// <summary>The picture. A document changes all its figures with \pgfplotsset{hemivar/.style={...}}.</summary>
    public string ToLatex(string options) => $$$"""
        \begin{tikzpicture}
        \pgfplotsset{compat=1.16}
        \begin{axis}[
          scale only axis, width=\dimexpr\linewidth-{{{Margin}}}em\relax, height=0.5\linewidth, scaled ticks=false,
          xlabel style={align=center, text width=\pgfkeysvalueof{/pgfplots/width}},
          ylabel style={align=center, text width=\pgfkeysvalueof{/pgfplots/height}},
        {{{OptionsOf(x, 'x')}}}
        {{{OptionsOf(y, 'y')}}}
          {{{options}}},
          hemivar/.try]
        {{{body}}}\end{axis}
        \end{tikzpicture}%

        """;

    private static double OffsetOf(Scale scale) =>
        !scale.IsLogarithmic && scale.Greatest - scale.Least < Narrow * Math.Abs(scale.Least) ? scale.Ticks[0].Value : 0;

    private static string Coordinate(Scale scale, double value) => Number(value - OffsetOf(scale));

    private static string OptionsOf(Scale scale, char axis)
    {
        var offset = OffsetOf(scale);
        var note = offset == 0 ? "" : $"  % The {axis} coordinates are counted from {offset.ToString("G12", Invariant)}.\n";
        var mode = scale.IsLogarithmic ? $"{axis}mode=log, " : "";
        var places = string.Join(',', scale.Ticks.Select(tick => Coordinate(scale, tick.Value)));
        var labels = string.Join(',', scale.Ticks.Select(tick => $"{{{Symbols.ToLatex(tick.Text)}}}"));
        var room = axis == 'x'
            ? $@"align=center, text width=\pgfkeysvalueof{{/pgfplots/width}}/{scale.Ticks.Count}"
            : scale.Ticks.Any(tick => tick.Text.Length > LongestUnwrapped) ? "align=right, text width=6em" : "align=right";
        var names = scale.IsNamed ? $@" {axis}ticklabel style={{font=\footnotesize, {room}}}," : "";
        return $"{note}  {axis}label={{{Symbols.ToLatex(scale.Title)}}},\n"
            + $"  {mode}{axis}min={Coordinate(scale, scale.Least)}, {axis}max={Coordinate(scale, scale.Greatest)},{names}\n"
            + $"  {axis}tick={{{places}}},\n  {axis}ticklabels={{{labels}}},";
    }
}
