using Hemivar.Contracts;

namespace Hemivar.Meshes;

/// <summary>
/// The image x(ξ) of a reference point, with the columns of the Jacobian ∂x/∂ξ. In 2D the third column is the z axis.
/// </summary>
public readonly record struct MappedPoint(Vector3D Position, Vector3D AlongXi, Vector3D AlongEta, Vector3D AlongZeta)
{
    public double Determinant => AlongXi.Cross(AlongEta).Dot(AlongZeta);

    /// <summary>Maps ξ into the cell of the given shape whose nodes are at the given indices of the coordinates.</summary>
    public static MappedPoint At(ReferenceCell shape, ReadOnlySpan<int> nodes, ReadOnlySpan<Vector3D> coordinates, Vector3D xi)
    {
        Span<double> values = stackalloc double[shape.NodeCount];
        Span<Vector3D> gradients = stackalloc Vector3D[shape.NodeCount];
        shape.Evaluate(xi, values, gradients);

        // Offsets from the first node keep the digits of a small cell far from the origin.
        var origin = coordinates[nodes[0]];
        Vector3D offset = default, alongXi = default, alongEta = default, alongZeta = default;
        for (var node = 1; node < values.Length; node++)
        {
            var relative = coordinates[nodes[node]] - origin;
            offset += values[node] * relative;
            alongXi += gradients[node].X * relative;
            alongEta += gradients[node].Y * relative;
            alongZeta += gradients[node].Z * relative;
        }

        return new MappedPoint(origin + offset, alongXi, alongEta, shape.Dimension == 2 ? Vector3D.Axis(2) : alongZeta);
    }

    /// <summary>The step in ξ that moves the position by the given offset, to first order.</summary>
    public Vector3D StepFor(Vector3D offset) =>
        new Vector3D(
            AlongEta.Cross(AlongZeta).Dot(offset),
            AlongZeta.Cross(AlongXi).Dot(offset),
            AlongXi.Cross(AlongEta).Dot(offset)) / Determinant;
}
