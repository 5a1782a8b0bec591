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

    /// <summary>
    /// One row in so many is built on trial, to estimate the blocks of a matrix. A prime keeps clear of a grid's period.
    /// </summary>
    private const int SampleStride = 61;

    /// <summary>The room for a matrix over that estimate. Memory that is never touched costs nothing.</summary>
    private const double Slack = 1.1;

    /// <summary>The parts that each thread builds before they are copied to the matrix. So few stay in the cache.</summary>
    private const int PartsPerRound = 4;

    /// <summary>
    /// Room for the blocks of rows that start as given. One more number follows, since a column is read as four.
    /// </summary>
    public BlockRows(int[] starts, int columnCount)
        : this(
            starts,
            HugePages.Uninitialized<int>(starts[^1]),
            HugePages.Uninitialized<T>(checked(Block.Area * starts[^1] + 1)),
            columnCount) =>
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

    /// <summary>
    /// Builds a matrix on all threads. <c>fill(row, sum, worker)</c> adds the blocks of a row to an empty sum, and may be asked
    /// twice.
    /// </summary>
    public static BlockRows<T> Build(int rowCount, int columnCount, Action<int, RowSum, int> fill)
    {
        var sums = new RowSum[Workers.Count];
        long sampled = 0;
        Workers.For(rowCount / SampleStride, (sample, worker) =>
        {
            RowSum sum = Row(sample * SampleStride + SampleStride / 2, worker);
            Interlocked.Add(ref sampled, sum.Count);
            sum.Clear();
        });

        var whole = new Buffer(checked((int)(Slack * SampleStride * sampled)));
        var parts = new Buffer[PartsPerRound * Workers.Count];
        int[] starts = new int[rowCount + 1], places = new int[parts.Length];
        int grain = Math.Max(rowCount / Parts, LeastRowsPerPart);
        for (int first = 0; first < rowCount; first += parts.Length * grain)
        {
            int count = Math.Min(parts.Length * grain, rowCount - first), partCount = (count + grain - 1) / grain;
            Workers.ForRanges(count, grain, (from, to, worker) =>
            {
                for (int row = first + from; row < first + to; row++)
                {
                    starts[row + 1] = (parts[from / grain] ??= new(0)).Take(Row(row, worker));
                }
            });
            for (int part = 0; part < partCount; part++)
            {
                places[part] = whole.Extend(parts[part].Count);
            }

            Workers.For(partCount, (part, _) => parts[part].MoveTo(whole, places[part]));
        }

        // The kernels read one number beyond the last block. Stray bits there could be a denormal number, which is slow.
        whole.Blocks.Values[Block.Area * whole.Count] = default;
        Indices.Accumulate(starts);
        return new(starts, whole.Blocks.Columns, whole.Blocks.Values, columnCount);

        RowSum Row(int row, int worker)
        {
            fill(row, sums[worker] ??= new(columnCount), worker);
            return sums[worker];
        }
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
        int[] next = [.. starts], sources = HugePages.Uninitialized<int>(BlockCount);
        for (int row = 0; row < RowCount; row++)
        {
            for (int entry = Starts[row]; entry < Starts[row + 1]; entry++)
            {
                int place = next[Columns[entry]]++;
                (transposed.Columns[place], sources[place]) = (row, entry);
            }
        }

        transposed.ForRows((from, to) => CopyTransposed(sources, transposed, starts[from], starts[to]));
        return transposed;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CopyTransposed(int[] sources, BlockRows<T> transposed, int first, int end)
    {
        fixed (T* source = Values, target = transposed.Values)
        {
            for (int place = first; place < end; place++)
            {
                T* from = source + (long)Block.Area * sources[place], to = target + (long)Block.Area * place;
                (to[0], to[1], to[2]) = (from[0], from[3], from[6]);
                (to[3], to[4], to[5]) = (from[1], from[4], from[7]);
                (to[6], to[7], to[8]) = (from[2], from[5], from[8]);
            }
        }
    }

    /// <summary>Finished rows, one after another.</summary>
    private sealed class Buffer(int capacity)
    {
        public BlockRows<T> Blocks { get; private set; } = new([0, capacity], 0);

        public int Count { get; private set; }

        /// <summary>Makes room for more blocks, and returns the place of the first.</summary>
        public int Extend(int more)
        {
            if (Count + more > Blocks.BlockCount)
            {
                var larger = new BlockRows<T>([0, checked(Count + more + Count / 2)], 0);
                CopyTo(larger, 0);
                Blocks = larger;
            }

            Count += more;
            return Count - more;
        }

        /// <summary>Empties a sum into a new row, and returns the number of its blocks.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public int Take(RowSum sum)
        {
            int entry = Extend(sum.Count);
            Span<int> sorted = Blocks.Columns.AsSpan(entry, sum.Count);
            sum.Columns.CopyTo(sorted);
            sorted.Sort();
            foreach (int column in sorted)
            {
                Blocks[entry++] = sum[column];
            }

            sum.Clear();
            return sorted.Length;
        }

        public void MoveTo(Buffer target, int place)
        {
            CopyTo(target.Blocks, place);
            Count = 0;
        }

        private void CopyTo(BlockRows<T> target, int place)
        {
            Array.Copy(Blocks.Columns, 0, target.Columns, place, Count);
            Array.Copy(Blocks.Values, 0, target.Values, Block.Area * place, Block.Area * Count);
        }
    }
}
