using System.Runtime.CompilerServices;

namespace Hemivar.Numerics.Multigrid;

/// <summary>One sparse row of blocks while its terms are added up, in any order of columns. Each thread has its own.</summary>
internal sealed class RowSum(int columnCount)
{
    private const int FirstCapacity = 64;

    /// <summary>For each column, one more than its place in the row, or zero.</summary>
    private readonly int[] places = new int[columnCount];

    private int[] columns = new int[FirstCapacity];
    private Block[] blocks = new Block[FirstCapacity];

    public int Count { get; private set; }

    /// <summary>The columns that have a block, in the order of their first terms.</summary>
    public ReadOnlySpan<int> Columns => columns.AsSpan(0, Count);

    /// <summary>The blocks, in the order of <see cref="Columns"/>.</summary>
    public ReadOnlySpan<Block> Blocks => blocks.AsSpan(0, Count);

    /// <summary>The block of a column, which starts as zero. The reference holds until another column is asked for.</summary>
    public ref Block this[int column]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            int place = places[column];
            if (place == 0)
            {
                if (Count == columns.Length)
                {
                    Grow();
                }

                columns[Count] = column;
                blocks[Count] = default;
                place = places[column] = ++Count;
            }

            return ref blocks[place - 1];
        }
    }

    /// <summary>Takes the block of a column out of the row. The last block moves to its place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Block Remove(int column)
    {
        int place = places[column] - 1;
        Block removed = blocks[place];
        Count--;
        (columns[place], blocks[place]) = (columns[Count], blocks[Count]);
        (places[columns[Count]], places[column]) = (place + 1, 0);
        return removed;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Clear()
    {
        foreach (int column in Columns)
        {
            places[column] = 0;
        }

        Count = 0;
    }

    private void Grow()
    {
        Array.Resize(ref columns, 2 * Count);
        Array.Resize(ref blocks, 2 * Count);
    }
}
