namespace Hemivar.Contracts;

/// <summary>A closed interval of numbers, whose ends may be infinite.</summary>
/// <param name="Lower">The least number in it.</param>
/// <param name="Upper">The greatest number in it.</param>
public readonly record struct Interval(double Lower, double Upper)
{
    /// <summary>All numbers up to a bound.</summary>
    public static Interval AtMost(double upper) => new(double.NegativeInfinity, upper);

    /// <summary>All numbers from a bound on.</summary>
    public static Interval AtLeast(double lower) => new(lower, double.PositiveInfinity);

    /// <summary>How far a number lies outside the interval; zero inside.</summary>
    public double DistanceTo(double value) => Math.Max(0, Math.Max(Lower - value, value - Upper));
}
