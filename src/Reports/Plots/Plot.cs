namespace Hemivar.Reports.Plots;

/// <summary>Curves and points over two axes.</summary>
public sealed record Plot(string Title, PlotAxis X, PlotAxis Y) : Chart(Title)
{
    public IReadOnlyList<Series> Series { get; init; } = [];

    /// <summary>More series for each place of a page's slider. The axes hold them all, and those of the last are shown.</summary>
    public IReadOnlyList<IReadOnlyList<Series>> Frames { get; init; } = [];

    public override string ToLatex() => PlotLatex.Of(new(this));

    private protected override SvgCanvas Draw() => PlotSvg.Of(new(this));
}
