using System.Runtime.CompilerServices;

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
        var size = 0.0;
        var asymmetry = 0.0;
        for (var i = 0; i < Tensor.Components; i++)
        {
            size = Math.Max(size, Math.Abs(this[i].Dot(Tensor.Unit(i))));
            for (var j = 0; j < i; j++)
            {
                asymmetry = Math.Max(asymmetry, Math.Abs(this[i].Dot(Tensor.Unit(j)) - this[j].Dot(Tensor.Unit(i))));
            }
        }

        return asymmetry <= 1e-13 * size;
    }
}
