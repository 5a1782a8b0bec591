using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Hemivar.Mechanics.Elements;

/// <summary>A linear map of tensors, such as ∂σ/∂ε. Entry i is the image of <see cref="Tensor.Unit"/> i.</summary>
[InlineArray(Tensor.Components)]
internal struct TensorMap
{
    private Tensor first;

    public readonly Tensor Apply(in Tensor a) =>
        a.XX * this[0] + a.YY * this[1] + a.ZZ * this[2] + a.XY * this[3] + a.YZ * this[4] + a.XZ * this[5];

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

        return asymmetry <= 1e-13 * size;
    }
}
