using Hemivar.Contracts;

namespace Hemivar.Analysis.Hypotheses;

/// <summary>
/// Where a law is tried, and how far. Arguments are sampled on a logarithmic scale over twelve decades below these limits.
/// </summary>
public sealed record LawProbe
{
    /// <summary>An angle that lies on no axis or diagonal, where a law might be special.</summary>
    private const double ObliqueAngle = 0.7;

    /// <summary>A normal with this x component is crossed with y instead of x, so that the product is never small.</summary>
    private const double NearlyAlongX = 0.9;

    public ContactPoint Point { get; init; } = new() { Normal = new(0, 0, -1), Time = 1, StepLength = 1 };

    /// <summary>The slip within the step that a graph along the normal sees.</summary>
    public Vector3D Slip { get; init; }

    /// <summary>The largest penetration and slip; for a case, the size of the body.</summary>
    public double Length { get; init; } = 100;

    /// <summary>The largest pressure; for a case, a modulus of the material.</summary>
    public double Pressure { get; init; } = 1e4;

    /// <summary>Whether slip is confined to the xy plane, as in a model of two dimensions.</summary>
    public bool IsPlanar { get; init; }

    /// <summary>A unit tangent in no special direction.</summary>
    internal Vector3D Oblique => Tangent(IsPlanar ? 0 : ObliqueAngle);

    /// <summary>
    /// The unit tangent at an angle. At angle zero it lies along x where it can, and in the xy plane in a planar probe.
    /// </summary>
    internal Vector3D Tangent(double angle)
    {
        var normal = Point.Normal;
        var across = Vector3D.Axis(Math.Abs(normal.X) < NearlyAlongX ? 0 : 1);
        var second = IsPlanar ? Vector3D.Axis(2) : across.Cross(normal).Normalized();
        return Math.Cos(angle) * normal.Cross(second) + Math.Sin(angle) * second;
    }
}
