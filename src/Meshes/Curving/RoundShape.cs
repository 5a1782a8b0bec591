using Hemivar.Contracts;

namespace Hemivar.Meshes.Curving;

/// <summary>
/// A plane, a sphere or a cylinder: the zeros of f(x) = n · y + κ |y|² / 2, where y is x - origin without its part along the
/// axis. Unlike a centre and a radius, this form keeps its digits as the curvature goes to zero.
/// </summary>
/// <param name="Origin">A point of the surface.</param>
/// <param name="Normal">n, the unit normal there.</param>
/// <param name="Curvature">κ, positive when the surface bends away from n.</param>
/// <param name="Axis">The unit axis of a cylinder; zero for the others.</param>
internal sealed record RoundShape(Vector3D Origin, Vector3D Normal, double Curvature, Vector3D Axis = default)
{
    /// <summary>A node this near a shape, as a share of the local edge, lies on it. Gmsh writes sixteen digits.</summary>
    private const double RelativeTolerance = 1e-6;

    /// <summary>What rounding leaves uncertain of a position, as a share of its distance from the origin.</summary>
    private const double Rounding = 1e-14;

    /// <summary>How far a point may lie from a shape and count as on it, among edges of a length.</summary>
    public static double Tolerance(Vector3D point, double edge) => (RelativeTolerance * edge) + (Rounding * point.Length);

    /// <summary>The cylinder whose cross-section is the circle through three points; null if they are in line.</summary>
    public static RoundShape? Through(Vector3D before, Vector3D at, Vector3D after)
    {
        var (back, ahead) = (before - at, after - at);
        var twiceArea = back.Cross(ahead);
        var chord = (ahead - back).Length;
        if (twiceArea.Length <= chord * Tolerance(at, Math.Min(back.Length, ahead.Length)))
        {
            return null;
        }

        var toCentre = ((back.Dot(back) * ahead) - (ahead.Dot(ahead) * back)).Cross(twiceArea);
        var curvature = 2 * twiceArea.Length / (back.Length * ahead.Length * chord);
        return new(at, -toCentre.Normalized(), curvature, twiceArea.Normalized());
    }

    public Vector3D Offset(Vector3D point) => point - Origin - (Axis.Dot(point - Origin) * Axis);

    /// <summary>f(x).</summary>
    public double Level(Vector3D point)
    {
        var offset = Offset(point);
        return Normal.Dot(offset) + (Curvature * offset.Dot(offset) / 2);
    }

    /// <summary>∇f, which has length one on the surface.</summary>
    public Vector3D Gradient(Vector3D point) => Normal + (Curvature * Offset(point));

    /// <summary>The signed distance, from |∇f|² = 1 + 2 κ f.</summary>
    public double Distance(Vector3D point) => 2 * Level(point) / (1 + Gradient(point).Length);

    /// <summary>The nearest point of the surface.</summary>
    public Vector3D Project(Vector3D point) => point - (Distance(point) * Gradient(point).Normalized());

    /// <summary>The nearest point of a cylinder's cross-section through its origin.</summary>
    public Vector3D ProjectOnCircle(Vector3D point) => Project(point - (Axis.Dot(point - Origin) * Axis));
}
