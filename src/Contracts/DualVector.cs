namespace Hemivar.Contracts;

/// <summary>A vector in global axes whose components carry derivatives.</summary>
/// <param name="X">The first component.</param>
/// <param name="Y">The second component.</param>
/// <param name="Z">The third component; zero in a plane model.</param>
public readonly record struct DualVector(Dual X, Dual Y, Dual Z)
{
    /// <summary>The Euclidean length.</summary>
    public Dual Length => DualMath.Sqrt(LengthSquared);

    /// <summary>The square of the length. Unlike the length, it is smooth at zero.</summary>
    public Dual LengthSquared => X * X + Y * Y + Z * Z;

    /// <summary>The vector at a point on a line, with derivatives taken along that line.</summary>
    public static DualVector Along(Vector3D point, Vector3D direction) =>
        new(new(point.X, direction.X), new(point.Y, direction.Y), new(point.Z, direction.Z));

    /// <summary>The scalar product with a fixed vector.</summary>
    public Dual Dot(Vector3D other) => X * other.X + Y * other.Y + Z * other.Z;
}
