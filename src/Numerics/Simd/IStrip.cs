using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Hemivar.Numerics.Simd;

/// <summary>
/// Arithmetic on one column of a strip: <see cref="Lanes"/> consecutive rows, held in a <typeparamref name="T"/>.
/// </summary>
internal interface IStrip<T>
    where T : unmanaged
{
    static abstract int Lanes { get; }

    static abstract T Broadcast(double value);

    /// <summary>sum + a · b, fused where the processor can.</summary>
    static abstract T MultiplyAdd(T a, T b, T sum);

    static abstract T Multiply(T a, T b);

    static abstract T Subtract(T a, T b);

    static abstract T And(T a, T mask);

    /// <summary>Zeroes the lanes whose magnitude is below <paramref name="limit"/>.</summary>
    static abstract T Flush(T a, T limit);
}

internal readonly struct Strip512 : IStrip<Vector512<double>>
{
    public static int Lanes => 8;

    public static Vector512<double> Broadcast(double value) => Vector512.Create(value);

    public static Vector512<double> MultiplyAdd(Vector512<double> a, Vector512<double> b, Vector512<double> sum) =>
        Vector512.MultiplyAddEstimate(a, b, sum);

    public static Vector512<double> Multiply(Vector512<double> a, Vector512<double> b) => a * b;

    public static Vector512<double> Subtract(Vector512<double> a, Vector512<double> b) => a - b;

    public static Vector512<double> And(Vector512<double> a, Vector512<double> mask) => a & mask;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> Flush(Vector512<double> a, Vector512<double> limit) =>
        Vector512.AndNot(a, Vector512.LessThan(Vector512.Abs(a), limit));
}

internal readonly struct Strip256 : IStrip<Vector256<double>>
{
    public static int Lanes => 4;

    public static Vector256<double> Broadcast(double value) => Vector256.Create(value);

    public static Vector256<double> MultiplyAdd(Vector256<double> a, Vector256<double> b, Vector256<double> sum) =>
        Vector256.MultiplyAddEstimate(a, b, sum);

    public static Vector256<double> Multiply(Vector256<double> a, Vector256<double> b) => a * b;

    public static Vector256<double> Subtract(Vector256<double> a, Vector256<double> b) => a - b;

    public static Vector256<double> And(Vector256<double> a, Vector256<double> mask) => a & mask;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<double> Flush(Vector256<double> a, Vector256<double> limit) =>
        Vector256.AndNot(a, Vector256.LessThan(Vector256.Abs(a), limit));
}

/// <summary>Four rows in two 128-bit registers.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly struct Strip128(Vector128<double> low, Vector128<double> high) : IStrip<Strip128>
{
    private readonly Vector128<double> low = low, high = high;

    public static int Lanes => 4;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Strip128 Broadcast(double value)
    {
        var both = Vector128.Create(value);
        return new(both, both);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Strip128 MultiplyAdd(Strip128 a, Strip128 b, Strip128 sum) =>
        new(Vector128.MultiplyAddEstimate(a.low, b.low, sum.low), Vector128.MultiplyAddEstimate(a.high, b.high, sum.high));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Strip128 Multiply(Strip128 a, Strip128 b) => new(a.low * b.low, a.high * b.high);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Strip128 Subtract(Strip128 a, Strip128 b) => new(a.low - b.low, a.high - b.high);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Strip128 And(Strip128 a, Strip128 mask) => new(a.low & mask.low, a.high & mask.high);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Strip128 Flush(Strip128 a, Strip128 limit) => new(
        Vector128.AndNot(a.low, Vector128.LessThan(Vector128.Abs(a.low), limit.low)),
        Vector128.AndNot(a.high, Vector128.LessThan(Vector128.Abs(a.high), limit.high)));
}
