using System.Text;
using Hemivar.Analysis.Doubts;
using Hemivar.Reports.Results;
using Hemivar.Reports.Text;

namespace Hemivar.Reports.Pages;

/// <summary>
/// One self-contained page that loads nothing from anywhere. Every string is escaped, except where it says otherwise.
/// </summary>
public sealed class HtmlPage(string title, string subtitle)
{
    private const int MostCaseCharacters = 100_000;

    private readonly StringBuilder body = new();
    private readonly List<string> headings = [];

    /// <summary>The figures on the page so far.</summary>
    public List<Figure> Shown { get; } = [];

    /// <summary>A row of headline figures.</summary>
    public HtmlPage Facts(params IEnumerable<(string Label, string Value)> facts) =>
        Each("<dl class=\"facts\">", facts, fact => $"<div>{Tag("dt", fact.Label)}{Tag("dd", fact.Value)}</div>", "</dl>");

    /// <summary>Starts a section, with a link to it at the top of the page.</summary>
    public HtmlPage Section(string heading)
    {
        headings.Add(heading);
        return Markup($"<h2 id=\"section-{headings.Count}\">{Escape.Html(heading)}</h2>");
    }

    public HtmlPage Subsection(string heading) => Markup(Tag("h3", heading));

    public HtmlPage Paragraph(string text) => text.Length == 0 ? this : Markup(Tag("p", text));

    /// <summary>A notice that what follows is not a result.</summary>
    public HtmlPage Failure(string text) => Markup($"<p class=\"failure\" role=\"alert\">{Escape.Html(text)}</p>");

    /// <summary>A box of doubts, for the top of the page; nothing if there are none.</summary>
    public HtmlPage Doubts(IReadOnlyCollection<Doubt> doubts) => doubts.Count == 0 ? this : Each(
        $"<section class=\"doubts\" role=\"alert\">{Tag("b", "This result may not answer your question.")}<dl>",
        doubts,
        doubt => Tag("dt", doubt.Kind) + Tag("dd", doubt.Message),
        "</dl></section>");

    /// <summary>A box of warnings; nothing if there are none.</summary>
    public HtmlPage Warnings(IReadOnlyCollection<string> warnings) =>
        warnings.Count == 0 ? this : Each("<ul class=\"warnings\">", warnings, warning => Tag("li", warning), "</ul>");

    /// <summary>Plots side by side, as far as the window allows.</summary>
    public HtmlPage Figures(params IEnumerable<Figure> figures)
    {
        var before = Shown.Count;
        Shown.AddRange(figures);
        return Each("<div class=\"figures\">", Shown[before..], MarkupOf, "</div>");
    }

    public HtmlPage Table(IEnumerable<string> headers, IEnumerable<IEnumerable<string>> rows) =>
        Each(
            $"<div class=\"table\"><table><thead>{Row("th", headers)}</thead><tbody>",
            rows,
            row => Row("td", row),
            "</tbody></table></div>");

    /// <summary>Verbatim text that the reader can fold away.</summary>
    public HtmlPage Code(string summary, string text) =>
        Markup($"<details open>{Tag("summary", summary)}{Tag("pre", text)}</details>");

    /// <summary>The last section: what decides the result, with the case file itself.</summary>
    public HtmlPage Inputs(IEnumerable<(string Label, string Value)> settings, string caseText) =>
        Section("Inputs").Table(["input", "value"], settings.Select(setting => new[] { setting.Label, setting.Value }))
            .Code(
                "Case file",
                caseText.Length > MostCaseCharacters ? caseText[..MostCaseCharacters] + "\n… (the rest is left out)" : caseText);

    /// <summary>HTML of our own, which is not escaped.</summary>
    public HtmlPage Markup(string html)
    {
        body.Append(html).Append('\n');
        return this;
    }

    public override string ToString() => $"""
        <!DOCTYPE html>
        <html lang="en">
        <head>
        <meta charset="utf-8">
        <meta name="generator" content="Hemivar">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:">
        <link rel="icon" href="data:,">
        {Tag("title", title + " · Hemivar")}
        <style>
        {Asset("page.css")}</style>
        </head>
        <body>
        <header><span class="brand">Hemivar</span>{Tag("h1", title)}{Tag("p", subtitle)}<nav>{string.Concat(headings.Select(Link))}</nav></header>
        <main>
        {body}</main>
        </body>
        </html>

        """;

    /// <summary>The text of a file of the Assets folder, which is built into the program.</summary>
    public static string Asset(string name)
    {
        using var reader = new StreamReader(typeof(HtmlPage).Assembly.GetManifestResourceStream("Reports." + name)!);
        return reader.ReadToEnd();
    }

    private static string MarkupOf(Figure figure) =>
        $"<figure>{(figure.WithFrames ?? figure.Chart).ToSvg()}"
        + $"{(figure.Caption.Length > 0 ? Tag("figcaption", figure.Caption) : "")}</figure>";

    private static string Link(string heading, int index) => $"<a href=\"#section-{index + 1}\">{Escape.Html(heading)}</a>";

    private static string Tag(string name, string text) => $"<{name}>{Escape.Html(text)}</{name}>";

    private static string Row(string cell, IEnumerable<string> texts) =>
        $"<tr>{string.Concat(texts.Select(text => Tag(cell, text)))}</tr>";

    private HtmlPage Each<T>(string open, IEnumerable<T> items, Func<T, string> markup, string close) =>
        Markup(open + string.Concat(items.Select(markup)) + close);
}
