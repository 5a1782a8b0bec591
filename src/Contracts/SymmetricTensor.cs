using System.Runtime.CompilerServices;

namespace Hemivar.Contracts;

/// <summary>
/// A strain or a stress in three dimensions. Tension is positive, and shear strains are tensor components:
/// half the engineering ones.
/// </summary>
/// <param name="XX">The xx component.</param>
/// <param name="YY">The yy component.</param>
/// <param name="ZZ">The zz component; the hoop component in an axisymmetric model.</param>
/// <param name="XY">The xy component.</param>
/// <param name="YZ">The yz component.</param>
/// <param name="XZ">The xz component.</param>
public readonly record struct SymmetricTensor(Dual XX, Dual YY, Dual ZZ, Dual XY, Dual YZ, Dual XZ)
{
    /// <summary>The unit tensor I.</summary>
    public static SymmetricTensor Identity => new(1, 1, 1, 0, 0, 0);

    /// <summary>The trace, tr a.</summary>
    public Dual Trace => XX + YY + ZZ;

    /// <summary>The norm (a : a)^½.</summary>
    public Dual Norm => DualMath.Sqrt(Dot(this));

    /// <summary>Component 0 to 5, in the order XX, YY, ZZ, XY, YZ, XZ.</summary>
    public Dual this[int component] => component switch
    {
        0 => XX,
        1 => YY,
        2 => ZZ,
        3 => XY,
        4 => YZ,
        5 => XZ,
        _ => throw new ArgumentOutOfRangeException(nameof(component)),
    };

    /// <summary>The sum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static SymmetricTensor operator +(SymmetricTensor a, SymmetricTensor b) =>
        new(a.XX + b.XX, a.YY + b.YY, a.ZZ + b.ZZ, a.XY + b.XY, a.YZ + b.YZ, a.XZ + b.XZ);

    /// <summary>The difference.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static SymmetricTensor operator -(SymmetricTensor a, SymmetricTensor b) =>
        new(a.XX - b.XX, a.YY - b.YY, a.ZZ - b.ZZ, a.XY - b.XY, a.YZ - b.YZ, a.XZ - b.XZ);

    /// <summary>The scaled tensor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static SymmetricTensor operator *(Dual factor, SymmetricTensor a) =>
        new(factor * a.XX, factor * a.YY, factor * a.ZZ, factor * a.XY, factor * a.YZ, factor * a.XZ);

    /// <summary>The scaled tensor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static SymmetricTensor operator *(SymmetricTensor a, Dual factor) => factor * a;

    /// <summary>The deviatoric part, a - (tr a / 3) I.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public SymmetricTensor Deviator()
    {
        var mean = Trace / 3;
        return new(XX - mean, YY - mean, ZZ - mean, XY, YZ, XZ);
    }

    /// <summary>The double contraction a : b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Dual Dot(SymmetricTensor other) =>
        XX * other.XX + YY * other.YY + ZZ * other.ZZ + 2 * (XY * other.XY + YZ * other.YZ + XZ * other.XZ);

    /// <summary>The scalar u · a v; with unit vectors, the component of the tensor in those directions.</summary>
    public Dual Between(Vector3D u, Vector3D v) =>
        XX * (u.X * v.X) + YY * (u.Y * v.Y) + ZZ * (u.Z * v.Z)
        + XY * (u.X * v.Y + u.Y * v.X) + YZ * (u.Y * v.Z + u.Z * v.Y) + XZ * (u.X * v.Z + u.Z * v.X);

    /// <summary>The symmetrised outer product (u ⊗ v + v ⊗ u) / 2.</summary>
    public static SymmetricTensor Outer(Vector3D u, Vector3D v) => new(
        u.X * v.X, u.Y * v.Y, u.Z * v.Z, (u.X * v.Y + u.Y * v.X) / 2, (u.Y * v.Z + u.Z * v.Y) / 2, (u.X * v.Z + u.Z * v.X) / 2);
}
