namespace Hemivar.Contracts;

/// <summary>
/// Friction that depends on the direction of slip: -σ_τ ∈ ∂j(u_τ), given by the potential j itself. The host differentiates
/// it, and finds the set of sticking tractions from its slopes at zero.
/// </summary>
public abstract class VectorFrictionLaw : TangentialLaw
{
    /// <summary>The potential j, in pressure times length. It must be locally Lipschitz, and may have kinks.</summary>
    /// <param name="slip">
    /// The slip within this step, in global axes. It is perpendicular to the point's normal. For the slip of all steps, see
    /// <see cref="ContactPoint.TotalSlip"/> and <see cref="ContactPoint.EarlierSlip"/>.
    /// </param>
    /// <param name="state">The frozen state: the point, its penetration and its pressure.</param>
    public abstract Dual Potential(DualVector slip, FrictionState state);
}
