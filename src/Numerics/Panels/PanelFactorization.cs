using System.Runtime.CompilerServices;

namespace Hemivar.Numerics.Panels;

/// <summary>Writes rows of the matrix to be factored into a panel. <paramref name="places"/> gives the panel's row for each of those rows of the matrix.</summary>
internal unsafe delegate void PanelLoader(in Panel panel, RowRange rows, int* places);

/// <summary>
/// Left-looking Cholesky factorisation in place: each panel is loaded, takes the updates of the earlier panels in a fixed order, and is factored.
/// No update is stored, so the factor is all the memory it needs.
/// </summary>
internal sealed unsafe class PanelFactorization : IDisposable
{
    private const double LeastPivotRatio = 1e-13;

    private readonly PanelMatrix matrix;
    private readonly PanelLoader? load;
    private readonly Func<int, int> unknownOfColumn;
    private readonly NativeBuffer?[] placesOfWorker = new NativeBuffer?[Workers.Count];

    private PanelFactorization(PanelMatrix matrix, PanelLoader? load, Func<int, int> unknownOfColumn) =>
        (this.matrix, this.load, this.unknownOfColumn) = (matrix, load, unknownOfColumn);

    /// <summary>Without a loader, the panels hold the matrix already.</summary>
    public static void Run(PanelMatrix matrix, PanelLoader? load, Func<int, int> unknownOfColumn)
    {
        using var factorization = new PanelFactorization(matrix, load, unknownOfColumn);
        Schedule schedule = matrix.Layout.Schedule;
        Workers.For(schedule.SubtreeCount, factorization.FactorSubtree);
        foreach (Wave wave in schedule.Waves)
        {
            Workers.For(wave.Chunks.Length, (chunk, worker) => factorization.Update(wave.Chunks[chunk], worker));
            Workers.For(wave.Chunks.Length, (chunk, _) => factorization.Divide(wave.Chunks[chunk]));
        }

        Workers.For(schedule.Kept.Chunks.Length, (chunk, worker) => factorization.Update(schedule.Kept.Chunks[chunk], worker));
    }

    public void Dispose()
    {
        foreach (NativeBuffer? places in placesOfWorker)
        {
            places?.Dispose();
        }
    }

    private void FactorSubtree(int subtree, int worker)
    {
        int[] bounds = matrix.Layout.Schedule.SubtreeBounds;
        for (int panel = bounds[2 * subtree]; panel < bounds[2 * subtree + 1]; panel++)
        {
            int height = matrix.Layout.Heights[panel];
            for (int index = 0; index < Schedule.ChunksFor(height); index++)
            {
                PanelRows chunk = Schedule.Chunk(panel, height, index);
                Update(chunk, worker);
                Divide(chunk);
            }
        }
    }

    // Brings a chunk up to date. The first chunk of a panel goes on to factor the diagonal block, while other threads update the rest.
    [SkipLocalsInit]
    private void Update(PanelRows chunk, int worker)
    {
        Panel target = matrix[chunk.Panel];
        int* places = (int*)(placesOfWorker[worker] ??= new NativeBuffer((long)sizeof(int) * matrix.Layout.Size)).Start;
        for (int row = chunk.From; row < chunk.To; row++)
        {
            places[target.Rows[row]] = row;
        }

        load?.Invoke(target, chunk.Rows, places);
        bool factorsDiagonal = chunk.From == 0 && chunk.Panel < matrix.Layout.EliminatedPanels;
        double* leastPivots = stackalloc double[PanelLayout.MostWidth];
        for (int column = 0; factorsDiagonal && column < target.Width; column++)
        {
            leastPivots[column] = LeastPivotRatio * Math.Abs(target[column, column]);
        }

        foreach (PanelRows update in matrix.Layout.UpdatesOf(chunk.Panel))
        {
            Panel source = matrix[update.Panel];
            int from = chunk.From == 0 ? update.From : source.FindRow(target.Rows[chunk.From], update.To);
            int to = chunk.To == target.Height ? source.Height : source.FindRow(target.Rows[chunk.To], from);
            if (from < to)
            {
                matrix.Kernels.Update(target, source, new RowRange(from, to), update.Rows, places);
            }
        }

        if (factorsDiagonal && matrix.Kernels.FactorDiagonal(target, leastPivots) is >= 0 and int failed)
        {
            throw new NotPositiveDefiniteException(unknownOfColumn(target.First + failed));
        }
    }

    private void Divide(PanelRows chunk)
    {
        Panel panel = matrix[chunk.Panel];
        matrix.Kernels.DivideRows(panel, new RowRange(Math.Max(chunk.From, panel.DiagonalHeight), chunk.To));
    }
}
