using System.Runtime.CompilerServices;
using Hemivar.Numerics.Simd;

namespace Hemivar.Numerics.Panels;

/// <summary>
/// The sums that <see cref="Kernels.MultiplyTransposed"/> adds to: one for each lane of each column of a panel.
/// </summary>
internal static unsafe class LaneSums
{
    /// <summary>The numbers to reserve for any panel.</summary>
    public const int Space = (PanelLayout.MostWidth + 1) * Kernels.MostLanes;

    public static double* Cleared(double* space, in Panel panel)
    {
        double* sums = (double*)(((nint)space + 63) & ~63);
        new Span<double>(sums, panel.Width * panel.Lanes).Clear();
        return sums;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Total(double* sums, int column, int lanes)
    {
        double* lane = sums + column * lanes;
        double total = (lane[0] + lane[1]) + (lane[2] + lane[3]);
        return lanes == 4 ? total : total + ((lane[4] + lane[5]) + (lane[6] + lane[7]));
    }
}
