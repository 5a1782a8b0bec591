namespace Hemivar.Contracts;

/// <summary>The operator P that enforces a constraint on the penetration r through the pressure p = P(r) / ε.</summary>
public abstract class PenaltyOperator : ContactLaw
{
    /// <summary>The admissible penetrations K, on which P is zero. At ε = 0 the host enforces them exactly.</summary>
    public abstract Interval Kernel { get; }

    /// <summary>
    /// Whether the law is a tie. The host then allows no relative motion in any direction, at any ε and whatever the initial
    /// distance. Its <see cref="Kernel"/> is r = 0.
    /// </summary>
    public virtual bool IsTie => false;

    /// <summary>P(r): nondecreasing, and zero exactly on the <see cref="Kernel"/>.</summary>
    /// <param name="r">The penetration, positive into the obstacle.</param>
    public abstract Dual Penalty(Dual r);
}
