using System.Text.Json.Nodes;
using Hemivar.Analysis.Adaptivity;
using Hemivar.Analysis.Estimates;
using Hemivar.Messages;

namespace Hemivar.Reports.Results;

/// <summary>The rounds of an adaptation for people and for programs.</summary>
public static class AdaptText
{
    public static string[] Headers => ["round", "unknowns", "ε", "estimated error"];

    public static JsonObject ToJson(AdaptedSolve adapted) => new()
    {
        ["reached"] = adapted.IsReached,
        ["tolerance"] = adapted.Tolerance,
        ["reason"] = Outcome(adapted),
        ["rounds"] = Json.Array(adapted.Rounds, ToJson),
    };

    public static JsonObject ToJson(AdaptRound round) => new()
    {
        ["dofs"] = round.Unknowns,
        ["epsilon"] = round.Epsilon,
        ["estimate"] = round.Estimate.Relative,
        ["h_part"] = round.Estimate.MeshPart,
        ["epsilon_part"] = round.Estimate.EpsilonPart,
    };

    /// <summary>Why it stopped.</summary>
    public static string Outcome(AdaptedSolve adapted) => adapted.IsReached
        ? $"Adaptation reached the tolerance of {ErrorEstimate.Percent(adapted.Tolerance)} "
            + $"in {Spelling.Counted(adapted.Rounds.Count, "round")}."
        : adapted.Shortfall?.Message ?? "Adaptation could not begin, since the first mesh has no solution.";

    public static IEnumerable<string[]> Rows(AdaptedSolve adapted) => adapted.Rounds.Select((round, index) => new[]
    {
        $"{index + 1}", Numbers.Count(round.Unknowns), Numbers.Short(round.Epsilon, 3),
        ErrorEstimate.Percent(round.Estimate.Relative),
    });
}
