using System.Diagnostics.CodeAnalysis;

namespace Hemivar.Contracts;

/// <summary>
/// A law that acts along the normal and the tangents together, as a bond does. The pressure may depend on the slip, the shear on
/// the penetration, and both on the law's states. Its <see cref="ContactLaw.Jumps"/> are penetrations.
/// </summary>
[SuppressMessage("ApiDesign", "RS0022", Justification = "Every kind of law opens ContactLaw to plugins in this way.")]
public abstract class CoupledLaw : ContactLaw
{
    /// <summary>The pressure p = -σ_ν. Positive pushes the sides apart, and negative is adhesion.</summary>
    /// <param name="r">The penetration; negative where the sides are apart.</param>
    /// <param name="stepSlip">The slip within this step. <see cref="ContactPoint.TotalSlip"/> adds that of the others.</param>
    /// <param name="point">Where and when the law acts.</param>
    public abstract Dual Pressure(Dual r, DualVector stepSlip, ContactPoint point);

    /// <summary>The potential j of the shear: -σ_τ is its gradient in the slip, with everything else held fixed.</summary>
    /// <param name="stepSlip">The slip within this step. <see cref="ContactPoint.TotalSlip"/> adds that of the others.</param>
    /// <param name="state">The frozen state: the point, its penetration and its pressure.</param>
    public abstract Dual Potential(DualVector stepSlip, FrictionState state);
}
