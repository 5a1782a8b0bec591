using System.Text.Json.Nodes;
using Hemivar.Analysis.Estimates;

namespace Hemivar.Reports.Results;

/// <summary>The estimated error for people and for programs.</summary>
public static class EstimateText
{
    public static JsonObject ToJson(ErrorEstimate estimate) => new()
    {
        ["relative"] = estimate.Relative,
        ["h_part"] = estimate.MeshPart,
        ["epsilon_part"] = estimate.EpsilonPart,
    };

    /// <summary>What follows "estimated error".</summary>
    public static string Line(ErrorEstimate estimate)
    {
        var parts = estimate.EpsilonPart switch
        {
            null => "; that due to ε is unknown, for want of a solution with ε = 0",
            0 => "",
            var part => $": {ErrorEstimate.Percent(estimate.MeshPart)} from the mesh, {ErrorEstimate.Percent(part.Value)} from ε",
        };
        return $"{ErrorEstimate.Percent(estimate.Relative)} of the strain, as a mean over the body{parts}";
    }
}
