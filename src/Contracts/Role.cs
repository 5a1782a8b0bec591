namespace Hemivar.Contracts;

/// <summary>The term of the inequality that a law supplies, which decides the hypotheses it must meet.</summary>
public enum Role
{
    /// <summary>The operator P: monotone, and zero exactly on the admissible set. A <see cref="PenaltyOperator"/>.</summary>
    Penalty,

    /// <summary>The functional φ: convex, and Lipschitz in its frozen state. A normal or a friction law.</summary>
    Convex,

    /// <summary>The potential j: of linear growth and possibly nonconvex. A normal or a friction law.</summary>
    Potential,

    /// <summary>The operator F: strongly monotone, Lipschitz, and zero at zero. A <see cref="Contracts.Material"/>.</summary>
    Material,
}
