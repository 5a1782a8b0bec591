using System.Text.Json.Nodes;
using Hemivar.Analysis.Uniqueness;
using Hemivar.Messages;

namespace Hemivar.Reports.Results;

/// <summary>The uniqueness check for programs. Scripts rely on its keys: add to them, but never rename or remove one.</summary>
public static class UniquenessJson
{
    public static JsonObject AddTo(JsonObject document, UniquenessResult result)
    {
        document["verdict"] = UniquenessText.NameOf(result.Verdict);
        document["reason"] = string.Join(" ", UniquenessText.Reasons(result));
        document["contact"] = Json.Array(result.Groups, group => new JsonObject
        {
            ["group"] = group.Name,
            ["eigenvalues"] = new JsonObject
            {
                ["full"] = group.Eigenvalues.Full,
                ["normal"] = group.Eigenvalues.Normal,
                ["tangential"] = group.Eigenvalues.Tangential,
            },
            ["terms"] = new JsonObject
            {
                ["full"] = Term(group.Friction),
                ["normal"] = Term(group.Normal),
                ["tangential"] = Term(group.Tangential),
            },
        });
        document["smallness"] = new JsonObject
        {
            ["left"] = result.Left,
            ["left_as_solved"] = result.SolvedLeft,
            ["right"] = result.Right,
            ["holds"] = result.Verdict == UniquenessVerdict.OutsideTheorem ? null : result.Verdict == UniquenessVerdict.Unique,
            ["margin"] = result.Margin,
            ["left_infinite"] = double.IsInfinity(result.Left),
            ["right_source"] = UniquenessText.Source(result.Monotonicity),
        };
        document["energy_test"] = result.EnergyRatio is { } ratio
            ? new JsonObject { ["ratio"] = ratio, ["holds"] = ratio < 1 }
            : null;
        document["broken_hypotheses"] = Json.Array(result.Broken, hypothesis => new JsonObject
        {
            ["name"] = hypothesis.Name,
            ["reason"] = hypothesis.Reason,
            ["essential"] = hypothesis.IsEssential,
        });
        document["remarks"] = Json.Array(UniquenessText.Remarks(result));
        return document;
    }

    private static JsonObject Term(SmallnessTerm term) => new()
    {
        ["constant"] = term.Constant.Value,
        ["infinite"] = double.IsInfinity(term.Constant.Value),
        ["source"] = UniquenessText.Source(term.Constant),
        ["laws"] = Json.Array(term.Laws),
        ["eigenvalue"] = term.Eigenvalue,
        ["value"] = term.Value,
    };
}
