using Hemivar.Numerics.Simd;

namespace Hemivar.Numerics.Panels;

/// <summary>Rows <c>From</c> to <c>To</c> (excluded) of one panel.</summary>
internal readonly struct PanelRows(int panel, int from, int to)
{
    public readonly int Panel = panel, From = from, To = to;

    public RowRange Rows => new(From, To);
}

/// <summary>
/// The shape of a Cholesky factor: its supernodes cut into panels, where each is stored, and which earlier panels update it.
/// </summary>
internal sealed class PanelLayout
{
    /// <summary>
    /// A multiple of every tile height and block size, small enough for two square blocks to stay in the second-level cache.
    /// </summary>
    public const int MostWidth = 192;

    private readonly int[] updateStarts;
    private readonly PanelRows[] updates;

    /// <param name="columnStarts">The first column of each supernode, then the size of the matrix.</param>
    /// <param name="rowStarts">Where each supernode's rows start in <paramref name="rows"/>, then their end.</param>
    /// <param name="rows">A pinned array.</param>
    /// <param name="parents">The elimination tree of the supernodes, in postorder; -1 at a root.</param>
    /// <param name="eliminated">The number of columns that are factored. It ends a supernode.</param>
    public PanelLayout(int[] columnStarts, int[] rowStarts, int[] rows, int[] parents, int eliminated)
    {
        Rows = rows;
        int[] firstPanels = new int[parents.Length + 1];
        for (int supernode = 0; supernode < parents.Length; supernode++)
        {
            firstPanels[supernode + 1] = firstPanels[supernode]
                + (columnStarts[supernode + 1] - columnStarts[supernode] + MostWidth - 1) / MostWidth;
        }

        Count = firstPanels[^1];
        (Firsts, RowStarts, Heights, ValueStarts, VectorStarts) =
            (new int[Count + 1], new int[Count], new int[Count], new long[Count + 1], new long[Count + 1]);
        int[] panelParents = new int[Count];
        for (int supernode = 0, panel = 0; supernode < parents.Length; supernode++)
        {
            for (int skipped = 0; panel < firstPanels[supernode + 1]; panel++, skipped += MostWidth)
            {
                Firsts[panel + 1] = Math.Min(Firsts[panel] + MostWidth, columnStarts[supernode + 1]);
                RowStarts[panel] = rowStarts[supernode] + skipped;
                Heights[panel] = rowStarts[supernode + 1] - RowStarts[panel];
                long padded = (Heights[panel] + Kernels.MostLanes - 1) & -Kernels.MostLanes;
                ValueStarts[panel + 1] = ValueStarts[panel] + padded * WidthOf(panel);
                VectorStarts[panel + 1] = VectorStarts[panel] + padded;
                panelParents[panel] = panel + 1 < firstPanels[supernode + 1] ? panel + 1
                    : parents[supernode] < 0 ? -1
                    : firstPanels[parents[supernode]];
                if (Firsts[panel] < eliminated)
                {
                    EliminatedPanels++;
                    Flops += EliminationFlops(WidthOf(panel), Heights[panel] - WidthOf(panel));
                }
            }
        }

        (updateStarts, updates) = ListUpdates();
        Schedule = new Schedule(this, panelParents);
    }

    public int Count { get; }

    /// <summary>The panels that are factored. Those after them only receive updates, and become the Schur complement.</summary>
    public int EliminatedPanels { get; }

    public int Size => Firsts[Count];

    public double Flops { get; }

    public int[] Firsts { get; }

    public int[] Rows { get; }

    public int[] RowStarts { get; }

    public int[] Heights { get; }

    public long[] ValueStarts { get; }

    /// <summary>Where each panel starts in a buffer with one number for every stored row.</summary>
    public long[] VectorStarts { get; }

    public Schedule Schedule { get; }

    public long IndexBytes => 4L * Rows.Length + 12L * updates.Length + 32L * Count;

    /// <summary>
    /// The layout of a full lower triangle. Kept unknowns at the end of a sparse factor are stored in just this way.
    /// </summary>
    public static PanelLayout Dense(int size)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(size);
        int[] rows = GC.AllocateUninitializedArray<int>(size, pinned: true);
        for (int row = 0; row < size; row++)
        {
            rows[row] = row;
        }

        return new PanelLayout([0, size], [0, size], rows, [-1], size);
    }

    /// <summary>w³/3 for the diagonal block, w² b for the rows below it, and w b² for their update of later columns.</summary>
    public static double EliminationFlops(double width, double below) =>
        width * (width * width * (1.0 / 3) + below * (width + below));

    public int WidthOf(int panel) => Firsts[panel + 1] - Firsts[panel];

    /// <summary>The earlier panels with rows among this panel's columns, ascending, each with those rows.</summary>
    public ReadOnlySpan<PanelRows> UpdatesOf(int panel) =>
        updates.AsSpan(updateStarts[panel], updateStarts[panel + 1] - updateStarts[panel]);

    private (int[] Starts, PanelRows[] Updates) ListUpdates()
    {
        int[] panelOf = new int[Size], starts = new int[Count + 2];
        for (int panel = 0; panel < Count; panel++)
        {
            panelOf.AsSpan(Firsts[panel], WidthOf(panel)).Fill(panel);
        }

        // The first pass counts into starts[target + 2]; the second advances starts[target + 1] to the end of the target's list.
        PanelRows[] list = [];
        for (int pass = 0; pass < 2; pass++)
        {
            for (int source = 0; source < EliminatedPanels; source++)
            {
                ReadOnlySpan<int> rows = Rows.AsSpan(RowStarts[source], Heights[source]);
                for (int from = WidthOf(source), to = from; from < rows.Length; from = to)
                {
                    int target = panelOf[rows[from]], end = Firsts[target + 1];
                    while (to < rows.Length && rows[to] < end)
                    {
                        to++;
                    }

                    if (pass == 0)
                    {
                        starts[target + 2]++;
                    }
                    else
                    {
                        list[starts[target + 1]++] = new PanelRows(source, from, to);
                    }
                }
            }

            if (pass == 0)
            {
                Indices.Accumulate(starts);
                list = new PanelRows[starts[^1]];
            }
        }

        return (starts, list);
    }
}
