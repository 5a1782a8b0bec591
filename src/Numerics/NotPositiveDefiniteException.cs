namespace Hemivar.Numerics;

/// <summary>A Cholesky factorisation met a pivot that is negative, not a number, or lost in rounding.</summary>
public sealed class NotPositiveDefiniteException(int unknown)
    : Exception($"The matrix is not positive definite: the pivot of unknown {unknown} vanishes or is negative.")
{
    /// <summary>The unknown of the failed pivot, in the matrix's own numbering.</summary>
    public int Unknown { get; } = unknown;
}
