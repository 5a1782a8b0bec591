using Hemivar.Contracts;
using MathNet.Numerics.Integration;

namespace Hemivar.Meshes;

/// <summary>Interior points of a reference cell with positive weights, which add up to the cell's measure.</summary>
public sealed class QuadratureRule
{
    public const int HighestDegree = 8;

    private static readonly QuadratureRule?[] Known = new QuadratureRule?[((int)CellType.Pyramid5 + 1) * (HighestDegree + 1)];

    internal QuadratureRule(Vector3D[] points, double[] weights) => (Points, Weights) = (points, weights);

    public Vector3D[] Points { get; }

    public double[] Weights { get; }

    /// <summary>
    /// A rule that is exact for polynomials of the given degree: the total degree on simplices, and the degree in each direction
    /// on other cells. On a pyramid the directions are ξ / (1 - ζ), η / (1 - ζ) and ζ, which covers its rational shape functions.
    /// </summary>
    public static QuadratureRule For(CellType type, int degree)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(degree);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(degree, HighestDegree);
        var shape = ReferenceCell.Of(type).LinearType;
        return Known[(int)shape * (HighestDegree + 1) + degree] ??= Create(shape, degree);
    }

    private static QuadratureRule Create(CellType shape, int degree) => shape switch
    {
        CellType.Point1 => new([default], [1]),
        CellType.Line2 => For(CellType.Point1, 0).Extruded(0, degree),
        CellType.Quad4 => For(CellType.Line2, degree).Extruded(1, degree),
        CellType.Hex8 => For(CellType.Quad4, degree).Extruded(2, degree),
        CellType.Tri3 => SimplexRules.Triangle(degree),
        CellType.Prism6 => For(CellType.Tri3, degree).Extruded(2, degree),
        CellType.Tet4 => SimplexRules.Tetrahedron(degree) ?? For(CellType.Tri3, degree).Cone(degree),
        _ => For(CellType.Quad4, degree).Cone(degree),
    };

    // The product with the Gauss rule on [-1, 1] along a further axis.
    private QuadratureRule Extruded(int axis, int degree)
    {
        var gauss = new GaussLegendreRule(-1, 1, degree / 2 + 1);
        var points = new Vector3D[gauss.Order * Points.Length];
        var weights = new double[points.Length];
        for (var index = 0; index < points.Length; index++)
        {
            var (layer, point) = Math.DivRem(index, Points.Length);
            points[index] = Points[point] + gauss.GetAbscissa(layer) * Vector3D.Axis(axis);
            weights[index] = Weights[point] * gauss.GetWeight(layer);
        }

        return new QuadratureRule(points, weights);
    }

    // The cone over a plane cell: (a, b, ζ) goes to ((1 - ζ) a, (1 - ζ) b, ζ), with the Jacobian (1 - ζ)².
    private QuadratureRule Cone(int degree)
    {
        var rule = Extruded(2, degree + 2);
        for (var index = 0; index < rule.Points.Length; index++)
        {
            var (a, b, s) = rule.Points[index];
            var below = (1 - s) / 2;
            rule.Points[index] = new Vector3D(below * a, below * b, 1 - below);
            rule.Weights[index] *= below * below / 2;
        }

        return rule;
    }
}
