using System.Runtime.CompilerServices;

namespace Hemivar.Numerics.Simd;

/// <summary>
/// The kernels, written once for every width. They skip tiered compilation: their first call may be the longest of the run.
/// </summary>
[SkipLocalsInit]
internal sealed unsafe class StripKernels<TStrip, T>(bool tallTiles) : Kernels
    where TStrip : struct, IStrip<T>
    where T : unmanaged
{
    private const int TileStrips = 3;
    private const int MostTileRows = TileStrips * MostLanes;

    // A tile has a spare strip column on either side, because shifted loads reach past its ends; one more allows for alignment.
    private const int TileSpace = (MostTileRows + 3) * MostLanes;

    // Entries of L this far below their pivot are dropped. Far from the diagonal they would decay into slow subnormal numbers.
    private const double Negligible = 1e-100;

    public override int Lanes => TStrip.Lanes;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Update(in Panel target, in Panel source, RowRange rows, RowRange columns, int* places)
    {
        double* tileSpace = stackalloc double[TileSpace];
        double* maskSpace = stackalloc double[TileSpace];
        Run* runs = stackalloc Run[MostTileRows];
        T* tile = Align(tileSpace), masks = Align(maskSpace), values = (T*)source.Values;
        int depth = source.Width, endStrip = StripsFor(rows.To), firstColumnStrip = StripOf(columns.From),
            endColumnStrip = StripsFor(columns.To);
        for (int strip = StripOf(rows.From); strip < endStrip; strip += TileStrips)
        {
            int strips = Math.Min(TileStrips, endStrip - strip), top = strip * TStrip.Lanes;
            int runCount = FindRuns(
                target,
                source.Rows + top,
                Math.Max(rows.From - top, 0),
                Math.Min(rows.To - top, strips * TStrip.Lanes),
                places,
                runs,
                masks);
            T* a = values + (nint)strip * depth;
            for (int columnStrip = firstColumnStrip, end = Math.Min(endColumnStrip, strip + strips);
                columnStrip < end;
                columnStrip++)
            {
                // The last tiles of a row fetch the strips of the next row; the others fetch the next strip of columns.
                T* b = values + (nint)columnStrip * depth;
                T* upcoming = end - columnStrip > TileStrips ? b + depth : a + (TileStrips - 1 + end - columnStrip) * depth;
                MultiplyTile(a, depth, strips, b, depth, tile, upcoming);
                int left = columnStrip * TStrip.Lanes, first = Math.Max(columns.From, left),
                    count = Math.Min(columns.To, left + TStrip.Lanes) - first;
                SubtractTile(tile + TileStrips * (first - left), source.Rows + first, count, runs, masks, runCount);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override int FactorDiagonal(in Panel panel, double* leastPivots)
    {
        double* tileSpace = stackalloc double[TileSpace];
        T* tile = Align(tileSpace);
        int width = panel.Width, endStrip = StripsFor(width);
        for (int strip = 0; strip < endStrip; strip++)
        {
            int left = strip * TStrip.Lanes;
            T* own = (T*)panel.Values + strip * width, block = own + left;
            Tiles<TStrip, T>.MultiplyShort(own, (double*)own, left, tile);
            for (int j = 0; j < Math.Min(TStrip.Lanes, width - left); j++)
            {
                T sum = tile[TileStrips * j];
                for (int k = 0; k < j; k++)
                {
                    sum = TStrip.MultiplyAdd(block[k], TStrip.Broadcast(((double*)(block + k))[j]), sum);
                }

                block[j] = TStrip.Subtract(block[j], sum);
                double* pivot = (double*)(block + j) + j;
                if (!(*pivot > leastPivots[left + j]))
                {
                    return left + j;
                }

                double reciprocal = 1 / Math.Sqrt(*pivot);
                block[j] = TStrip.Multiply(block[j], TStrip.Broadcast(reciprocal));
                *pivot = reciprocal;
            }

            for (int below = strip + 1; below < endStrip; below += TileStrips)
            {
                DivideTile(panel, below, Math.Min(TileStrips, endStrip - below), strip, tile);
            }
        }

        return -1;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void DivideRows(in Panel panel, RowRange rows)
    {
        double* tileSpace = stackalloc double[TileSpace];
        T* tile = Align(tileSpace);
        int endStrip = StripsFor(rows.To), columnStrips = StripsFor(panel.Width);
        for (int strip = StripOf(rows.From); strip < endStrip; strip += TileStrips)
        {
            for (int columnStrip = 0; columnStrip < columnStrips; columnStrip++)
            {
                DivideTile(panel, strip, Math.Min(TileStrips, endStrip - strip), columnStrip, tile);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Multiply(in Panel panel, RowRange rows, int columns, double* x, double* y)
    {
        for (int strip = StripOf(rows.From), endStrip = StripsFor(rows.To); strip < endStrip; strip++)
        {
            T* a = (T*)panel.Values + (nint)strip * panel.Width;
            T even = default, odd = default;
            nint j = 0;
            for (; j + 1 < columns; j += 2)
            {
                even = TStrip.MultiplyAdd(a[j], TStrip.Broadcast(x[j]), even);
                odd = TStrip.MultiplyAdd(a[j + 1], TStrip.Broadcast(x[j + 1]), odd);
            }

            if (j < columns)
            {
                even = TStrip.MultiplyAdd(a[j], TStrip.Broadcast(x[j]), even);
            }

            ((T*)y)[strip] = TStrip.MultiplyAdd(odd, TStrip.Broadcast(1), even);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void MultiplyTransposed(in Panel panel, RowRange rows, int columns, double* x, double* sums)
    {
        for (int strip = StripOf(rows.From), endStrip = StripsFor(rows.To); strip < endStrip; strip++)
        {
            T* a = (T*)panel.Values + (nint)strip * panel.Width;
            T factor = ((T*)x)[strip];
            for (nint j = 0; j < columns; j++)
            {
                ((T*)sums)[j] = TStrip.MultiplyAdd(a[j], factor, ((T*)sums)[j]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int StripOf(int row) => (int)((uint)row / (uint)TStrip.Lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int StripsFor(int rows) => StripOf(rows + TStrip.Lanes - 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T* Align(double* space) => (T*)(((nint)space + 63) & ~63) + 1;

    // Splits the rows of a tile into runs that reach one strip of the target by one shift.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int FindRuns(in Panel target, int* tileRows, int from, int to, int* places, Run* runs, T* masks)
    {
        int count = 0, lastStrip = -1, lastShift = 0;
        for (int row = from; row < to; row++)
        {
            int place = places[tileRows[row]], strip = StripOf(place), lane = place & (TStrip.Lanes - 1), shift = row - lane;
            if (((strip ^ lastStrip) | (shift ^ lastShift)) != 0)
            {
                runs[count].Target = (T*)target.Values + ((nint)strip * target.Width - target.First);
                runs[count].Shift = shift;
                masks[count++] = default;
                lastStrip = strip;
                lastShift = shift;
            }

            ((long*)(masks + count - 1))[lane] = -1;
        }

        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void SubtractTile(T* tile, int* columns, int columnCount, Run* runs, T* masks, int runCount)
    {
        for (nint run = 0; run < runCount; run++)
        {
            T mask = masks[run];
            T* target = runs[run].Target, shifted = (T*)((double*)tile + runs[run].Shift);
            for (nint j = 0; j < columnCount; j++, shifted += TileStrips)
            {
                T* entry = target + columns[j];
                *entry = TStrip.Subtract(*entry, TStrip.And(*shifted, mask));
            }
        }
    }

    // X[:, j] = (A[:, j] - Σ X[:, k] L[j, k]) / L[j, j] over k < j, for the columns that one strip of L's rows covers.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DivideTile(in Panel panel, int strip, int strips, int columnStrip, T* tile)
    {
        int width = panel.Width, left = columnStrip * TStrip.Lanes, count = Math.Min(TStrip.Lanes, width - left);
        T* a = (T*)panel.Values + (nint)strip * width, b = (T*)panel.Values + columnStrip * width;
        MultiplyTile(a, width, strips, b, left, tile, a + (TileStrips + columnStrip % TileStrips) * width);

        // A tile of fewer than three strips does its last strip again, which is cheaper than a branch.
        nint second = Math.Min(1, strips - 1), third = strips - 1;
        T* x0 = a + left, x1 = x0 + second * width, x2 = x0 + third * width;
        for (nint j = 0; j < count; j++, tile += TileStrips)
        {
            T sum0 = tile[0], sum1 = tile[second], sum2 = tile[third];
            double* entry = (double*)(b + left) + j;
            for (nint k = 0; k < j; k++, entry += TStrip.Lanes)
            {
                T factor = TStrip.Broadcast(*entry);
                sum0 = TStrip.MultiplyAdd(x0[k], factor, sum0);
                sum1 = TStrip.MultiplyAdd(x1[k], factor, sum1);
                sum2 = TStrip.MultiplyAdd(x2[k], factor, sum2);
            }

            T reciprocal = TStrip.Broadcast(*entry), limit = TStrip.Broadcast(Negligible / *entry);
            sum0 = TStrip.Multiply(TStrip.Subtract(x0[j], sum0), reciprocal);
            sum1 = TStrip.Multiply(TStrip.Subtract(x1[j], sum1), reciprocal);
            sum2 = TStrip.Multiply(TStrip.Subtract(x2[j], sum2), reciprocal);
            x0[j] = TStrip.Flush(sum0, limit);
            x1[j] = TStrip.Flush(sum1, limit);
            x2[j] = TStrip.Flush(sum2, limit);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void MultiplyTile(T* a, int stride, int strips, T* b, int depth, T* tile, T* upcoming)
    {
        if (strips == TileStrips && tallTiles)
        {
            Tiles<TStrip, T>.MultiplyTall(a, stride, (double*)b, depth, tile, upcoming);
            return;
        }

        for (int strip = 0; strip < strips; strip++)
        {
            Tiles<TStrip, T>.MultiplyShort(a + strip * stride, (double*)b, depth, tile + strip);
        }
    }

    private struct Run
    {
        /// <summary>The target's strip, indexed by the column of the whole matrix.</summary>
        public T* Target;

        /// <summary>The row of the tile that falls on the strip's first lane.</summary>
        public nint Shift;
    }
}
