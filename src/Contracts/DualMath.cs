namespace Hemivar.Contracts;

/// <summary>The elementary functions of <see cref="Dual"/> numbers. At a kink they give the slope of one side.</summary>
public static class DualMath
{
    /// <summary>The absolute value.</summary>
    public static Dual Abs(Dual x) => x.Value < 0 ? -x : x;

    /// <summary>-1, 0 or 1.</summary>
    public static Dual Sign(Dual x) => double.IsNaN(x.Value) ? double.NaN : Math.Sign(x.Value);

    /// <summary>The larger of two numbers; NaN if either is.</summary>
    public static Dual Max(Dual a, Dual b) => a.Value >= b.Value || double.IsNaN(a.Value) ? a : b;

    /// <summary>The smaller of two numbers; NaN if either is.</summary>
    public static Dual Min(Dual a, Dual b) => a.Value <= b.Value || double.IsNaN(a.Value) ? a : b;

    /// <summary>The positive part, x₊ = max(x, 0).</summary>
    public static Dual PositivePart(Dual x) => Max(x, 0);

    /// <summary>The square root.</summary>
    public static Dual Sqrt(Dual x)
    {
        var root = Math.Sqrt(x.Value);
        return x.Chain(root, 0.5 / root, -0.25 / (root * x.Value));
    }

    /// <summary>The exponential.</summary>
    public static Dual Exp(Dual x)
    {
        var power = Math.Exp(x.Value);
        return x.Chain(power, power, power);
    }

    /// <summary>The natural logarithm.</summary>
    public static Dual Log(Dual x) => x.Chain(Math.Log(x.Value), 1 / x.Value, -1 / (x.Value * x.Value));

    /// <summary>The power x^exponent.</summary>
    public static Dual Pow(Dual x, Dual exponent)
    {
        var (value, n) = (x.Value, exponent.Value);
        var power = n == 1 ? value : n == 2 ? value * value : Math.Pow(value, n);
        if ((exponent.Slope != 0 || exponent.Curvature != 0) && value != 0)
        {
            // x^n = exp(n log x)
            return (exponent * Log(x)).Chain(power, power, power);
        }

        if (n == 0 || (x.Slope == 0 && x.Curvature == 0))
        {
            return power;
        }

        return n switch
        {
            1 => x,
            2 => x * x,
            _ => x.Chain(power, n * Math.Pow(value, n - 1), n * (n - 1) * Math.Pow(value, n - 2)),
        };
    }

    /// <summary>The sine.</summary>
    public static Dual Sin(Dual x)
    {
        var (sine, cosine) = Math.SinCos(x.Value);
        return x.Chain(sine, cosine, -sine);
    }

    /// <summary>The cosine.</summary>
    public static Dual Cos(Dual x)
    {
        var (sine, cosine) = Math.SinCos(x.Value);
        return x.Chain(cosine, -sine, -cosine);
    }

    /// <summary>The tangent.</summary>
    public static Dual Tan(Dual x)
    {
        var tangent = Math.Tan(x.Value);
        var slope = 1 + tangent * tangent;
        return x.Chain(tangent, slope, 2 * tangent * slope);
    }

    /// <summary>The hyperbolic tangent.</summary>
    public static Dual Tanh(Dual x)
    {
        var tangent = Math.Tanh(x.Value);
        var slope = 1 - tangent * tangent;
        return x.Chain(tangent, slope, -2 * tangent * slope);
    }

    /// <summary>The inverse tangent.</summary>
    public static Dual Atan(Dual x)
    {
        var slope = 1 / (1 + x.Value * x.Value);
        return x.Chain(Math.Atan(x.Value), slope, -2 * x.Value * slope * slope);
    }

    /// <summary>The angle of the point (x, y), between -π and π.</summary>
    public static Dual Atan2(Dual y, Dual x)
    {
        var angle = Math.Atan2(y.Value, x.Value);
        if (x.Value == 0 && y.Value == 0)
        {
            return angle;
        }

        // The angle differs by a constant from atan(y/x), and from -atan(x/y).
        var branch = Math.Abs(x.Value) >= Math.Abs(y.Value) ? Atan(y / x) : -Atan(x / y);
        return new(angle, branch.Slope, branch.Curvature);
    }
}
