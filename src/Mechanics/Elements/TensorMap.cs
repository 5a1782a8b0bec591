using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Hemivar.Mechanics.Elements;

/// <summary>A linear map of tensors, such as ∂σ/∂ε. Entry i is the image of <see cref="Tensor.Unit"/> i.</summary>
[InlineArray(Tensor.Components)]
internal struct TensorMap
{
    /// <summary>An asymmetry below this share of the entries' size is rounding.</summary>
    private const double Rounding = 1e-13;

    private Tensor first;

    // Every point of every pass over the cells comes here, so the six components go as three pairs.
    public readonly Tensor Apply(in Tensor a)
    {
        var pairs = MemoryMarshal.Cast<Tensor, Vector128<double>>(this);
        var (first, second, third) = (Pair(pairs, a), Pair(pairs[1..], a), Pair(pairs[2..], a));
        return new(first[0], first[1], second[0], second[1], third[0], third[1]);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static Vector128<double> Pair(ReadOnlySpan<Vector128<double>> row, in Tensor a) =>
            a.XX * row[0] + a.YY * row[3] + a.ZZ * row[6] + a.XY * row[9] + a.YZ * row[12] + a.XZ * row[15];
    }

    /// <summary>Whether a : C b = b : C a, up to rounding.</summary>
    public readonly bool IsSymmetric()
    {
        // In a : C b the shear components count twice.
        var entries = MemoryMarshal.Cast<Tensor, double>(this);
        double size = 0, asymmetry = 0;
        for (var i = 0; i < Tensor.Components; i++)
        {
            size += Math.Abs(entries[i * Tensor.Components + i]);
            for (var j = 0; j < i; j++)
            {
                asymmetry += Math.Abs(
                    (j < 3 ? 1 : 2) * entries[i * Tensor.Components + j] - (i < 3 ? 1 : 2) * entries[j * Tensor.Components + i]);
            }
        }

        return asymmetry <= Rounding * size;
    }
}
