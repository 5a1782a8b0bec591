using Hemivar.Contracts;
using Hemivar.Mechanics.Laws;

namespace Hemivar.Mechanics.Contact;

/// <summary>
/// The derivative D of a contact traction in the displacement, in the point's frame. <paramref name="Coupling"/> is that of
/// friction in the penetration.
/// </summary>
internal readonly record struct LocalSlope(double Normal, TangentialSlope Friction, Tangential Coupling)
{
    /// <summary>The derivative of the pressure in the slip.</summary>
    public Tangential PressureCoupling { get; init; }

    /// <summary>The unsymmetric part of friction's slope, which turns a slip by a right angle.</summary>
    public double Skew { get; init; }

    /// <summary>The part that a Cholesky factor can hold: without the couplings, and with falling slopes set to zero.</summary>
    public LocalSlope Definite() => new(Math.Max(Normal, 0), Friction.Rising(), default);

    /// <summary>
    /// A definite slope that keeps the pressure's dependence on the slip. Wear gives a stiff constraint on r + b · u_τ, not on r
    /// alone, and a factor that missed that tilt would leave large forces to the iteration. With friction's slope F at a fixed
    /// pressure,
    ///
    ///     D = N (ν + b)(ν + b)ᵀ + F₊.
    /// </summary>
    public LocalSlope DefiniteWithTilt()
    {
        // Beyond |b| = 1 the normal slope is not the stiff one, and N |b|² could grow without bound.
        if (PressureCoupling == default || PressureCoupling.Length > Normal)
        {
            return Definite();
        }

        var tilt = 1 / Normal * PressureCoupling;
        var atFixedPressure = Friction.Plus(-1 * Coupling, tilt).Rising();
        return new(Normal, atFixedPressure.Plus(PressureCoupling, tilt), PressureCoupling) { PressureCoupling = PressureCoupling };
    }

    /// <summary>The slopes at a point on the laws' graph, none steeper than a bound.</summary>
    public static LocalSlope Capped(in ContactResponse point, double bound)
    {
        var (axis, along, across) = point.Friction.Slope;
        return new(
            Math.Clamp(point.Normal.Slope, -bound, bound),
            new(axis, Math.Clamp(along, -bound, bound), Math.Clamp(across, -bound, bound)),
            point.Friction.Coupling)
        {
            PressureCoupling = point.Memory?.PressureCoupling ?? default,
            Skew = point.Memory?.Skew ?? 0,
        };
    }

    /// <summary>
    /// The rising slopes of the laws in series with a spring ρ, (1/D + 1/ρ)⁻¹: the tangent of the augmented Lagrangian.
    /// </summary>
    public static LocalSlope InSeries(in ContactResponse point, double spring)
    {
        var (axis, along, across) = point.Friction.Slope;
        return new(Series(point.Normal.Slope), new(axis, Series(along), Series(across)), default);

        double Series(double slope) => slope > 0 ? 1 / (1 / slope + 1 / spring) : 0;
    }

    public Local Apply(Local displacement) => new(
        Normal * displacement.Normal + PressureCoupling.Dot(displacement.Tangential),
        Friction.Apply(displacement.Tangential) + displacement.Normal * Coupling + Skew * displacement.Tangential.Perpendicular);

    /// <summary>The traction in global axes when the point moves along one of them.</summary>
    public Vector3D Column(in ContactFrame frame, int axis) => frame.ToGlobal(Apply(frame.ToLocal(Vector3D.Axis(axis))));
}
