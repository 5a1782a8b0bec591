using Hemivar.Contracts;

namespace Hemivar.Meshes;

/// <summary>The size and the shape of single cells.</summary>
public static class MeshQuality
{
    /// <summary>The area or volume, exact for curved cells too.</summary>
    public static double MeasureOf(Mesh mesh, int cell)
    {
        var shape = mesh.ShapeOf(cell);
        var rule = QuadratureRule.For(
            shape.Type, shape.IsSimplex ? shape.Dimension * (shape.Order - 1) : shape.Dimension * shape.Order - 1);
        var measure = 0.0;
        for (var point = 0; point < rule.Points.Length; point++)
        {
            measure += rule.Weights[point] * mesh.Map(cell, rule.Points[point]).Determinant;
        }

        return measure;
    }

    /// <summary>
    /// The mean ratio d (det S)^(2/d) / ‖S‖² at the worst node, where S is the Jacobian of the map from the cell of the same
    /// shape with equal edges. It is 1 for that cell at any size, and falls to 0 as a cell flattens.
    /// </summary>
    public static double ShapeOf(Mesh mesh, int cell)
    {
        var shape = mesh.ShapeOf(cell);
        var ideal = IdealJacobian(shape.LinearType);
        var worst = 1.0;
        foreach (var xi in shape.Nodes.AsSpan(0, shape.IsSimplex && shape.Order == 1 ? 1 : shape.NodeCount))
        {
            var mapped = mesh.Map(cell, xi);
            var squares = 0.0;
            for (var axis = 0; axis < shape.Dimension; axis++)
            {
                var step = ideal.StepFor(Vector3D.Axis(axis));
                var column = step.X * mapped.AlongXi + step.Y * mapped.AlongEta + step.Z * mapped.AlongZeta;
                squares += column.Dot(column);
            }

            var determinant = mapped.Determinant / ideal.Determinant;
            worst = Math.Min(
                worst, determinant > 0 ? shape.Dimension * Math.Pow(determinant, 2.0 / shape.Dimension) / squares : 0);
        }

        return worst;
    }

    private static MappedPoint IdealJacobian(CellType shape)
    {
        var (x, y, z) = (Vector3D.Axis(0), Vector3D.Axis(1), Vector3D.Axis(2));
        var slanted = new Vector3D(0.5, Math.Sqrt(0.75), 0);
        return shape switch
        {
            CellType.Tri3 => new(default, x, slanted, z),
            CellType.Tet4 => new(default, x, slanted, (x + slanted) / 3 + Math.Sqrt(2.0 / 3) * z),
            CellType.Prism6 => new(default, x, slanted, z / 2),
            CellType.Pyramid5 => new(default, x, y, Math.Sqrt(2) * z),
            _ => new(default, x, y, z),
        };
    }
}
