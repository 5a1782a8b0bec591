namespace Hemivar.Numerics.Panels;

/// <summary>
/// How the panels are shared out. Small subtrees of the elimination tree come first, each a task for one thread. The panels above
/// them follow in waves, where threads share the rows. The schedule does not depend on the number of threads, and so neither do
/// the results.
/// </summary>
internal sealed class Schedule
{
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
            before[panel + 1] = before[panel] + PanelLayout.EliminationFlops(width, height - width)
                + FlopsPerEntry * width * height;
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

        SubtreeBounds = bounds.ToArray();
        Waves = waves.ConvertAll(panels => new Wave(layout, panels.ToArray())).ToArray();
        Kept = new Wave(layout, Indices.Identity(layout.Count)[count..]);

        bool IsSmall(int root) => before[root + 1] - before[firstDescendants[root]] <= limit;
    }

    public int SubtreeCount => SubtreeBounds.Length / 2;

    /// <summary>Task i does the panels from entry 2i up to, but not including, entry 2i + 1.</summary>
    public int[] SubtreeBounds { get; }

    public Wave[] Waves { get; }

    /// <summary>The panels of the Schur complement.</summary>
    public Wave Kept { get; }
}
