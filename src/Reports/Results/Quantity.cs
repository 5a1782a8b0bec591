using System.Text.Json.Nodes;
using Hemivar.Solver.Solutions;

namespace Hemivar.Reports.Results;

/// <summary>A number in the summary of a solve or of a step: a column of sweep.csv and of steps.csv.</summary>
/// <param name="Column">Its name there. Scripts rely on these.</param>
/// <param name="Find">Finds it in a summary.</param>
public sealed record Quantity(string Column, Func<JsonNode, JsonNode?> Find)
{
    /// <summary>What it is, as in "contact force"; null if it is not plotted.</summary>
    public string? Words { get; init; }

    /// <summary>Which of several that belong in one plot, as in "in x".</summary>
    public string Part { get; init; } = "";

    /// <summary>Where it is, as in "on bottom".</summary>
    public string Place { get; init; } = "";

    /// <summary>Finds the size beside which a small value is mere rounding.</summary>
    public Func<JsonNode, double> Size { get; init; } = _ => 0;

    /// <summary>Its name on an axis.</summary>
    public string Label => string.Join(' ', new[] { Words, Part, Place }.Where(words => !string.IsNullOrEmpty(words)));

    /// <summary>Its name above a plot.</summary>
    public string Title => char.ToUpperInvariant(Label[0]) + Label[1..];

    /// <summary>Its value in a summary; NaN if there is none.</summary>
    public double In(JsonNode? summary) => summary is not null && Find(summary) is { } value ? (double)value : double.NaN;

    /// <summary>Whether a summary has a value that stands out from zero.</summary>
    public bool IsSignificantIn(JsonNode? summary) =>
        summary is not null && Math.Abs(In(summary)) > Solution.Tolerance * Size(summary);
}
