using Hemivar.Contracts;
using Hemivar.Meshes;

namespace Hemivar.Mechanics.Elements;

/// <summary>The shape functions of a cell type, tabulated at some points of the reference cell.</summary>
internal sealed class ShapeTable
{
    private readonly double[] values;
    private readonly Vector3D[] gradients;

    public ShapeTable(CellType type, int degree)
        : this(type, QuadratureRule.For(type, degree))
    {
    }

    public ShapeTable(CellType type, Vector3D[] points, double[] weights)
    {
        var reference = ReferenceCell.Of(type);
        (NodeCount, Points, Weights) = (reference.NodeCount, points, weights);
        values = new double[points.Length * NodeCount];
        gradients = new Vector3D[values.Length];
        for (var point = 0; point < points.Length; point++)
        {
            reference.Evaluate(
                points[point], values.AsSpan(point * NodeCount, NodeCount), gradients.AsSpan(point * NodeCount, NodeCount));
        }
    }

    private ShapeTable(CellType type, QuadratureRule rule)
        : this(type, rule.Points, rule.Weights)
    {
    }

    public int NodeCount { get; }

    public Vector3D[] Points { get; }

    public double[] Weights { get; }

    public int PointCount => Weights.Length;

    public ReadOnlySpan<double> ValuesAt(int point) => values.AsSpan(point * NodeCount, NodeCount);

    public ReadOnlySpan<Vector3D> GradientsAt(int point) => gradients.AsSpan(point * NodeCount, NodeCount);
}
