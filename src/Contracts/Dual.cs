using System.Globalization;
using System.Runtime.CompilerServices;

namespace Hemivar.Contracts;

/// <summary>
/// A number that carries its first two derivatives along one direction. Write a formula with it as with
/// <see cref="double"/>, and the host gets exact slopes. Comparisons look at the value alone.
/// </summary>
/// <param name="value">The number itself.</param>
/// <param name="slope">Its first derivative.</param>
/// <param name="curvature">Its second derivative.</param>
public readonly struct Dual(double value, double slope = 0, double curvature = 0) : IEquatable<Dual>
{
    /// <summary>The number itself. A formula that goes through this loses its slope.</summary>
    public double Value { get; } = value;

    /// <summary>The first derivative.</summary>
    public double Slope { get; } = slope;

    /// <summary>The second derivative.</summary>
    public double Curvature { get; } = curvature;

    /// <summary>The independent variable at a value: its slope is one.</summary>
    public static Dual Variable(double value) => new(value, 1);

    /// <summary>A constant.</summary>
    public static implicit operator Dual(double value) => new(value);

    /// <summary>The opposite.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Dual operator -(Dual a) => new(-a.Value, -a.Slope, -a.Curvature);

    /// <summary>The sum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Dual operator +(Dual a, Dual b) => new(a.Value + b.Value, a.Slope + b.Slope, a.Curvature + b.Curvature);

    /// <summary>The difference.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Dual operator -(Dual a, Dual b) => new(a.Value - b.Value, a.Slope - b.Slope, a.Curvature - b.Curvature);

    /// <summary>The product: (ab)' = a'b + ab', (ab)'' = a''b + 2a'b' + ab''.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Dual operator *(Dual a, Dual b) => new(
        a.Value * b.Value,
        a.Slope * b.Value + a.Value * b.Slope,
        a.Curvature * b.Value + 2 * a.Slope * b.Slope + a.Value * b.Curvature);

    /// <summary>The product with a constant.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Dual operator *(double a, Dual b) => new(a * b.Value, a * b.Slope, a * b.Curvature);

    /// <summary>The product with a constant.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Dual operator *(Dual a, double b) => b * a;

    /// <summary>The quotient q = a/b: q' = (a' - qb')/b, q'' = (a'' - 2q'b' - qb'')/b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Dual operator /(Dual a, Dual b)
    {
        var quotient = a.Value / b.Value;
        var slope = (a.Slope - quotient * b.Slope) / b.Value;
        return new(quotient, slope, (a.Curvature - 2 * slope * b.Slope - quotient * b.Curvature) / b.Value);
    }

    /// <summary>The quotient by a constant.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Dual operator /(Dual a, double b) => new(a.Value / b, a.Slope / b, a.Curvature / b);

    /// <summary>Compares the values.</summary>
    public static bool operator <(Dual a, Dual b) => a.Value < b.Value;

    /// <summary>Compares the values.</summary>
    public static bool operator >(Dual a, Dual b) => a.Value > b.Value;

    /// <summary>Compares the values.</summary>
    public static bool operator <=(Dual a, Dual b) => a.Value <= b.Value;

    /// <summary>Compares the values.</summary>
    public static bool operator >=(Dual a, Dual b) => a.Value >= b.Value;

    /// <summary>Compares the values.</summary>
    public static bool operator ==(Dual a, Dual b) => a.Value == b.Value;

    /// <summary>Compares the values.</summary>
    public static bool operator !=(Dual a, Dual b) => a.Value != b.Value;

    /// <summary>
    /// Applies a function f of which the value and two derivatives at <see cref="Value"/> are known, such as one from
    /// another library: f(x)' = f'x', f(x)'' = f''x'² + f'x''. A constant stays a constant even where f' is infinite.
    /// </summary>
    /// <param name="result">f at the value.</param>
    /// <param name="first">f' at the value.</param>
    /// <param name="second">f'' at the value.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Dual Chain(double result, double first, double second) => new(
        result,
        Slope == 0 ? 0 : first * Slope,
        (Slope == 0 ? 0 : second * Slope * Slope) + (Curvature == 0 ? 0 : first * Curvature));

    /// <summary>Compares the values.</summary>
    public bool Equals(Dual other) => Value.Equals(other.Value);

    /// <inheritdoc/>
    public override bool Equals(object? obj) => obj is Dual other && Equals(other);

    /// <inheritdoc/>
    public override int GetHashCode() => Value.GetHashCode();

    /// <summary>The value.</summary>
    public override string ToString() => Value.ToString(CultureInfo.InvariantCulture);
}
