using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;

namespace Hemivar.Numerics.Simd;

/// <summary>
/// The dense arithmetic on panels, for one vector width. Every entry is summed in an order that does not depend on
/// the range of rows asked for, so the way rows are shared between threads never changes a result.
/// </summary>
internal abstract unsafe class Kernels
{
    public const int MostLanes = 8;

    /// <summary>The widest kernels that the runtime accelerates.</summary>
    public static Kernels Widest { get; } = Create(
        Vector512.IsHardwareAccelerated ? 512 : Vector256.IsHardwareAccelerated ? 256 : 128,
        tallTiles: Vector256.IsHardwareAccelerated || AdvSimd.Arm64.IsSupported);

    /// <summary>The number of rows in a strip.</summary>
    public abstract int Lanes { get; }

    /// <summary>Tall tiles are three strips high. At 128 bits they need 32 registers, which Arm has and x86 has not.</summary>
    public static Kernels Create(int bits, bool tallTiles) => bits switch
    {
        512 => new StripKernels<Strip512, Vector512<double>>(tallTiles),
        256 => new StripKernels<Strip256, Vector256<double>>(tallTiles),
        128 => new StripKernels<Strip128, Strip128>(tallTiles),
        _ => throw new ArgumentOutOfRangeException(nameof(bits)),
    };

    /// <summary>
    /// target -= source[rows] · source[columns]ᵀ, on and below the diagonal. Both ranges count rows of the source;
    /// <paramref name="places"/> gives the target's row for each row of the matrix.
    /// </summary>
    public abstract void Update(in Panel target, in Panel source, RowRange rows, RowRange columns, int* places);

    /// <summary>
    /// Factors the strips that hold the diagonal block, and leaves the reciprocals of L's diagonal on the diagonal.
    /// Returns the first column whose pivot is not above its entry of <paramref name="leastPivots"/>, or -1.
    /// </summary>
    public abstract int FactorDiagonal(in Panel panel, double* leastPivots);

    /// <summary>
    /// panel[rows] ← panel[rows] · L⁻ᵀ, with L the factored diagonal block. The rows start on a strip below it.
    /// </summary>
    public abstract void DivideRows(in Panel panel, RowRange rows);

    /// <summary>y[rows] = panel[rows, ..columns] · x, in whole strips.</summary>
    public abstract void Multiply(in Panel panel, RowRange rows, int columns, double* x, double* y);

    /// <summary>
    /// Adds panel[rows, ..columns]ᵀ · x[rows] to <paramref name="sums"/>, which holds one partial sum per lane for each column.
    /// </summary>
    public abstract void MultiplyTransposed(in Panel panel, RowRange rows, int columns, double* x, double* sums);
}
