using Hemivar.Analysis.Hypotheses;

namespace Hemivar.Analysis.Uniqueness;

/// <summary>What the uniqueness theorem says of a problem.</summary>
public enum UniquenessVerdict
{
    Unique,
    NotGuaranteed,
    OutsideTheorem,
}

/// <summary>
/// The smallness condition Σ (L / λ_full + α_ν / λ_normal + α_τ / λ_tangential) &lt; m_F of a problem, evaluated on its mesh.
/// </summary>
/// <param name="Groups">The terms of each contact group.</param>
/// <param name="Monotonicity">m_F, the least over the body and all steps.</param>
/// <param name="Broken">The hypotheses that the problem does not meet.</param>
/// <param name="EnergyRatio">κ of the sharper test κ &lt; 1 in the energy norm, or null where that test does not apply.</param>
public sealed record UniquenessResult(
    IReadOnlyList<GroupTerms> Groups, LawConstant Monotonicity, IReadOnlyList<BrokenHypothesis> Broken, double? EnergyRatio)
{
    public double Left => Groups.SelectMany(group => group.Terms).Sum(term => term.Value);

    /// <summary>
    /// The left side where each eigenvalue gives way to a smaller one for the solver's contact points. Nodal points weigh an uneven
    /// trace up to four times as much as the exact integral does.
    /// </summary>
    public required double SolvedLeft { get; init; }

    /// <summary>Whether the verdict is on the problem of each step, and not on a single static one.</summary>
    public bool HasSteps { get; init; }

    /// <summary>Whether the condition holds for both the continuous problem and the one that is solved.</summary>
    public bool IsSmall => SolvedLeft < Right;

    public double Right => Monotonicity.Value;

    /// <summary>
    /// The share of m_F that is left over; negative where the condition fails, and NaN where it would prove nothing.
    /// </summary>
    public double Margin => Broken.Any(hypothesis => hypothesis.IsEssential) ? double.NaN : 1 - Left / Right;

    public bool HasEstimates =>
        !Monotonicity.IsDeclared || Groups.SelectMany(group => group.Terms).Any(term => !term.Constant.IsDeclared);

    public UniquenessVerdict Verdict =>
        Broken.Count > 0 ? UniquenessVerdict.OutsideTheorem
            : IsSmall ? UniquenessVerdict.Unique
            : UniquenessVerdict.NotGuaranteed;
}

/// <summary>
/// The smallest eigenvalues of ∫_Ω ε(u) : ε(v) = λ ∫_group T u · T v, for the whole, the normal and the tangential trace T.
/// </summary>
public sealed record TraceEigenvalues(double Full, double Normal, double Tangential);

/// <summary>A contact group's share of the smallness condition.</summary>
/// <param name="Name">The group's name.</param>
/// <param name="Eigenvalues">
/// With each facet's own normal. Infinite where the supports leave no trace, and NaN on a body that they do not hold
/// or if the search did not converge.
/// </param>
/// <param name="Friction">L / λ_full.</param>
/// <param name="Normal">α_ν / λ_normal.</param>
/// <param name="Tangential">α_τ / λ_tangential.</param>
public sealed record GroupTerms(
    string Name, TraceEigenvalues Eigenvalues, SmallnessTerm Friction, SmallnessTerm Normal, SmallnessTerm Tangential)
{
    public SmallnessTerm[] Terms => [Friction, Normal, Tangential];

    /// <summary>The terms with these eigenvalues, where they are smaller.</summary>
    internal GroupTerms LoweredTo(TraceEigenvalues other) => this with
    {
        Friction = Friction.LoweredTo(other.Full),
        Normal = Normal.LoweredTo(other.Normal),
        Tangential = Tangential.LoweredTo(other.Tangential),
    };
}

/// <summary>A constant of the laws over a trace eigenvalue.</summary>
/// <param name="Constant">The sum over the group's laws, each at its worst in space and time.</param>
/// <param name="Laws">The laws that add to it.</param>
/// <param name="Eigenvalue">
/// The group's own, or the one for its obstacle's normal where that is smaller; NaN if either is not known.
/// </param>
public sealed record SmallnessTerm(LawConstant Constant, IReadOnlyList<string> Laws, double Eigenvalue)
{
    /// <summary>Eigenvalues that differ by a smaller share are the same but for the tolerance of their searches.</summary>
    private const double SameEigenvalue = 1e-8;

    public double Value => Constant.Value == 0 || double.IsInfinity(Eigenvalue) ? 0 : Constant.Value / Eigenvalue;

    internal SmallnessTerm LoweredTo(double other) =>
        double.IsNaN(other) || other < (1 - SameEigenvalue) * Eigenvalue ? this with { Eigenvalue = other } : this;
}

/// <summary>A hypothesis that a problem does not meet.</summary>
/// <param name="Name">A stable key.</param>
/// <param name="Reason">What breaks it and where, as a sentence.</param>
/// <param name="IsEssential">
/// False for one that the paper's contact problems assume, but the proof of uniqueness does not use.
/// </param>
public sealed record BrokenHypothesis(string Name, string Reason, bool IsEssential = true);
