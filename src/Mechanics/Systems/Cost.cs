using Hemivar.Numerics.Cholesky;

namespace Hemivar.Mechanics.Systems;

/// <summary>
/// Estimates of work, in floating-point operations at full speed. Only their ratios matter. They are fixed numbers, not
/// timings, so that a problem takes the same path on every machine.
/// </summary>
internal static class Cost
{
    /// <summary>Reading a byte from memory takes about as long as this many operations.</summary>
    private const double PerByte = 6;

    public static double OfDenseFactor(double size) => size * size * size / 3 + 2 * OfDenseSolve(size);

    /// <summary>Two sweeps over a triangle of eight-byte numbers.</summary>
    public static double OfDenseSolve(double size) => PerByte * 8 * size * size + 1;

    /// <summary>Small fronts and their assembly are bound by memory, not by arithmetic.</summary>
    public static double OfSparseFactor(SymbolicFactor symbolic) => symbolic.Flops + 6 * OfSparseSolve(symbolic);

    public static double OfSparseSolve(SymbolicFactor symbolic) => PerByte * 2 * symbolic.FactorBytes + 1;
}
