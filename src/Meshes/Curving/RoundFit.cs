using Hemivar.Contracts;
using Hemivar.Numerics;

namespace Hemivar.Meshes.Curving;

/// <summary>Finds the cylinder or the sphere on which some points lie, by the method of Gauss and Newton.</summary>
internal sealed class RoundFit
{
    /// <summary>The iteration converges quadratically on points that do lie on such a shape.</summary>
    private const int MostIterations = 12;

    /// <summary>A cylinder's axis is found from within some 25°, so four starts cover all directions.</summary>
    private const int AxisStarts = 4;

    private readonly LeastSquares fit = new(5);

    /// <summary>The cylinder, or else the sphere, through the points; null if there is neither.</summary>
    /// <param name="points">The points. The first two are the ends of an edge.</param>
    /// <param name="normal">The normal of a facet at that edge.</param>
    public RoundShape? Find(List<Vector3D> points, Vector3D normal)
    {
        var edge = points[1] - points[0];
        var along = (edge - (normal.Dot(edge) * normal)).Normalized();
        for (var start = 0; start <= AxisStarts; start++)
        {
            var (sine, cosine) = Math.SinCos(Math.PI * start / AxisStarts);
            var axis = start < AxisStarts ? (cosine * along) + (sine * normal.Cross(along)) : default;
            var shape = Improve(new(points[0], normal, 0, axis), points);
            var tolerance = RoundShape.Tolerance(points[0], edge.Length);
            var isBent = Math.Abs(shape.Curvature) * edge.Dot(edge) > tolerance;
            if (isBent && points.TrueForAll(point => Math.Abs(shape.Distance(point)) <= tolerance))
            {
                return shape;
            }
        }

        return null;
    }

    /// <summary>The shape of the same kind that fits the points best, starting from one that is near.</summary>
    public RoundShape Improve(RoundShape shape, List<Vector3D> points)
    {
        var misfit = double.PositiveInfinity;
        for (var iteration = 0; iteration < MostIterations; iteration++)
        {
            var next = Step(shape, points);
            var nextMisfit = points.Sum(point => Math.Abs(next.Level(point)));
            if (!(nextMisfit < misfit))
            {
                break;
            }

            (shape, misfit) = (next, nextMisfit);
        }

        return shape;
    }

    // With the coordinates s across the axis, w along it and t along the normal, the changes of f are: a shift, a tilt in s,
    // a tilt in w, a change of curvature, and for a cylinder a turn of the axis about the normal.
    private RoundShape Step(RoundShape shape, List<Vector3D> points)
    {
        var (origin, normal, curvature, axis) = shape;
        var isCylinder = axis != default;
        var along = isCylinder ? axis : normal.Cross(Vector3D.Axis(Math.Abs(normal.X) < 0.5 ? 0 : 1)).Normalized();
        var across = normal.Cross(along);
        fit.Clear();
        foreach (var point in points)
        {
            var (s, w, t) = (across.Dot(point - origin), along.Dot(point - origin), normal.Dot(point - origin));
            var offset = shape.Offset(point);
            var tilt = isCylinder ? w * (1 + (curvature * t)) : w;
            fit.Add([1, s, tilt, offset.Dot(offset) / 2, isCylinder ? w * s : 0], [-shape.Level(point)]);
        }

        var change = fit.Solve();
        curvature += change[3];
        var gradient = normal + (change[1] * across) + (change[2] * along);
        if (isCylinder)
        {
            var turn = curvature == 0 ? 0 : Math.Atan(-change[4] / curvature);
            axis = (axis + (turn * across) - (change[2] * normal)).Normalized();
            gradient -= axis.Dot(gradient) * axis;
        }

        // The new function is c + g · y + κ |y|² / 2. Its origin moves along g to a zero, where the slope is scaled to one.
        var slope = Math.Sqrt(gradient.Dot(gradient) - (2 * curvature * change[0]));
        var shift = -2 * change[0] / (gradient.Length + slope);
        return new(origin + (shift * gradient.Normalized()), gradient.Normalized(), curvature / slope, axis);
    }
}
