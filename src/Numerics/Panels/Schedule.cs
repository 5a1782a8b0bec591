namespace Hemivar.Numerics.Panels;

/// <summary>Panels that do not depend on each other, and their rows in chunks. The chunks of panel i start at <c>ChunkStarts[i]</c>.</summary>
internal sealed record Wave(int[] Panels, PanelRows[] Chunks, int[] ChunkStarts);

/// <summary>
/// How the panels are shared out. Small subtrees of the elimination tree come first, each a task for one thread. The panels above them
/// follow in waves, where threads share the rows. The schedule does not depend on the number of threads, and so neither do the results.
/// </summary>
internal sealed class Schedule
{
    /// <summary>The first chunk of a panel must hold its diagonal block.</summary>
    public const int ChunkHeight = 2 * PanelLayout.MostWidth;

    private const int SubtreeShare = 128;
    private const double LeastTaskFlops = 4e6;

    // Storing, assembling and solving with an entry takes about as long as this many operations in a product.
    private const double FlopsPerEntry = 100;

    public Schedule(PanelLayout layout, int[] parents)
    {
        int count = layout.EliminatedPanels;
        double[] before = new double[count + 1];
        int[] firstDescendants = Indices.Identity(count);
        for (int panel = 0; panel < count; panel++)
        {
            double width = layout.WidthOf(panel), height = layout.Heights[panel];
            before[panel + 1] = before[panel] + PanelLayout.EliminationFlops(width, height - width) + FlopsPerEntry * width * height;
            if (parents[panel] >= 0 && parents[panel] < count)
            {
                firstDescendants[parents[panel]] = Math.Min(firstDescendants[parents[panel]], firstDescendants[panel]);
            }
        }

        double limit = Math.Max(before[count] / SubtreeShare, LeastTaskFlops);
        List<int> bounds = [];
        int[] levels = new int[count];
        List<List<int>> waves = [];
        for (int panel = 0; panel < count; panel++)
        {
            int parent = parents[panel] < count ? parents[panel] : -1;
            if (!IsSmall(panel))
            {
                if (levels[panel] == waves.Count)
                {
                    waves.Add([]);
                }

                waves[levels[panel]].Add(panel);
                if (parent >= 0)
                {
                    levels[parent] = Math.Max(levels[parent], levels[panel] + 1);
                }
            }
            else if (parent < 0 || !IsSmall(parent))
            {
                // Neighbouring subtrees share a task while it stays within the limit.
                if (bounds.Count > 0 && bounds[^1] == firstDescendants[panel] && before[panel + 1] - before[bounds[^2]] <= limit)
                {
                    bounds[^1] = panel + 1;
                }
                else
                {
                    bounds.Add(firstDescendants[panel]);
                    bounds.Add(panel + 1);
                }
            }
        }

        SubtreeBounds = [.. bounds];
        Waves = [.. waves.ConvertAll(panels => Cut(layout, [.. panels]))];
        Kept = Cut(layout, Indices.Identity(layout.Count - count), count);

        bool IsSmall(int root) => before[root + 1] - before[firstDescendants[root]] <= limit;
    }

    public int SubtreeCount => SubtreeBounds.Length / 2;

    /// <summary>Task i does the panels from entry 2i up to, but not including, entry 2i + 1.</summary>
    public int[] SubtreeBounds { get; }

    public Wave[] Waves { get; }

    /// <summary>The panels of the Schur complement.</summary>
    public Wave Kept { get; }

    public static int ChunksFor(int height) => (height + ChunkHeight - 1) / ChunkHeight;

    public static PanelRows Chunk(int panel, int height, int chunk) => new(panel, chunk * ChunkHeight, Math.Min(height, (chunk + 1) * ChunkHeight));

    private static Wave Cut(PanelLayout layout, int[] panels, int offset = 0)
    {
        int[] starts = new int[panels.Length + 1];
        for (int i = 0; i < panels.Length; i++)
        {
            panels[i] += offset;
            starts[i + 1] = starts[i] + ChunksFor(layout.Heights[panels[i]]);
        }

        var chunks = new PanelRows[starts[^1]];
        for (int i = 0; i < panels.Length; i++)
        {
            for (int chunk = starts[i]; chunk < starts[i + 1]; chunk++)
            {
                chunks[chunk] = Chunk(panels[i], layout.Heights[panels[i]], chunk - starts[i]);
            }
        }

        return new Wave(panels, chunks, starts);
    }
}
