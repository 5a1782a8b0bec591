using Hemivar.Contracts;
using MathNet.Numerics.Integration;

namespace Hemivar.Meshes.Pairing;

/// <summary>
/// Convex polygons in the plane of the first two coordinates, anticlockwise. Two corners make an interval of the first.
/// </summary>
internal static class Polygons
{
    /// <summary>The highest degree that <see cref="Integrate"/> offers.</summary>
    public const int HighestDegree = 18;

    private static readonly QuadratureRule?[] TriangleRules = new QuadratureRule?[HighestDegree + 1];

    /// <summary>The part of a polygon that lies in a window. Each edge of the window cuts off what is outside it.</summary>
    public static List<Vector3D> Intersect(List<Vector3D> polygon, List<Vector3D> window)
    {
        if (window.Count == 2)
        {
            var (from, to) = (Math.Max(polygon[0].X, window[0].X), Math.Min(polygon[1].X, window[1].X));
            return from < to ? [new(from, 0, 0), new(to, 0, 0)] : [];
        }

        for (var edge = 0; edge < window.Count && polygon.Count > 0; edge++)
        {
            polygon = LeftOf(window[edge], window[(edge + 1) % window.Count], polygon);
        }

        return polygon.Count > 2 ? polygon : [];
    }

    /// <summary>The area, or the length of an interval.</summary>
    public static double Measure(List<Vector3D> polygon)
    {
        var measure = polygon.Count == 2 ? polygon[1].X - polygon[0].X : 0;
        for (var corner = 2; corner < polygon.Count; corner++)
        {
            measure += Turn(polygon[0], polygon[corner - 1], polygon[corner]) / 2;
        }

        return measure;
    }

    /// <summary>Passes on the points and weights of a rule that is exact for polynomials of a degree.</summary>
    public static void Integrate(List<Vector3D> polygon, int degree, Action<Vector3D, double> add)
    {
        if (polygon.Count == 2)
        {
            var line = QuadratureRule.For(CellType.Line2, Math.Min(degree, QuadratureRule.HighestDegree));
            var half = (polygon[1] - polygon[0]) / 2;
            for (var point = 0; point < line.Points.Length; point++)
            {
                add(polygon[0] + (1 + line.Points[point].X) * half, line.Weights[point] * half.X);
            }

            return;
        }

        var rule = TriangleRules[degree] ??= degree <= QuadratureRule.HighestDegree
            ? QuadratureRule.For(CellType.Tri3, degree)
            : Collapsed(degree);
        for (var corner = 2; corner < polygon.Count; corner++)
        {
            var (first, second) = (polygon[corner - 1] - polygon[0], polygon[corner] - polygon[0]);
            var jacobian = Turn(polygon[0], polygon[corner - 1], polygon[corner]);
            for (var point = 0; jacobian > 0 && point < rule.Points.Length; point++)
            {
                add(polygon[0] + rule.Points[point].X * first + rule.Points[point].Y * second, rule.Weights[point] * jacobian);
            }
        }
    }

    // Twice the area of a triangle, negative if it runs clockwise.
    private static double Turn(Vector3D a, Vector3D b, Vector3D c) => (b.X - a.X) * (c.Y - a.Y) - (b.Y - a.Y) * (c.X - a.X);

    private static List<Vector3D> LeftOf(Vector3D from, Vector3D to, List<Vector3D> polygon)
    {
        var kept = new List<Vector3D>(polygon.Count + 1);
        for (var corner = 0; corner < polygon.Count; corner++)
        {
            var (here, next) = (polygon[corner], polygon[(corner + 1) % polygon.Count]);
            var (side, nextSide) = (Turn(from, to, here), Turn(from, to, next));
            if (side >= 0)
            {
                kept.Add(here);
            }

            if (Math.Sign(side) * Math.Sign(nextSide) < 0)
            {
                kept.Add(here + side / (side - nextSide) * (next - here));
            }
        }

        return kept;
    }

    // Gauss points on the unit square, whose side b = 1 is drawn into a corner: (a, b) goes to (a (1 - b), b).
    private static QuadratureRule Collapsed(int degree)
    {
        var gauss = new GaussLegendreRule(0, 1, degree / 2 + 1);
        var (points, weights) = (new Vector3D[gauss.Order * gauss.Order], new double[gauss.Order * gauss.Order]);
        for (var index = 0; index < points.Length; index++)
        {
            var (row, column) = Math.DivRem(index, gauss.Order);
            var width = 1 - gauss.GetAbscissa(row);
            points[index] = new(gauss.GetAbscissa(column) * width, gauss.GetAbscissa(row), 0);
            weights[index] = gauss.GetWeight(row) * gauss.GetWeight(column) * width;
        }

        return new(points, weights);
    }
}
