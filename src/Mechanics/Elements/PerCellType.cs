using Hemivar.Meshes;

namespace Hemivar.Mechanics.Elements;

/// <summary>
/// One value for each cell type, made on first use. Thread-safe, provided that any two values made for a type are equal.
/// </summary>
internal sealed class PerCellType<T>(Func<CellType, T> make)
    where T : class
{
    private readonly T?[] values = new T?[byte.MaxValue];

    public T this[CellType type] => values[(int)type] ??= make(type);
}
