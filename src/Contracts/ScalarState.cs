namespace Hemivar.Contracts;

/// <summary>The key to a number that a law remembers. The host sets it on a property marked <see cref="StateAttribute"/>.</summary>
/// <param name="Offset">Where the number lies among those of one point.</param>
public readonly record struct ScalarState(int Offset)
{
    /// <summary>The state of one row, if it is declared with <see cref="StateAttribute.Per"/>.</summary>
    public ScalarState this[int row] => new(Offset + row);
}
