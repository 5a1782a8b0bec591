using Hemivar.Analysis.Adaptivity;
using Hemivar.Meshes;
using Hemivar.Reports.Plots;
using Hemivar.Reports.Results;

namespace Hemivar.Reports.Pages;

/// <summary>The error of an adaptation against its unknowns.</summary>
public static class AdaptPlot
{
    /// <summary>The estimate of each round, beside the tolerance and the optimal order.</summary>
    /// <param name="rounds">The rounds, of which there is at least one.</param>
    /// <param name="tolerance">What they aimed at.</param>
    /// <param name="mesh">Any of their meshes.</param>
    /// <param name="others">Further errors to compare with.</param>
    public static Figure Of(IReadOnlyList<AdaptRound> rounds, double tolerance, Mesh mesh, params Series[] others)
    {
        Series Part(string name, Func<AdaptRound, double> value) =>
            new(name, [.. rounds.Select(round => new PlotPoint(round.Unknowns, value(round)))]);

        // No sequence of meshes does better than N^(-p/d). The line passes through the last round.
        var (first, last) = (rounds[0].Unknowns, rounds[^1].Unknowns);
        var (end, power) = (rounds[^1].Estimate.Relative, (double)mesh.Order / mesh.Dimension);
        PlotPoint[] optimal = [new(first, end * Math.Pow((double)last / first, power)), new(last, end)];
        Series[] penalty = rounds.Any(round => round.Estimate.EpsilonPart > 0)
            ? [Part("its part due to ε", round => round.Estimate.EpsilonPart ?? double.NaN)]
            : [];
        var plot = new Plot("Adaptation", new("unknowns", Logarithmic: true), new("relative error", Logarithmic: true))
        {
            Series =
            [
                Part("estimate", round => round.Estimate.Relative),
                .. penalty,
                .. others,
                new($"optimal order {mesh.Order}", optimal, SeriesStyle.Dashed) { Colour = PlotStyle.Muted },
                new("tolerance", [new(first, tolerance), new(last, tolerance)], SeriesStyle.Thin) { Colour = PlotStyle.Muted },
            ],
        };
        return new("adaptation", plot, $"At the optimal order the error falls as (unknowns)^(-{mesh.Order}/{mesh.Dimension}).");
    }
}
