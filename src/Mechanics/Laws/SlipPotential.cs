using Hemivar.Contracts;

namespace Hemivar.Mechanics.Laws;

/// <summary>
/// The total friction potential j at one point and frozen state, as a function of the slip in the point's tangents.
/// </summary>
/// <param name="laws">The laws.</param>
/// <param name="state">The frozen state, carrying its derivative in the penetration.</param>
/// <param name="first">The first tangent.</param>
/// <param name="second">The second tangent; zero in a plane model.</param>
internal readonly struct SlipPotential(FrictionLaws laws, FrictionState state, Vector3D first, Vector3D second)
{
    public bool IsPlane => second == default;

    /// <summary>
    /// The first derivative of j along a direction, with the second as its slope. At zero slip they are one-sided.
    /// </summary>
    public Dual Along(Tangential slip, Tangential direction) =>
        Along(slip == default ? Beside.Zero * direction : slip, direction, 0);

    public Tangential Gradient(Tangential slip) => new(Along(slip, new(1, 0)).Value, IsPlane ? 0 : Along(slip, new(0, 1)).Value);

    /// <summary>∇j and ∇²j at a nonzero slip. The mixed derivative follows from the curvature along a diagonal.</summary>
    public (Tangential Gradient, TangentialSlope Hessian) Expand(Tangential slip)
    {
        var e = slip.Direction;
        var (along, across) = (Along(slip, e), Along(slip, e.Perpendicular));
        var mixed = (Along(slip, e + e.Perpendicular).Slope - along.Slope - across.Slope) / 2;
        return (along.Value * e + across.Value * e.Perpendicular,
        TangentialSlope.FromMatrix(e, along.Slope, mixed, across.Slope));
    }

    /// <summary>∂(∇j)/∂r at a nonzero slip, given a change of r that is typical for the point.</summary>
    public Tangential Coupling(Tangential slip, double typicalChange)
    {
        var e = slip.Direction;
        var coupling = Mixed(slip, e, typicalChange) * e
            + (IsPlane ? 0 : Mixed(slip, e.Perpendicular, typicalChange)) * e.Perpendicular;
        return double.IsFinite(coupling.Length) ? coupling : default;
    }

    // With q the curvature along a direction in (slip, r): q(a, b) - q(a, -b) = 4 a b ∂²j/∂slip∂r.
    private double Mixed(Tangential slip, Tangential direction, double change) =>
        (Along(slip, slip.Length * direction, change).Slope - Along(
                slip, slip.Length * direction, -change).Slope) / (4 * slip.Length * change);

    private Dual Along(Tangential slip, Tangential direction, double penetrationChange)
    {
        var moved = state with
        {
            Penetration = new(state.Penetration.Value, penetrationChange),
            Pressure = new(state.Pressure.Value, penetrationChange * state.Pressure.Slope),
        };
        var (slope, curvature) = laws.Derivatives(DualVector.Along(InSpace(slip), InSpace(direction)), moved);
        return new(slope, curvature);
    }

    private Vector3D InSpace(Tangential vector) => vector.First * first + vector.Second * second;
}
