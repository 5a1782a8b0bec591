using System.Runtime.CompilerServices;
using Hemivar.Contracts;

namespace Hemivar.Mechanics.Elements;

/// <summary>A strain or a stress in plain numbers. Shear strains are tensor components: half the engineering ones.</summary>
internal readonly record struct Tensor(double XX, double YY, double ZZ, double XY, double YZ, double XZ)
{
    public const int Components = 6;

    /// <summary>(3/2 s : s)^½, with s the deviatoric part.</summary>
    public double VonMises =>
        Math.Sqrt(
            ((XX - YY) * (XX - YY) + (YY - ZZ) * (YY - ZZ) + (ZZ - XX) * (ZZ - XX)) / 2 + 3 * (XY * XY + YZ * YZ + XZ * XZ));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Tensor operator +(in Tensor a, in Tensor b) =>
        new(a.XX + b.XX, a.YY + b.YY, a.ZZ + b.ZZ, a.XY + b.XY, a.YZ + b.YZ, a.XZ + b.XZ);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Tensor operator -(in Tensor a, in Tensor b) =>
        new(a.XX - b.XX, a.YY - b.YY, a.ZZ - b.ZZ, a.XY - b.XY, a.YZ - b.YZ, a.XZ - b.XZ);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Tensor operator *(double factor, in Tensor a) =>
        new(factor * a.XX, factor * a.YY, factor * a.ZZ, factor * a.XY, factor * a.YZ, factor * a.XZ);

    /// <summary>The tensor whose one nonzero component, in the order XX, YY, ZZ, XY, YZ, XZ, is one.</summary>
    public static Tensor Unit(int component) => new(
        component == 0 ? 1 : 0, component == 1 ? 1 : 0, component == 2 ? 1 : 0,
        component == 3 ? 1 : 0, component == 4 ? 1 : 0, component == 5 ? 1 : 0);

    /// <summary>Reads six numbers in the order of <see cref="Unit"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Tensor From(ReadOnlySpan<double> values) =>
        new(values[0], values[1], values[2], values[3], values[4], values[5]);

    /// <summary>The double contraction a : b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Dot(in Tensor other) =>
        XX * other.XX + YY * other.YY + ZZ * other.ZZ + 2 * (XY * other.XY + YZ * other.YZ + XZ * other.XZ);

    /// <summary>The same tensor, carrying its derivative along a direction.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public SymmetricTensor Along(in Tensor direction) => new(
        new(XX, direction.XX), new(YY, direction.YY), new(ZZ, direction.ZZ),
        new(XY, direction.XY), new(YZ, direction.YZ), new(XZ, direction.XZ));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void CopyTo(Span<double> values) => (values[0], values[1], values[2], values[3], values[4], values[5]) = this;

    public override string ToString() =>
        FormattableString.Invariant($"(xx {XX:G6}, yy {YY:G6}, zz {ZZ:G6}, xy {XY:G6}, yz {YZ:G6}, xz {XZ:G6})");
}
