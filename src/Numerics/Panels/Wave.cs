namespace Hemivar.Numerics.Panels;

/// <summary>Panels that do not depend on each other, so that threads may share their rows.</summary>
internal sealed class Wave
{
    /// <summary>The height of <see cref="Chunks"/>. The first chunk of a panel holds its diagonal block.</summary>
    public const int ChunkHeight = PanelLayout.MostWidth;

    private readonly PanelLayout layout;

    public Wave(PanelLayout layout, int[] panels)
    {
        (this.layout, Panels) = (layout, panels);
        foreach (int panel in panels)
        {
            RowCount += layout.Heights[panel];
        }

        Chunks = Cut(ChunkHeight);
    }

    public int[] Panels { get; }

    public long RowCount { get; }

    public PanelRows[] Chunks { get; }

    /// <summary>The rows of all panels, in pieces of the given height.</summary>
    public PanelRows[] Cut(int height)
    {
        int count = 0;
        foreach (int panel in Panels)
        {
            count += (layout.Heights[panel] + height - 1) / height;
        }

        var chunks = new PanelRows[count];
        count = 0;
        foreach (int panel in Panels)
        {
            for (int from = 0; from < layout.Heights[panel]; from += height)
            {
                chunks[count++] = new PanelRows(panel, from, Math.Min(from + height, layout.Heights[panel]));
            }
        }

        return chunks;
    }
}
