namespace Hemivar.Contracts;

/// <summary>The key to a tensor that a material remembers. The host sets it on a property marked <see cref="StateAttribute"/>.</summary>
/// <param name="Offset">Where its components, in the order XX, YY, ZZ, XY, YZ, XZ, begin among the numbers of one point.</param>
public readonly record struct TensorState(int Offset)
{
    /// <summary>How many numbers a tensor takes.</summary>
    public const int Size = 6;

    /// <summary>The state of one row, if it is declared with <see cref="StateAttribute.Per"/>.</summary>
    public TensorState this[int row] => new(Offset + Size * row);
}
