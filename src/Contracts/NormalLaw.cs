namespace Hemivar.Contracts;

/// <summary>A pressure that follows from the penetration: p ∈ ∂j(r), given by the graph of ∂j.</summary>
public abstract class NormalLaw : ContactLaw
{
    /// <summary>The pressure p = -σ_ν. Positive pushes the body away from the obstacle, and negative is adhesion.</summary>
    /// <param name="r">The penetration, positive into the obstacle.</param>
    /// <param name="point">Where and when the law acts.</param>
    public abstract Dual Pressure(Dual r, ContactPoint point);
}
