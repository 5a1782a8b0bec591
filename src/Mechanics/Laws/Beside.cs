namespace Hemivar.Mechanics.Laws;

/// <summary>The numbers at which a law is evaluated for its one-sided limits.</summary>
internal static class Beside
{
    /// <summary>A length that is nothing in any system of units, yet whose fourth power does not underflow.</summary>
    public const double Zero = 1e-60;

    public static double Of(double value, int direction) =>
        value == 0 ? direction * Zero : direction > 0 ? Math.BitIncrement(value) : Math.BitDecrement(value);
}
