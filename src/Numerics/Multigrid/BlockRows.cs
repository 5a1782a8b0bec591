using System.Runtime.CompilerServices;

namespace Hemivar.Numerics.Multigrid;

/// <summary>
/// A sparse matrix of 3 × 3 blocks, in compressed rows with ascending columns. Blocks of doubles are stored by rows, as in a
/// <see cref="BlockSparseMatrix"/>. Blocks of floats are stored by columns, which suits the kernels of the cycle.
/// </summary>
internal sealed unsafe class BlockRows<T>(int[] starts, int[] columns, T[] values, int columnCount)
    where T : unmanaged
{
    private const int Parts = 256;
    private const int LeastRowsPerPart = 16;

    /// <summary>Room for the blocks of rows that start as given. One more number follows, since a column is read as four.</summary>
    public BlockRows(int[] starts, int columnCount)
        : this(starts, HugePages.Uninitialized<int>(starts[^1]), HugePages.Uninitialized<T>(checked(Block.Area * starts[^1] + 1)), columnCount) =>
        Values[^1] = default;

    public int[] Starts { get; } = starts;

    public int[] Columns { get; } = columns;

    public T[] Values { get; } = values;

    public int RowCount => Starts.Length - 1;

    public int ColumnCount { get; } = columnCount;

    public int BlockCount => Starts[^1];

    public Block this[int entry]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            fixed (T* block = &Values[Block.Area * entry])
            {
                return typeof(T) == typeof(float) ? Block.Load((float*)block) : Block.Load((double*)block);
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        set
        {
            fixed (T* block = &Values[Block.Area * entry])
            {
                if (typeof(T) == typeof(float))
                {
                    value.Store((float*)block);
                }
                else
                {
                    value.Store((double*)block);
                }
            }
        }
    }

    /// <summary>Builds a matrix on all threads. <c>fill(row, sum, worker)</c> adds the blocks of a row to an empty sum.</summary>
    public static BlockRows<T> Build(int rowCount, int columnCount, Action<int, RowSum, int> fill)
    {
        int grain = Math.Max(rowCount / Parts, LeastRowsPerPart);
        int[] starts = new int[rowCount + 1];
        var (sums, buffers) = (new RowSum[Workers.Count], new Buffer[Workers.Count]);
        var parts = new (int[] Columns, T[] Values)[(rowCount + grain - 1) / grain];
        Workers.ForRanges(rowCount, grain, (from, to, worker) =>
        {
            var (sum, buffer) = (sums[worker] ??= new(columnCount), buffers[worker] ??= new());
            for (int row = from; row < to; row++)
            {
                fill(row, sum, worker);
                starts[row + 1] = sum.Count;
                buffer.Take(sum);
            }

            parts[from / grain] = buffer.Drain();
        });

        Indices.Accumulate(starts);
        var matrix = new BlockRows<T>(starts, columnCount);
        Workers.For(parts.Length, (part, _) =>
        {
            parts[part].Columns.CopyTo(matrix.Columns, starts[part * grain]);
            parts[part].Values.CopyTo(matrix.Values, Block.Area * starts[part * grain]);
        });
        return matrix;
    }

    public bool IsEmpty(int row) => Starts[row] == Starts[row + 1];

    /// <summary>The place of a block that the matrix has.</summary>
    public int EntryOf(int row, int column) => Starts[row] + Columns.AsSpan(Starts[row]..Starts[row + 1]).IndexOf(column);

    /// <summary>Runs a loop over ranges of rows on all threads.</summary>
    public void ForRows(Action<int, int> loop)
    {
        // Fewer blocks than this are not worth another thread's attention.
        const long leastBlocksPerPart = 8192;
        int parts = (int)Math.Clamp(BlockCount / leastBlocksPerPart, 1, Parts);
        Workers.ForRanges(RowCount, RowCount / parts + 1, (from, to, _) => loop(from, to));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public BlockRows<T> Transposed()
    {
        int[] starts = new int[ColumnCount + 1];
        foreach (int column in Columns.AsSpan(0, BlockCount))
        {
            starts[column + 1]++;
        }

        Indices.Accumulate(starts);
        var transposed = new BlockRows<T>(starts, RowCount);
        int[] next = [.. starts];
        fixed (T* source = Values, target = transposed.Values)
        {
            for (int row = 0; row < RowCount; row++)
            {
                for (int entry = Starts[row]; entry < Starts[row + 1]; entry++)
                {
                    int place = next[Columns[entry]]++;
                    transposed.Columns[place] = row;
                    T* from = source + (long)Block.Area * entry, to = target + (long)Block.Area * place;
                    (to[0], to[1], to[2]) = (from[0], from[3], from[6]);
                    (to[3], to[4], to[5]) = (from[1], from[4], from[7]);
                    (to[6], to[7], to[8]) = (from[2], from[5], from[8]);
                }
            }
        }

        return transposed;
    }

    /// <summary>Finished rows, one after another.</summary>
    private sealed class Buffer
    {
        private BlockRows<T> blocks = new([0], 0);
        private int count;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Take(RowSum sum)
        {
            if (count + sum.Count > blocks.BlockCount)
            {
                var larger = new BlockRows<T>([0, 2 * (count + sum.Count)], 0);
                blocks.Columns.CopyTo(larger.Columns, 0);
                blocks.Values.CopyTo(larger.Values, 0);
                blocks = larger;
            }

            Span<int> sorted = blocks.Columns.AsSpan(count, sum.Count);
            sum.Columns.CopyTo(sorted);
            sorted.Sort();
            foreach (int column in sorted)
            {
                blocks[count++] = sum[column];
            }

            sum.Clear();
        }

        public (int[] Columns, T[] Values) Drain()
        {
            (int taken, count) = (count, 0);
            return (blocks.Columns[..taken], blocks.Values[..(Block.Area * taken)]);
        }
    }
}
