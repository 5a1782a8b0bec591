namespace Hemivar.Contracts;

/// <summary>
/// The key to a number that a law remembers. The host sets it on a property marked <see cref="StateAttribute"/>.
/// </summary>
/// <param name="Offset">Where the number lies among those of one point.</param>
public readonly record struct ScalarState(int Offset)
{
    /// <summary>
    /// In a contact law, the value at the end of the step. It is NaN in <see cref="Law.Prepare"/>, and in a material, which
    /// computes its new states itself.
    /// </summary>
    public double Value
    {
        get => HasValue ? field : double.NaN;
        init => (field, HasValue) = (value, true);
    }

    private bool HasValue { get; init; }

    /// <summary>The state of one row, if it is declared with <see cref="StateAttribute.Per"/>.</summary>
    public ScalarState this[int row] => new(Offset + row);
}
