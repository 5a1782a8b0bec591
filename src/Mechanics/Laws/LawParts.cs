using Hemivar.Contracts;

namespace Hemivar.Mechanics.Laws;

/// <summary>
/// What every contact law comes to: a graph along the normal, a resistance to slip, or both. The solver, the checks and the
/// reports work with these parts alone, so a new kind of law needs only a line in <see cref="Of"/>.
/// </summary>
public sealed record LawParts(NormalPart? Normal, FrictionPart? Friction)
{
    /// <summary>Those of the two that the law has.</summary>
    public IEnumerable<LawPart> All => new LawPart?[] { Normal, Friction }.OfType<LawPart>();

    /// <summary>The parts of a prepared law. It reads the law's declarations, which may throw.</summary>
    public static LawParts Of(ContactLaw law) => law switch
    {
        PenaltyOperator penalty => new(
            new(law, (r, _, _) => penalty.Penalty(r)) { Kernel = penalty.Kernel, IsTie = penalty.IsTie }, null),
        NormalLaw normal => new(new(law, (r, _, point) => normal.Pressure(r, point)), null),
        FrictionLaw friction => new(null, new(law, friction.LipschitzInPenetration) { Traction = friction.Traction }),
        VectorFrictionLaw friction => new(null, new(law, friction.LipschitzInPenetration) { Potential = friction.Potential }),
        CoupledLaw coupled => new(
            new(law, (r, slip, point) => coupled.Pressure(r, DualVector.Along(slip, default), point)) { MayReadSlip = true },
            new(law, null) { Potential = coupled.Potential, MayPush = true }),
        _ => throw new ArgumentOutOfRangeException(nameof(law)),
    };
}

/// <summary>The part of a law that acts in one direction.</summary>
public abstract class LawPart(ContactLaw law)
{
    /// <summary>The penetrations or slip lengths at which its graph is declared to jump.</summary>
    public IReadOnlyList<double> Jumps { get; protected init; } = law.Jumps;

    /// <summary>α, if the law declares it.</summary>
    public double? FallingSlope { get; } = law.FallingSlope;
}

/// <summary>A graph in the penetration: that of a pressure, or that of a penalty operator P if it has a kernel.</summary>
public sealed class NormalPart(ContactLaw law, Func<Dual, Vector3D, ContactPoint, Dual> graph) : LawPart(law)
{
    /// <summary>The admissible penetrations of a penalty operator; null for a law that constrains nothing.</summary>
    public Interval? Kernel { get; init; }

    /// <summary>Whether it forbids all relative motion.</summary>
    public bool IsTie { get; init; }

    /// <summary>Whether the graph is given the slip.</summary>
    public bool MayReadSlip { get; init; }

    /// <summary>The jumps, and the finite ends of the kernel.</summary>
    public IEnumerable<double> Breaks =>
        (Kernel is var (lower, upper) ? [.. Jumps, lower, upper] : Jumps).Where(double.IsFinite);

    /// <summary>p(r) or P(r), with the step's slip held fixed.</summary>
    public Dual Graph(Dual r, in ContactPoint point, Vector3D slip = default) => graph(r, slip, point);

    /// <summary>The pressure. That of a penalty operator is P(r) / ε; at ε = 0 its kernel acts instead.</summary>
    public Dual Pressure(Dual r, in ContactPoint point, Vector3D slip, double epsilon) =>
        Kernel is null ? graph(r, slip, point)
        : epsilon > 0 ? graph(r, slip, point) / epsilon
        : 0;
}

/// <summary>
/// A resistance to slip: an isotropic <see cref="Traction"/>, or else the gradient of a <see cref="Potential"/>.
/// </summary>
public sealed class FrictionPart(ContactLaw law, double? lipschitzInPenetration) : LawPart(law)
{
    /// <summary>τ(s), for the slip length s of all steps.</summary>
    public Func<Dual, FrictionState, Dual>? Traction { get; init; }

    /// <summary>j, of the slip within the step. It is continuous.</summary>
    public Func<DualVector, FrictionState, Dual>? Potential
    {
        get;
        init => (field, Jumps) = (value, []);
    }

    /// <summary>L, if the law declares it.</summary>
    public double? LipschitzInPenetration { get; } = lipschitzInPenetration;

    /// <summary>Whether it may drive slip from rest, as it does if pressing one way makes a joint slide.</summary>
    public bool MayPush { get; init; }

    public bool IsIsotropic => Traction is not null;

    /// <summary>The part of -σ_τ along a unit direction, when the step's slip is a signed distance in that direction.</summary>
    public double Resistance(Vector3D direction, double distance, in FrictionState state) => IsIsotropic
        ? (distance < 0 ? -1 : 1) * Traction!(state.Point.EarlierSlip + Math.Abs(distance), state).Value
        : Potential!(DualVector.Along(distance * direction, direction), state).Slope;
}
