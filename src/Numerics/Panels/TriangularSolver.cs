using System.Runtime.CompilerServices;
using Hemivar.Numerics.Simd;

namespace Hemivar.Numerics.Panels;

/// <summary>
/// Forward and backward substitution with a factor, on a vector in the factor's numbering. Each panel writes only its own
/// unknowns and its own stretch of a buffer, and sums are taken in a fixed order. One solve runs at a time.
/// </summary>
[SkipLocalsInit]
internal sealed unsafe class TriangularSolver(PanelMatrix factor) : IDisposable
{
    private readonly PanelLayout layout = factor.Layout;
    private readonly NativeBuffer buffer = new(sizeof(double) * (factor.Layout.VectorStarts[^1] + factor.Layout.Size));

    /// <summary>The right side before a sweep, and its result afterwards.</summary>
    public Span<double> Vector => new(X, layout.Size);

    private double* X => Stretch(layout.Count);

    /// <summary>x₁ ← L₁₁⁻¹ x₁ on the eliminated unknowns, and x₂ ← x₂ - L₂₁ x₁ on the kept ones.</summary>
    public void Forward()
    {
        Schedule schedule = layout.Schedule;
        Workers.For(schedule.SubtreeCount, (subtree, _) =>
        {
            for (int panel = schedule.SubtreeBounds[2 * subtree]; panel < schedule.SubtreeBounds[2 * subtree + 1]; panel++)
            {
                ForwardDiagonal(panel);
                ForwardBelow(new PanelRows(panel, 0, layout.Heights[panel]));
            }
        });
        foreach (Wave wave in schedule.Waves)
        {
            Workers.For(wave.Panels.Length, (index, _) => ForwardDiagonal(wave.Panels[index]));
            Workers.For(wave.Chunks.Length, (index, _) => ForwardBelow(wave.Chunks[index]));
        }

        Workers.For(schedule.Kept.Panels.Length, (index, _) => SubtractProducts(schedule.Kept.Panels[index]));
    }

    /// <summary>x₁ ← L₁₁⁻ᵀ (x₁ - L₂₁ᵀ x₂).</summary>
    public void Backward()
    {
        Schedule schedule = layout.Schedule;
        for (int level = schedule.Waves.Length - 1; level >= 0; level--)
        {
            Wave wave = schedule.Waves[level];
            Workers.For(wave.Chunks.Length, (index, _) => BackwardBelow(wave.Chunks[index]));
            Workers.For(wave.Panels.Length, (index, _) => BackwardDiagonal(wave.Panels[index], Wave.ChunkHeight));
        }

        Workers.For(schedule.SubtreeCount, (subtree, _) =>
        {
            for (int panel = schedule.SubtreeBounds[2 * subtree + 1] - 1; panel >= schedule.SubtreeBounds[2 * subtree]; panel--)
            {
                BackwardDiagonal(panel, layout.Heights[panel]);
            }
        });
    }

    public void Dispose() => buffer.Dispose();

    private double* Stretch(int panel) => (double*)buffer.Start + layout.VectorStarts[panel];

    private void SubtractProducts(int panel)
    {
        double* x = X;
        int[] rows = layout.Rows;
        foreach (PanelRows update in layout.UpdatesOf(panel))
        {
            double* product = Stretch(update.Panel);
            for (int row = update.From, start = layout.RowStarts[update.Panel]; row < update.To; row++)
            {
                x[rows[start + row]] -= product[row];
            }
        }
    }

    private void ForwardDiagonal(int index)
    {
        SubtractProducts(index);
        Panel panel = factor[index];
        double* x = X + panel.First, product = Stretch(index);
        for (int top = 0, lanes = panel.Lanes; top < panel.Width; top += lanes)
        {
            factor.Kernels.Multiply(panel, new RowRange(top, top + lanes), top, x, product);
            double* entries = panel.Values + top * (panel.Width + lanes) - top;
            for (int column = top; column < Math.Min(top + lanes, panel.Width); column++, entries += lanes)
            {
                double value = x[column] = (x[column] - product[column]) * entries[column];
                for (int row = column + 1; row < top + lanes; row++)
                {
                    product[row] += entries[row] * value;
                }
            }
        }
    }

    private void ForwardBelow(PanelRows chunk)
    {
        Panel panel = factor[chunk.Panel];
        factor.Kernels.Multiply(
            panel,
            new RowRange(Math.Max(chunk.From, panel.DiagonalHeight), chunk.To),
            panel.Width,
            X + panel.First,
            Stretch(chunk.Panel));
    }

    // The first chunk is left to BackwardDiagonal. Each other one leaves its sums at the start of its own rows, or of the panel's
    // stretch if it is the last: that one may be shorter than the panel is wide.
    private void BackwardBelow(PanelRows chunk)
    {
        if (chunk.From == 0)
        {
            return;
        }

        Panel panel = factor[chunk.Panel];
        double* space = stackalloc double[LaneSums.Space];
        double* sums = LaneSums.Cleared(space, panel), known = Stretch(chunk.Panel);
        Gather(panel, chunk.Rows, known);
        factor.Kernels.MultiplyTransposed(panel, chunk.Rows, panel.Width, known, sums);
        double* totals = known + (chunk.To == panel.Height ? 0 : chunk.From);
        for (int column = 0; column < panel.Width; column++)
        {
            totals[column] = LaneSums.Total(sums, column, panel.Lanes);
        }
    }

    // The rows from `height` on have been summed by BackwardBelow.
    private void BackwardDiagonal(int index, int height)
    {
        Panel panel = factor[index];
        double* space = stackalloc double[LaneSums.Space];
        double* sums = LaneSums.Cleared(space, panel), known = Stretch(index), x = X + panel.First;
        for (int from = height; from < panel.Height; from += Wave.ChunkHeight)
        {
            double* totals = known + (from + Wave.ChunkHeight >= panel.Height ? 0 : from);
            Vectors.AddScaled(new Span<double>(x, panel.Width), -1, new ReadOnlySpan<double>(totals, panel.Width));
        }

        height = Math.Min(height, panel.Height);
        Gather(panel, new RowRange(panel.Width, height), known);
        factor.Kernels.MultiplyTransposed(panel, new RowRange(panel.DiagonalHeight, height), panel.Width, known, sums);
        for (int lanes = panel.Lanes, top = panel.DiagonalHeight - lanes; top >= 0; top -= lanes)
        {
            for (int column = Math.Min(top + lanes, panel.Width) - 1; column >= top; column--)
            {
                double* entries = panel.Values + top * panel.Width + column * lanes - top;
                double value = x[column] - LaneSums.Total(sums, column, lanes);
                for (int row = top + lanes - 1; row > column; row--)
                {
                    value -= entries[row] * known[row];
                }

                x[column] = known[column] = value * entries[column];
            }

            factor.Kernels.MultiplyTransposed(panel, new RowRange(top, top + lanes), top, known, sums);
        }
    }

    private void Gather(in Panel panel, RowRange rows, double* known)
    {
        double* x = X;
        for (int row = rows.From; row < rows.To; row++)
        {
            known[row] = x[panel.Rows[row]];
        }

        for (int row = rows.To; row < panel.WholeStrips(rows.To); row++)
        {
            known[row] = 0;
        }
    }
}
