namespace Hemivar.Contracts;

/// <summary>A law that opposes slip: a <see cref="FrictionLaw"/> or a <see cref="VectorFrictionLaw"/>.</summary>
public abstract class TangentialLaw : ContactLaw
{
    private protected TangentialLaw()
    {
    }

    /// <summary>The Lipschitz constant L of the friction stress in the penetration. Null has the host estimate it.</summary>
    public virtual double? LipschitzInPenetration => null;
}
