using Hemivar.Contracts;

namespace Hemivar.Meshes;

/// <summary>The nodal shape functions of every cell type, with their gradients in reference coordinates.</summary>
internal static class ShapeFunctions
{
    public static void Evaluate(ReferenceCell cell, Vector3D xi, Span<double> values, Span<Vector3D> gradients)
    {
        switch (cell.Type)
        {
            case CellType.Tri3 or CellType.Tri6 or CellType.Tet4 or CellType.Tet10:
                Simplex(cell, xi, values, gradients);
                break;
            case CellType.Quad8 or CellType.Hex20:
                Serendipity(cell, xi, values, gradients);
                break;
            case CellType.Prism6:
                Prism(xi, values, gradients);
                break;
            case CellType.Pyramid5:
                Pyramid(cell, xi, values, gradients);
                break;
            default:
                for (var node = 0; node < cell.NodeCount; node++)
                {
                    (values[node], gradients[node]) =
                        Product(cell.Nodes[node], xi, cell.Dimension, quadraticEnds: cell.Order == 2);
                }

                break;
        }
    }

    // Linear: the barycentric coordinates λ. Quadratic: λ (2λ - 1) at a corner, 4 λa λb on an edge.
    private static void Simplex(ReferenceCell cell, Vector3D xi, Span<double> values, Span<Vector3D> gradients)
    {
        (values[0], gradients[0]) = (1, default);
        for (var axis = 0; axis < cell.Dimension; axis++)
        {
            (values[axis + 1], gradients[axis + 1]) = (xi[axis], Vector3D.Axis(axis));
            values[0] -= xi[axis];
            gradients[0] -= Vector3D.Axis(axis);
        }

        for (var node = cell.CornerCount; node < cell.NodeCount; node++)
        {
            var (a, b) = (cell.CornersOfNode[node][0], cell.CornersOfNode[node][1]);
            values[node] = 4 * values[a] * values[b];
            gradients[node] = 4 * (values[a] * gradients[b] + values[b] * gradients[a]);
        }

        for (var corner = 0; corner < cell.CornerCount && cell.Order == 2; corner++)
        {
            gradients[corner] *= 4 * values[corner] - 1;
            values[corner] *= 2 * values[corner] - 1;
        }
    }

    // On an edge: quadratic along it and linear across. At a corner c: the multilinear function times (c · ξ - d + 1).
    private static void Serendipity(ReferenceCell cell, Vector3D xi, Span<double> values, Span<Vector3D> gradients)
    {
        for (var node = 0; node < cell.NodeCount; node++)
        {
            var at = cell.Nodes[node];
            var (value, gradient) = Product(at, xi, cell.Dimension, quadraticEnds: false);
            var factor = at.Dot(xi) - cell.Dimension + 1;
            (values[node], gradients[node]) = node < cell.CornerCount
                ? (value * factor, factor * gradient + value * at)
                : (value, gradient);
        }
    }

    // λ (1 ± ζ) / 2
    private static void Prism(Vector3D xi, Span<double> values, Span<Vector3D> gradients)
    {
        Simplex(ReferenceCell.Of(CellType.Tri3), xi, values, gradients);
        for (var node = 5; node >= 0; node--)
        {
            var (along, slope) = Factor(node < 3 ? -1 : 1, xi.Z, quadraticEnds: false);
            gradients[node] = along * gradients[node % 3] + new Vector3D(0, 0, slope * values[node % 3]);
            values[node] = along * values[node % 3];
        }
    }

    // (1 - ζ)(1 ± a)(1 ± b) / 4 with a = ξ / (1 - ζ) and b = η / (1 - ζ): bilinear on the base, linear on the triangles.
    // At the apex the gradient depends on the direction of approach; the axis is taken.
    private static void Pyramid(ReferenceCell cell, Vector3D xi, Span<double> values, Span<Vector3D> gradients)
    {
        var below = 1 - xi.Z;
        var scale = Math.Abs(below) < 1e-14 ? 0 : 1 / below;
        for (var node = 0; node < 4; node++)
        {
            var at = cell.Nodes[node];
            var (a, b) = (at.X * xi.X * scale, at.Y * xi.Y * scale);
            values[node] = below * (1 + a) * (1 + b) / 4;
            gradients[node] = new Vector3D(at.X * (1 + b), at.Y * (1 + a), a * b - 1) / 4;
        }

        (values[4], gradients[4]) = (xi.Z, Vector3D.Axis(2));
    }

    private static (double Value, Vector3D Gradient) Product(Vector3D node, Vector3D xi, int dimension, bool quadraticEnds)
    {
        var (x, dx) = dimension > 0 ? Factor(node.X, xi.X, quadraticEnds) : (1, 0);
        var (y, dy) = dimension > 1 ? Factor(node.Y, xi.Y, quadraticEnds) : (1, 0);
        var (z, dz) = dimension > 2 ? Factor(node.Z, xi.Z, quadraticEnds) : (1, 0);
        return (x * y * z, new Vector3D(dx * y * z, x * dy * z, x * y * dz));
    }

    // The Lagrange polynomial on [-1, 1] of the node at -1, 0 or 1.
    private static (double Value, double Slope) Factor(double node, double s, bool quadraticEnds) =>
        node == 0 ? (1 - s * s, -2 * s) : quadraticEnds ? (s * (s + node) / 2, s + node / 2) : ((1 + node * s) / 2, node / 2);
}
