namespace Hemivar.Reports.Plots;

/// <summary>Anything that is drawn over two axes, for a page or for a paper.</summary>
public abstract record Chart(string Title)
{
    /// <summary>
    /// An SVG image, fit for a file of its own and for a place in a page. A paper's has a caption instead of a title.
    /// </summary>
    public string ToSvg(bool withTitle = true) => Draw().ToSvg(Title, withTitle);

    /// <summary>A tikzpicture that needs only the pgfplots package, and takes the document's fonts and line width.</summary>
    public abstract string ToLatex();

    private protected abstract SvgCanvas Draw();
}
