using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Hemivar.Numerics.Simd;

namespace Hemivar.Numerics.Panels;

/// <summary>The numbers of a lower triangle in a <see cref="PanelLayout"/>, from number <c>offset</c> of a buffer on.</summary>
internal sealed unsafe class PanelMatrix(PanelLayout layout, Kernels kernels, NativeBuffer buffer, long offset) : IDisposable
{
    private readonly int lanes = kernels.Lanes;

    /// <summary>A matrix with a buffer of its own, not yet filled.</summary>
    public PanelMatrix(PanelLayout layout, Kernels kernels)
        : this(layout, kernels, new NativeBuffer(sizeof(double) * layout.ValueStarts[^1]), 0)
    {
    }

    public PanelLayout Layout => layout;

    public Kernels Kernels => kernels;

    public Panel this[int panel] => new(
        (double*)buffer.Start + offset + layout.ValueStarts[panel],
        (int*)Unsafe.AsPointer(ref MemoryMarshal.GetArrayDataReference(layout.Rows)) + layout.RowStarts[panel],
        layout.Firsts[panel],
        layout.WidthOf(panel),
        layout.Heights[panel],
        lanes);

    /// <summary>The columns that are not eliminated, as a dense matrix in the same memory.</summary>
    public PanelMatrix KeptPart() =>
        new(
            PanelLayout.Dense(layout.Size - layout.Firsts[layout.EliminatedPanels]),
            kernels,
            buffer,
            offset + layout.ValueStarts[layout.EliminatedPanels]);

    /// <summary>An entry of a dense layout's lower triangle.</summary>
    public ref double DenseEntry(int i, int j)
    {
        int column = Math.Min(i, j);
        Panel panel = this[column / PanelLayout.MostWidth];
        return ref panel[Math.Max(i, j) - panel.First, column - panel.First];
    }

    public void Clear() => Workers.For(layout.Count, (panel, _) => Storage(panel).Clear());

    public void CopyFrom(PanelMatrix other) =>
        Workers.For(layout.Count, (panel, _) => other.Storage(panel).CopyTo(Storage(panel)));

    public void Dispose() => buffer.Dispose();

    private Span<double> Storage(int panel) => this[panel].Storage(new RowRange(0, layout.Heights[panel]));
}
