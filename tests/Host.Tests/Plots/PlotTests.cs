using Hemivar.Reports.Plots;

namespace Hemivar.Host.Tests.Plots;

public sealed class PlotTests
{
    private const string Hostile = "<script>&\"'x^{2}_{ε}\u0001";

    [Fact]
    public void A_power_law_is_straight_on_logarithmic_axes_and_its_triangle_has_its_slope()
    {
        PlotPoint[] points = [.. new[] { 0.5, 0.2, 0.03, 0.001 }.Select(h => new PlotPoint(h, 3 * h * h))];
        var drawing = new Drawing(new Plot("errors", new("h", true), new("error", true)) { Series = [new("ε = h", points) { SlopeTriangle = 2 }] }.ToSvg());

        var markers = drawing.Markers();
        Assert.Equal(4, markers.Count);
        var curve = drawing.Lines(PlotStyle.Blue).Single(line => line.Length == 2);
        Assert.Equal(Math.Log(0.5 / 0.2) / Math.Log(0.5 / 0.001), (markers[0].X - markers[1].X) / (markers[0].X - markers[3].X), 0.001);
        var triangle = drawing.Lines(PlotStyle.Blue).Single(line => line.Length == 3);
        var (hypotenuse, chord) = (triangle[2] - triangle[0], curve[1] - curve[0]);
        Assert.Equal(chord.Y / chord.X, hypotenuse.Y / hypotenuse.X, 0.005);
        Assert.All(triangle, corner => Assert.True(corner.Y > curve[0].Y + chord.Y / chord.X * (corner.X - curve[0].X)));
        Assert.Superset(new HashSet<string> { "2", "10⁻³", "10⁻⁵", "ε = h" }, drawing.Texts.ToHashSet());
    }

    [Fact]
    public void Values_that_cannot_be_shown_leave_gaps()
    {
        PlotPoint[] points = [new(1, 1), new(2, 2), new(3, 0), new(4, 4), new(5, 3), new(6, double.NaN), new(7, double.PositiveInfinity)];
        var drawing = new Drawing(new Plot("gaps", new("x"), new("y", true)) { Series = [new("", points)] }.ToSvg());

        Assert.Equal(4, drawing.Markers().Count);
        Assert.Equal(2, drawing.Lines(PlotStyle.Blue).Count);
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(5, 5)]
    [InlineData(1, 1 + 1e-15)]
    [InlineData(1, 1 + 1e-6)]
    [InlineData(1e-300, 2e-300)]
    [InlineData(1e-200, 1e200)]
    [InlineData(-1e-14, 3e-14)]
    [InlineData(-1e308, 1e308)]
    [InlineData(1e-320, 1e308)]
    [InlineData(double.NaN, double.NaN)]
    public void Any_range_gives_a_picture_with_distinct_ticks(double first, double second)
    {
        foreach (var logarithmic in new[] { false, true })
        {
            var svg = new Plot("range", new("x"), new("y", logarithmic)) { Series = [new("", [new(1, first), new(2, second)])] }.ToSvg();

            Assert.DoesNotMatch("NaN|Infinity", svg);
            var ticks = new Drawing(svg).Elements("text").Where(text => (string)text.Attribute("text-anchor") == "end").Select(text => text.Value).ToList();
            Assert.NotEmpty(ticks);
            Assert.Distinct(ticks);
        }
    }

    [Theory]
    [InlineData(0, 1.6, false, "y", "0.0 0.5 1.0 1.5")]
    [InlineData(0, 0.0016, false, "y (×10⁻³)", "0.0 0.5 1.0 1.5")]
    [InlineData(-2e8, 6e8, false, "y (×10⁶)", "−200 0 200 400 600")]
    [InlineData(3e-4, 4e-3, true, "y (×10⁻³)", "0.5 1 2")]
    [InlineData(2e-4, 2, true, "y", "10⁻³ 10⁻² 10⁻¹ 10⁰")]
    public void The_ticks_of_an_axis_have_one_style(double least, double greatest, bool isLogarithmic, string title, string ticks)
    {
        var plot = new Plot("", new("x"), new("y", isLogarithmic)) { Series = [new("", [new(1, least), new(2, greatest)])] };

        var drawing = new Drawing(plot.ToSvg());

        Assert.Contains(title, drawing.Texts);
        Assert.Equal(ticks.Split(' '), drawing.Elements("text").Where(text => (string)text.Attribute("text-anchor") == "end").Select(text => text.Value));
    }

    [Fact]
    public void So_have_the_numbers_that_name_the_rows_of_a_map()
    {
        var map = new HeatMap("", "", ["h"], "", ["0", "1e-4", "0.0025", "h^2"], new double[1, 4]);

        Assert.Equal(["0", "1e−4", "2.5e−3", "h^2"], new Drawing(map.ToSvg()).Texts[..4]);
    }

    [Theory]
    [InlineData(SeriesStyle.Line)]
    [InlineData(SeriesStyle.LineAndMarkers)]
    [InlineData(SeriesStyle.Markers)]
    public void Eight_series_differ_without_their_colours(SeriesStyle style)
    {
        var same = new Series("", [new(0, 0), new(1, 1)], style) { Colour = PlotStyle.Blue };
        var plot = new Plot("", new("x"), new("y")) { Series = [.. Enumerable.Repeat(same, 8)] };

        var paths = new Drawing(plot.ToSvg()).Elements("path").Where(path => (string)path.Attribute("stroke") == PlotStyle.Blue);

        Assert.Distinct(paths.Chunk(style == SeriesStyle.LineAndMarkers ? 2 : 1).Select(series => string.Concat(series.AsEnumerable())));
    }

    [Fact]
    public void Long_names_are_wrapped_and_lose_no_letter()
    {
        var name = string.Concat(Enumerable.Repeat("the_outer_flange of_part_7 ", 7)) + new string('w', 70);
        var plot = new Plot(name, new(name), new(name)) { Series = [new(name, [new(0, 0), new(1, 1)])] };

        var texts = new Drawing(plot.ToSvg()).Texts;

        Assert.Equal(5, string.Concat(texts).Replace(" ", "").Split(name.Replace(" ", "")).Length);
        Assert.All(texts, text => Assert.InRange(text.Length, 1, 85));
    }

    [Fact]
    public void A_curve_of_very_many_points_stays_small_and_keeps_its_peak()
    {
        PlotPoint[] points = [.. Enumerable.Range(0, 100_000).Select(i => new PlotPoint(i, i == 54_321 ? 3 : Math.Sin(i)))];
        var plot = new Plot("", new("x"), new("y")) { Series = [new("", points, SeriesStyle.Line)] };

        Assert.InRange(plot.ToSvg().Length, 0, 50_000);
        Assert.Contains("(54321,3)", plot.ToLatex());
    }

    [Fact]
    public void Names_stay_text()
    {
        var plot = new Drawing(new Plot(Hostile, new(Hostile), new(Hostile)) { Series = [new(Hostile, [new(0, 0), new(1, 1)])] }.ToSvg());
        var map = new Drawing(new HeatMap(Hostile, Hostile, ["<a>"], Hostile, ["</svg>"], new double[,] { { 1 } }).ToSvg());

        var shown = Hostile.Replace('\u0001', '\uFFFD');
        Assert.Equal(4, plot.Texts.Count(text => text == shown));
        Assert.Equal(3, map.Texts.Count(text => text == shown));
        Assert.Contains("</svg>", map.Texts);
        Assert.Empty(plot.Elements("script"));
    }

    [Fact]
    public void A_heat_map_puts_each_number_at_its_labels()
    {
        var values = new double[,] { { 1e-1, 2e-2 }, { 3e-3, double.NaN }, { 5e-5, 6e-6 } };
        var drawing = new Drawing(new HeatMap("map", "h", ["a", "b", "c"], "ε", ["low", "high"], values) { Logarithmic = true }.ToSvg());

        Assert.Equal(Place("c", "x"), Place("5e-5", "x"), 0.2);
        Assert.Equal(Place("low", "y"), Place("5e-5", "y"), 0.2);
        Assert.Equal(Place("b", "x"), Place("–", "x"), 0.2);
        Assert.Equal(Place("high", "y"), Place("–", "y"), 0.2);
        Assert.True(Place("high", "y") < Place("low", "y"));

        double Place(string text, string axis) => (double)drawing.Elements("text").Single(element => element.Value == text).Attribute(axis);
    }
}
