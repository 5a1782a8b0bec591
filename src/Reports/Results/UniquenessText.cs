using Hemivar.Analysis.Hypotheses;
using Hemivar.Analysis.Uniqueness;
using Hemivar.Messages;

namespace Hemivar.Reports.Results;

/// <summary>The uniqueness check in words and rows, for a terminal or a page.</summary>
public static class UniquenessText
{
    public const string Condition = "Σ (L / λ_full + α_ν / λ_normal + α_τ / λ_tangential) < m_F";

    public static readonly string[] TermHeaders = ["group", "term", "constant", "eigenvalue", "value", "the constant is"];

    private static readonly string[] Terms = ["L / λ_full", "α_ν / λ_normal", "α_τ / λ_tangential"];

    public static string NameOf(UniquenessVerdict verdict) => verdict switch
    {
        UniquenessVerdict.Unique => "unique",
        UniquenessVerdict.NotGuaranteed => "not guaranteed",
        _ => "outside the theorem",
    };

    public static IEnumerable<string[]> EigenvalueRows(UniquenessResult result) => result.Groups.Select(group =>
        new[]
        {
            group.Name,
            Number(group.Eigenvalues.Full),
            Number(group.Eigenvalues.Normal),
            Number(group.Eigenvalues.Tangential),
        });

    public static IEnumerable<string[]> TermRows(UniquenessResult result) =>
    [
        .. result.Groups.SelectMany(group => group.Terms.Select((term, index) => new[]
        {
            index == 0 ? group.Name : "", Terms[index], Number(term.Constant.Value), Number(term.Eigenvalue), Number(term.Value),
            Source(term.Constant) + (term.Laws.Count > 0 ? $" ({string.Join(", ", term.Laws)})" : ""),
        })),
        ["left side", "", "", "", Number(result.Left), ""],
        ["left side", "as solved", "", "", Number(result.SolvedLeft), ""],
        ["right side", "m_F", "", "", Number(result.Right), Source(result.Monotonicity)],
        [
            "margin",
            "1 - left / right",
            "",
            "",
            double.IsFinite(result.Margin) ? $"{Numbers.Short(100 * result.Margin, 3)} %" : "–",
            "",
        ],
    ];

    public static string Source(LawConstant constant) => constant.IsDeclared ? "declared" : "estimated";

    /// <summary>Why the verdict is what it is.</summary>
    public static IEnumerable<string> Reasons(UniquenessResult result)
    {
        var sides = $"{Number(result.Left)} {(result.Left < result.Right ? "<" : "≥")} {Number(result.Right)}";
        var unbounded = result.Groups.SelectMany(group => group.Terms.Where(term => double.IsInfinity(term.Value)).Select(term =>
            $" On '{group.Name}' the graph of {string.Join(" or ", term.Laws.Select(law => $"'{law}'"))} jumps down or falls "
            + "ever more steeply."));
        return result.Verdict switch
        {
            UniquenessVerdict.Unique => [$"The smallness condition holds: {sides}."],
            UniquenessVerdict.NotGuaranteed when double.IsNaN(result.SolvedLeft) =>
                ["The smallness condition could not be evaluated: the search for a trace eigenvalue did not converge."],
            UniquenessVerdict.NotGuaranteed when result.Left < result.Right =>
            [
                $"The smallness condition holds with exact integrals, {sides}, but fails for the problem that is solved, "
                + $"whose laws act at the contact points: {Number(result.SolvedLeft)} ≥ {Number(result.Right)}. "
                + "A finer mesh or 'quadrature: gauss' brings the two together.",
            ],
            UniquenessVerdict.NotGuaranteed => [$"The smallness condition fails: {sides}.{string.Concat(unbounded)}"],
            _ => result.Broken.Select(hypothesis => hypothesis.Reason),
        };
    }

    /// <summary>What else is known, and how far the verdict can be trusted.</summary>
    public static IEnumerable<string> Remarks(UniquenessResult result)
    {
        var onlyInLetter = result.Broken.Count > 0 && result.Broken.All(hypothesis => !hypothesis.IsEssential);
        if (onlyInLetter)
        {
            yield return "The paper's contact problems assume this, but the proof of uniqueness does not use it: "
                + (result.IsSmall
                        ? "as the smallness condition holds, there is still at most one solution."
                        : "what it needs is the smallness condition, which fails.");
        }

        if (result.EnergyRatio is { } ratio)
        {
            yield return "The sharper test in the energy norm, which is ours and not the paper's, "
                + $"{(ratio < 1 ? "holds" : "fails")}: κ = {Number(ratio)} {(ratio < 1 ? "<" : "≥")} 1."
                + (ratio < 1 && !result.IsSmall ? " By that test there is only one solution after all." : "");
        }

        if (!(result.EnergyRatio < 1) && result.Verdict != UniquenessVerdict.Unique && !(onlyInLetter && result.IsSmall))
        {
            yield return "To look for several solutions, run 'hemivar solve' with --starts 20.";
        }

        if (result.Groups.Any(group =>
            group.Normal.Eigenvalue < group.Eigenvalues.Normal || group.Tangential.Eigenvalue < group.Eigenvalues.Tangential))
        {
            yield return "Where an obstacle's normal gives a smaller eigenvalue than the facets' own, the term uses that one.";
        }

        if (result.HasSteps)
        {
            yield return "All this is said of the problem of each step, given the steps before it. "
                + "It says nothing of other lengths of step, nor of the problem in continuous time.";
        }

        yield return "The smallness condition is sufficient, not necessary. "
            + "Eigenvalues on a mesh approach the true ones from above, so its left side grows with refinement."
            + (result.HasEstimates ? " An estimated constant comes from samples of the law." : "");
    }

    private static string Number(double value) => Numbers.Short(value, 5);
}
