using Hemivar.Contracts;

namespace Hemivar.Meshes.Tests;

public class ReferenceCellTests
{
    public static TheoryData<CellType> Types => [.. Enum.GetValues<CellType>()];

    [Theory]
    [MemberData(nameof(Types))]
    public void Each_shape_function_is_one_at_its_own_node_and_zero_at_the_others(CellType type)
    {
        var cell = ReferenceCell.Of(type);
        Assert.Equal(type, cell.Type);
        for (var node = 0; node < cell.NodeCount; node++)
        {
            Assert.Equal(Enumerable.Range(0, cell.NodeCount).Select(other => other == node ? 1.0 : 0), Evaluate(cell, cell.Nodes[node]).Values);
        }
    }

    [Theory]
    [MemberData(nameof(Types))]
    public void Polynomials_of_the_cells_order_are_reproduced_and_gradients_match_differences(CellType type)
    {
        var cell = ReferenceCell.Of(type);
        double Polynomial(Vector3D point) => Math.Pow(0.3 + point.Dot(new(1, -2, 0.7)), cell.Order);
        foreach (var xi in QuadratureRule.For(type, 4).Points)
        {
            var (values, gradients) = Evaluate(cell, xi);
            Assert.Equal(Polynomial(xi), values.Zip(cell.Nodes, (value, node) => value * Polynomial(node)).Sum(), 1e-13);
            for (var axis = 0; axis < cell.Dimension; axis++)
            {
                var step = 1e-6 * Vector3D.Axis(axis);
                var (ahead, behind) = (Evaluate(cell, xi + step).Values, Evaluate(cell, xi - step).Values);
                Assert.All(gradients, (gradient, node) => Assert.Equal((ahead[node] - behind[node]) / 2e-6, gradient[axis], 1e-8));
            }
        }
    }

    [Theory]
    [MemberData(nameof(StructuredMeshes.AllTypes), MemberType = typeof(StructuredMeshes))]
    public void Sides_face_outward_and_have_their_nodes_in_the_order_of_their_own_type(CellType type)
    {
        var cell = ReferenceCell.Of(type);
        foreach (var side in cell.Sides)
        {
            var shape = ReferenceCell.Of(side.Type);
            var centre = MappedPoint.At(shape, side.Nodes, cell.Nodes, shape.Centroid);
            var normal = centre.AlongXi.Cross(cell.Dimension == 2 ? Vector3D.Axis(2) : centre.AlongEta);
            Assert.True(cell.DistanceOutside(centre.Position + 0.01 * normal) > 0 && cell.DistanceOutside(centre.Position - 0.01 * normal) < 0);
            Assert.Equal(
                shape.Nodes.Select(xi => MappedPoint.At(ReferenceCell.Of(shape.LinearType), side.Nodes, cell.Nodes, xi).Position),
                side.Nodes.Select(node => cell.Nodes[node]));
        }
    }

    [Theory]
    [MemberData(nameof(StructuredMeshes.AllTypes), MemberType = typeof(StructuredMeshes))]
    public void The_mirrored_order_reverses_the_orientation_and_nothing_else(CellType type)
    {
        var cell = ReferenceCell.Of(type);
        Assert.All(QuadratureRule.For(type, 4).Points, xi => Assert.Equal(-1, MappedPoint.At(cell, cell.Mirrored, cell.Nodes, xi).Determinant, 1e-13));
    }

    [Theory]
    [MemberData(nameof(Types))]
    public void Quadrature_rules_are_positive_interior_and_exact_to_their_degree(CellType type)
    {
        var cell = ReferenceCell.Of(type);
        for (var degree = 0; degree <= QuadratureRule.HighestDegree; degree++)
        {
            var rule = QuadratureRule.For(type, degree);
            Assert.All(rule.Weights, weight => Assert.True(weight > 0));
            Assert.All(rule.Points, point => Assert.True(cell.DistanceOutside(point) < 0));
            int[] Powers(int axis) => [.. Enumerable.Range(0, axis < cell.Dimension ? degree + 1 : 1)];
            foreach (var (i, j, k) in from i in Powers(0) from j in Powers(1) from k in Powers(2) select (i, j, k))
            {
                if (i + j + k <= degree || cell.LinearType is CellType.Quad4 or CellType.Hex8)
                {
                    var sum = rule.Points.Zip(rule.Weights, (p, weight) => weight * Math.Pow(p.X, i) * Math.Pow(p.Y, j) * Math.Pow(p.Z, k)).Sum();
                    var exact = Integral(cell, i, j, k);
                    Assert.Equal(exact, sum, exact == 0 ? 1e-15 : 1e-14 * exact);
                }
            }
        }
    }

    private static double Integral(ReferenceCell cell, int i, int j, int k)
    {
        static double Line(int power) => power % 2 == 0 ? 2.0 / (power + 1) : 0;
        static double Factorial(int n) => n < 2 ? 1 : n * Factorial(n - 1);
        return cell.LinearType switch
        {
            CellType.Tri3 or CellType.Tet4 => Factorial(i) * Factorial(j) * Factorial(k) / Factorial(i + j + k + cell.Dimension),
            CellType.Prism6 => Factorial(i) * Factorial(j) / Factorial(i + j + 2) * Line(k),
            CellType.Pyramid5 => Line(i) * Line(j) * Factorial(k) * Factorial(i + j + 2) / Factorial(i + j + k + 3),
            _ => new[] { i, j, k }.Take(cell.Dimension).Aggregate(1.0, (product, power) => product * Line(power)),
        };
    }

    private static (double[] Values, Vector3D[] Gradients) Evaluate(ReferenceCell cell, Vector3D xi)
    {
        var (values, gradients) = (new double[cell.NodeCount], new Vector3D[cell.NodeCount]);
        cell.Evaluate(xi, values, gradients);
        return (values, gradients);
    }
}
