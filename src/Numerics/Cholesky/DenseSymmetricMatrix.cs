using System.Runtime.CompilerServices;
using Hemivar.Numerics.Panels;
using Hemivar.Numerics.Simd;

namespace Hemivar.Numerics.Cholesky;

/// <summary>A dense symmetric matrix. Only one triangle is stored.</summary>
public sealed unsafe class DenseSymmetricMatrix
{
    private const int LeastParallelSize = 400;

    private double[]? workspace;

    /// <summary>A matrix of zeros.</summary>
    public DenseSymmetricMatrix(int size)
        : this(size, Kernels.Widest)
    {
    }

    internal DenseSymmetricMatrix(int size, Kernels kernels)
        : this(new PanelMatrix(PanelLayout.Dense(size), kernels), Indices.Identity(size)) => Panels.Clear();

    internal DenseSymmetricMatrix(PanelMatrix panels, int[] places) => (Panels, Places) = (panels, places);

    public int Size => Places.Length;

    internal PanelMatrix Panels { get; }

    /// <summary>The stored row of each row. A Schur complement is stored in the order that made it fastest to compute.</summary>
    internal int[] Places { get; }

    /// <summary>Entry (i, j), which is also entry (j, i).</summary>
    public double this[int i, int j]
    {
        get
        {
            double value = Panels.DenseEntry(Places[i], Places[j]);
            GC.KeepAlive(this);
            return value;
        }

        set
        {
            Panels.DenseEntry(Places[i], Places[j]) = value;
            GC.KeepAlive(this);
        }
    }

    /// <summary>y = A x.</summary>
    public void Multiply(double[] x, double[] y)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(x.Length, Size);
        ArgumentOutOfRangeException.ThrowIfLessThan(y.Length, Size);
        PanelLayout layout = Panels.Layout;
        int productsEnd = checked((int)layout.VectorStarts[^1]);
        double[] work = Interlocked.Exchange(ref workspace, null) ?? new double[productsEnd + Size + Kernels.MostLanes];
        for (int i = 0; i < Size; i++)
        {
            work[productsEnd + Places[i]] = x[i];
        }

        Workers.ForRanges(layout.Count, Size < LeastParallelSize ? LeastParallelSize : 1, (from, to, _) =>
        {
            for (int panel = from; panel < to; panel++)
            {
                MultiplyPanel(panel, work);
            }
        });

        // The first panel's product spans all rows, and collects those of the others.
        for (int panel = 1; panel < layout.Count; panel++)
        {
            Vectors.AddScaled(
                work.AsSpan(layout.Firsts[panel], layout.Heights[panel]),
                1,
                work.AsSpan((int)layout.VectorStarts[panel], layout.Heights[panel]));
        }

        for (int i = 0; i < Size; i++)
        {
            y[i] = work[Places[i]];
        }

        workspace = work;
    }

    // A panel stands for its columns and, transposed, for its rows. Both products read a strip while it is in the cache.
    [SkipLocalsInit]
    private void MultiplyPanel(int index, double[] work)
    {
        Panel panel = Panels[index];
        double* space = stackalloc double[LaneSums.Space];
        double* sums = LaneSums.Cleared(space, panel);
        fixed (double* start = work)
        {
            double* x = start + Panels.Layout.VectorStarts[^1] + panel.First, product = start + Panels.Layout.VectorStarts[index];
            for (int top = 0; top < panel.Height; top += panel.Lanes)
            {
                var strip = new RowRange(top, top + panel.Lanes);
                Panels.Kernels.Multiply(panel, strip, Math.Min(top, panel.Width), x, product);
                Panels.Kernels.MultiplyTransposed(panel, strip, Math.Min(top, panel.Width), x, sums);
            }

            for (int row = 0; row < panel.Width; row++)
            {
                product[row] += LaneSums.Total(sums, row, panel.Lanes) + panel[row, row] * x[row];
                for (int column = row & -panel.Lanes; column < row; column++)
                {
                    product[row] += panel[row, column] * x[column];
                    product[column] += panel[row, column] * x[row];
                }
            }
        }
    }
}
