using Hemivar.Solver.Solutions;

namespace Hemivar.Solver.Newton;

/// <summary>
/// The defect of equilibrium and of the laws, with the sizes that it is measured against. All are Euclidean norms of nodal
/// forces.
/// </summary>
/// <param name="Defect">The defect.</param>
/// <param name="Forces">The largest of the loads, the reactions and the contact forces.</param>
/// <param name="Magnitude">The size of the terms that cancel in the defect, which sets what rounding leaves of it.</param>
internal readonly record struct Residual(double Defect, double Forces, double Magnitude)
{
    /// <summary>The iteration aims well below the tolerance, as the last digits cost little.</summary>
    public const double Aim = 1e-11;

    /// <summary>The share of <see cref="Magnitude"/> that rounding may leave: a few units in the last place.</summary>
    public const double Rounding = 1e-15;

    /// <summary>A defect within this factor of its target is not worth another solve.</summary>
    private const double NearTarget = 30;

    /// <summary>The share of the forces that rounding may leave out of balance.</summary>
    private const double MostExcused = 1e-4;

    /// <summary>Rounding usually leaves far less than its bound, so the iteration aims this factor below it.</summary>
    private const int RoundingMargin = 10;

    /// <summary>
    /// Relative to the forces, unless they are so small beside the magnitude that rounding alone would exceed the tolerance.
    /// </summary>
    public double Relative => Defect == 0 ? 0 : Defect / Math.Max(Forces, Rounding / Solution.Tolerance * Magnitude);

    /// <summary>Whether the forces balance as closely as the iteration aims to, without any allowance for rounding.</summary>
    public bool IsBalanced => Defect <= NearTarget * Aim * Forces;

    /// <summary>The defect at which the iteration stops.</summary>
    public double Target => Math.Max(Aim * Forces, Rounding / RoundingMargin * Magnitude);

    /// <summary>
    /// Whether the iteration is over: the target is met, or it is near and the last step gained little.
    /// </summary>
    public bool IsFinal(double defectBefore) => Defect <= Target || (Defect <= NearTarget * Target && Defect > defectBefore / 2);

    /// <summary>
    /// Caps the magnitude. A body that drifts away makes it huge, and unbalanced loads would then pass for rounding.
    /// </summary>
    public Residual Guarded() => this with { Magnitude = Math.Min(Magnitude, MostExcused / Rounding * Forces) };
}
