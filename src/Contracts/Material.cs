namespace Hemivar.Contracts;

/// <summary>
/// An elastic material σ = F(ε), always written in three dimensions: the host reduces it to plane strain, plane stress and
/// axisymmetry. F need not be linear, nor the gradient of an energy.
/// </summary>
public abstract class Material : Law
{
    /// <summary>Whether F is linear, which lets the host factorise the stiffness once. False is always safe.</summary>
    public virtual bool IsLinear => false;

    /// <summary>The constant m_F in (F(a) - F(b)) : (a - b) ≥ m_F ‖a - b‖². Null has the host estimate it.</summary>
    public virtual double? Monotonicity => null;

    /// <summary>The stress F(ε).</summary>
    /// <param name="strain">The small strain ε.</param>
    public abstract SymmetricTensor Stress(SymmetricTensor strain);
}
