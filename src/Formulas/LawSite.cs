using Hemivar.Contracts;

namespace Hemivar.Formulas;

/// <summary>All that a law's parameters may depend on, besides the law's own variables.</summary>
/// <param name="Position">The values of x, y and z.</param>
/// <param name="Time">The value of t.</param>
public readonly record struct LawSite(Vector3D Position, double Time)
{
    /// <summary>The value of r at the start of the step, from which dr counts.</summary>
    public double EarlierPenetration { get; init; }

    /// <summary>The value of s at the start of the step, from which ds counts.</summary>
    public double EarlierSlip { get; init; }

    /// <summary>The states of the contact group. If there are none to give, each counts as zero.</summary>
    public double[]? States { get; init; }
}
