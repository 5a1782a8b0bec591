namespace Hemivar.Contracts;

/// <summary>Isotropic friction: -σ_τ = τ(s) u_τ / ‖u_τ‖ in slip, and ‖σ_τ‖ ≤ τ in stick.</summary>
public abstract class FrictionLaw : TangentialLaw
{
    /// <summary>The friction stress τ. Its value at zero slip is the sticking bound.</summary>
    /// <param name="s">The slip length: that of the earlier steps plus this step's own.</param>
    /// <param name="state">The frozen state: the point, its penetration and its pressure.</param>
    public abstract Dual Traction(Dual s, FrictionState state);
}
