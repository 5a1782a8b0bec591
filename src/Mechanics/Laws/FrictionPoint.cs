namespace Hemivar.Mechanics.Laws;

/// <summary>A point on the graph of a contact point's friction laws.</summary>
/// <param name="Slip">The slip within the step; exactly zero in stick.</param>
/// <param name="Traction">-σ_τ, which points along the slip.</param>
/// <param name="Slope">The derivative of the traction in the slip.</param>
/// <param name="Coupling">Its derivative in the penetration, with the pressure following its own graph.</param>
internal readonly record struct FrictionPoint(Tangential Slip, Tangential Traction, TangentialSlope Slope, Tangential Coupling)
{
    /// <summary>What is wrong if the laws have no value here, and the point only stands in for one.</summary>
    public Exception? Fault { get; init; }

    public bool Sticks => Slip == default && Slope.Along == double.PositiveInfinity;

    public static FrictionPoint Stick(Tangential traction) =>
        new(default, traction, TangentialSlope.Isotropic(double.PositiveInfinity), default);

    public static FrictionPoint Free(Tangential slip) => new(slip, default, TangentialSlope.Isotropic(0), default);
}
