namespace Hemivar.Contracts;

/// <summary>
/// What friction may read besides the slip: the first argument of φ(u, ·). At a solution it is the solution's own.
/// </summary>
public readonly record struct FrictionState
{
    /// <summary>Where and when the law acts.</summary>
    public ContactPoint Point { get; init; }

    /// <summary>The penetration r, positive into the obstacle.</summary>
    public Dual Penetration { get; init; }

    /// <summary>
    /// The total pressure p of the group's normal laws. A law that reads it lies outside the uniqueness theorem.
    /// </summary>
    public Dual Pressure { get; init; }
}
