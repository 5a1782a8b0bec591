using Hemivar.Numerics.Simd;

namespace Hemivar.Numerics.Panels;

/// <summary>
/// Writes rows of the matrix to be factored into a panel. <paramref name="places"/> gives the panel's row for each of those rows
/// of the matrix.
/// </summary>
internal unsafe delegate void PanelLoader(in Panel panel, RowRange rows, int* places);

/// <summary>
/// Left-looking Cholesky factorisation in place: each panel is loaded, takes the updates of the earlier panels in a fixed order,
/// and is factored. No update is stored, so the factor is nearly all the memory it needs.
/// </summary>
internal sealed unsafe class PanelFactorization : IDisposable
{
    private const double LeastPivotRatio = 1e-13;

    // Chunks are whole tiles and whole nodes high. Tall ones are faster, short ones share out more evenly.
    private const int ChunkStep = 48;
    private const int TallestChunk = 8 * ChunkStep;
    private const int ChunksPerWorker = 6;

    private readonly PanelMatrix matrix;
    private readonly PanelLayout layout;
    private readonly PanelLoader? load;
    private readonly Func<int, int> unknownOfColumn;
    private readonly NativeBuffer?[] placesOfWorker = new NativeBuffer?[Workers.Count];
    private readonly NativeBuffer leastPivots;
    private readonly int[] diagonalRowsUpdated, failedColumns;

    private PanelFactorization(PanelMatrix matrix, PanelLoader? load, Func<int, int> unknownOfColumn)
    {
        (this.matrix, layout, this.load, this.unknownOfColumn) = (matrix, matrix.Layout, load, unknownOfColumn);
        leastPivots = new NativeBuffer((long)sizeof(double) * layout.Size);
        diagonalRowsUpdated = new int[layout.Count];
        failedColumns = Indices.Filled(layout.Count, -1);
    }

    /// <summary>Without a loader, the panels hold the matrix already.</summary>
    public static void Run(PanelMatrix matrix, PanelLoader? load, Func<int, int> unknownOfColumn)
    {
        using var factorization = new PanelFactorization(matrix, load, unknownOfColumn);
        Schedule schedule = matrix.Layout.Schedule;
        Workers.For(schedule.SubtreeCount, factorization.FactorSubtree);
        foreach (Wave wave in schedule.Waves)
        {
            PanelRows[] chunks = factorization.Update(wave);
            Workers.For(chunks.Length, (chunk, _) => factorization.Divide(chunks[chunk]));
        }

        factorization.Update(schedule.Kept);
    }

    public void Dispose()
    {
        leastPivots.Dispose();
        foreach (NativeBuffer? places in placesOfWorker)
        {
            places?.Dispose();
        }
    }

    private void FactorSubtree(int subtree, int worker)
    {
        int[] bounds = layout.Schedule.SubtreeBounds;
        for (int panel = bounds[2 * subtree]; panel < bounds[2 * subtree + 1]; panel++)
        {
            for (int from = 0; from < layout.Heights[panel]; from += TallestChunk)
            {
                var chunk = new PanelRows(panel, from, Math.Min(from + TallestChunk, layout.Heights[panel]));
                Update(chunk, worker);
                Divide(chunk);
            }
        }
    }

    private PanelRows[] Update(Wave wave)
    {
        long steps = wave.RowCount / ((long)ChunksPerWorker * ChunkStep * Workers.Count);
        PanelRows[] chunks = wave.Cut(
            Workers.Count == 1 ? TallestChunk : (int)Math.Clamp(steps * ChunkStep, ChunkStep, TallestChunk));
        Workers.For(chunks.Length, (chunk, worker) => Update(chunks[chunk], worker));
        return chunks;
    }

    // The thread that completes a diagonal block goes on to factor it, while others still update the rows below.
    private void Update(PanelRows chunk, int worker)
    {
        Panel target = matrix[chunk.Panel];
        int* places = (int*)(placesOfWorker[worker] ??= new NativeBuffer((long)sizeof(int) * layout.Size)).Start;
        for (int row = chunk.From; row < chunk.To; row++)
        {
            places[target.Rows[row]] = row;
        }

        load?.Invoke(target, chunk.Rows, places);
        double* least = (double*)leastPivots.Start + target.First;
        int diagonalRows = Math.Min(chunk.To, target.Width) - chunk.From;
        for (int row = chunk.From; row < chunk.From + diagonalRows; row++)
        {
            least[row] = LeastPivotRatio * Math.Abs(target[row, row]);
        }

        foreach (PanelRows update in layout.UpdatesOf(chunk.Panel))
        {
            Panel source = matrix[update.Panel];
            int from = chunk.From == 0 ? update.From : source.FindRow(target.Rows[chunk.From], update.From);
            int to = chunk.To == target.Height ? source.Height : source.FindRow(target.Rows[chunk.To], from);
            if (from < to)
            {
                matrix.Kernels.Update(target, source, new RowRange(from, to), update.Rows, places);
            }
        }

        if (diagonalRows > 0 && chunk.Panel < layout.EliminatedPanels
            && Interlocked.Add(ref diagonalRowsUpdated[chunk.Panel], diagonalRows) == target.Width)
        {
            failedColumns[chunk.Panel] = matrix.Kernels.FactorDiagonal(target, least);
        }
    }

    // A failure is raised only here, so that the one reported is the wave's first, whichever thread found it.
    private void Divide(PanelRows chunk)
    {
        Panel panel = matrix[chunk.Panel];
        if (failedColumns[chunk.Panel] >= 0)
        {
            throw new NotPositiveDefiniteException(unknownOfColumn(panel.First + failedColumns[chunk.Panel]));
        }

        matrix.Kernels.DivideRows(panel, new RowRange(Math.Max(chunk.From, panel.DiagonalHeight), chunk.To));
    }
}
