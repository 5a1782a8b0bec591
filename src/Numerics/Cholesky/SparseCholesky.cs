using System.Runtime.Intrinsics.X86;
using Hemivar.Numerics.Panels;
using Hemivar.Numerics.Simd;

namespace Hemivar.Numerics.Cholesky;

/// <summary>
/// A supernodal Cholesky factorisation that may stop short of the kept unknowns. With 1 for the eliminated unknowns and 2 for the
/// kept, A₁₁ = L₁₁ L₁₁ᵀ, L₂₁ = A₂₁ L₁₁⁻ᵀ, and the Schur complement is S = A₂₂ - L₂₁ L₂₁ᵀ. Results are the same, bit for bit, for
/// any number of threads.
/// </summary>
public sealed unsafe class SparseCholesky : IDisposable
{
    private const int NodesPerTask = 16384;

    private readonly SymbolicFactor symbolic;
    private readonly PanelMatrix panels;
    private readonly TriangularSolver solver;
    private readonly DenseSymmetricMatrix schurComplement;
    private bool isFactored;

    public SparseCholesky(SymbolicFactor symbolic)
        : this(symbolic, Kernels.Widest)
    {
    }

    internal SparseCholesky(SymbolicFactor symbolic, Kernels kernels)
    {
        this.symbolic = symbolic;
        panels = new PanelMatrix(symbolic.Layout, kernels);
        solver = new TriangularSolver(panels);
        schurComplement = new DenseSymmetricMatrix(panels.KeptPart(), symbolic.KeptPlaces);
    }

    /// <summary>
    /// S, in the order of the kept nodes. It lives in the factor's memory: the next factorisation overwrites it, and disposal
    /// ends it.
    /// </summary>
    public DenseSymmetricMatrix SchurComplement
    {
        get
        {
            RequireFactor();
            return schurComplement;
        }
    }

    /// <summary>Factors (A + Aᵀ) / 2, for any matrix on the analysed graph.</summary>
    /// <exception cref="NotPositiveDefiniteException">A pivot is not above 1e-13 of its diagonal entry.</exception>
    public void Factor(BlockSparseMatrix matrix)
    {
        if (matrix.BlockSize != symbolic.BlockSize || !symbolic.Fits(matrix.Graph))
        {
            throw new ArgumentException("The matrix does not have the pattern that was analysed.", nameof(matrix));
        }

        isFactored = false;
        int size = symbolic.BlockSize;
        PanelFactorization.Run(
            panels,
            (in Panel panel, RowRange rows, int* places) => Load(matrix, panel, rows, places),
            column => symbolic.Nodes[column / size] * size + column % size);
        isFactored = true;
    }

    /// <summary>x ← A⁻¹ x, when no node is kept.</summary>
    public void Solve(double[] x)
    {
        if (schurComplement.Size > 0)
        {
            throw new InvalidOperationException(
                "Some nodes are kept. Use Condense, solve for the kept unknowns, then use Recover.");
        }

        lock (solver)
        {
            Permute(x, intoSolver: true);
            solver.Forward();
            solver.Backward();
            Permute(x, intoSolver: false);
        }
    }

    /// <summary>
    /// Sets <paramref name="kept"/> to the right side for S, x₂ - A₂₁ A₁₁⁻¹ x₁, and leaves in x what <see cref="Recover"/> needs.
    /// </summary>
    public void Condense(double[] x, double[] kept)
    {
        int[] places = symbolic.KeptPlaces;
        ArgumentOutOfRangeException.ThrowIfLessThan(kept.Length, places.Length);
        lock (solver)
        {
            Permute(x, intoSolver: true);
            solver.Forward();
            Span<double> tail = solver.Vector[^places.Length..];
            for (int i = 0; i < places.Length; i++)
            {
                kept[i] = tail[places[i]];
            }

            Permute(x, intoSolver: false);
        }
    }

    /// <summary>
    /// Turns x, as <see cref="Condense"/> left it, into the whole solution whose kept unknowns are <paramref name="kept"/>.
    /// </summary>
    public void Recover(double[] x, double[] kept)
    {
        int[] places = symbolic.KeptPlaces;
        ArgumentOutOfRangeException.ThrowIfLessThan(kept.Length, places.Length);
        lock (solver)
        {
            Permute(x, intoSolver: true);
            Span<double> tail = solver.Vector[^places.Length..];
            for (int i = 0; i < places.Length; i++)
            {
                tail[places[i]] = kept[i];
            }

            solver.Backward();
            Permute(x, intoSolver: false);
        }
    }

    public void Dispose()
    {
        panels.Dispose();
        solver.Dispose();
    }

    // The nodes of a panel lie anywhere in the matrix. Asking for all their rows at once overlaps the waits for memory.
    private static void FetchRows(BlockSparseMatrix matrix, ReadOnlySpan<int> nodes)
    {
        int[] starts = matrix.Graph.Starts;
        int area = matrix.BlockSize * matrix.BlockSize;
        fixed (double* values = matrix.Values)
        fixed (int* neighbours = matrix.Graph.Neighbours)
        {
            foreach (int node in nodes)
            {
                Sse.Prefetch0(neighbours + starts[node]);
                for (int entry = starts[node] * area, end = starts[node + 1] * area; entry < end; entry += 8)
                {
                    Sse.Prefetch1(values + entry);
                }
            }
        }
    }

    private void RequireFactor()
    {
        if (!isFactored)
        {
            throw new InvalidOperationException("No matrix has been factored.");
        }
    }

    private void Permute(double[] x, bool intoSolver)
    {
        RequireFactor();
        ArgumentOutOfRangeException.ThrowIfLessThan(x.Length, symbolic.Layout.Size);
        Workers.ForRanges(symbolic.Nodes.Length, NodesPerTask, (from, to, _) =>
        {
            Span<double> vector = solver.Vector;
            int[] nodes = symbolic.Nodes;
            for (int position = from, size = symbolic.BlockSize; position < to; position++)
            {
                for (int i = 0, inner = position * size, outer = nodes[position] * size; i < size; i++)
                {
                    if (intoSolver)
                    {
                        vector[inner + i] = x[outer + i];
                    }
                    else
                    {
                        x[outer + i] = vector[inner + i];
                    }
                }
            }
        });
    }

    private void Load(BlockSparseMatrix matrix, in Panel panel, RowRange rows, int* places)
    {
        if (Sse.IsSupported && rows.From == 0)
        {
            FetchRows(matrix, symbolic.Nodes.AsSpan(panel.First / matrix.BlockSize, panel.Width / matrix.BlockSize));
        }

        panel.Storage(rows).Clear();
        int size = matrix.BlockSize, firstRow = panel.Rows[rows.From], lastRow = panel.Rows[rows.To - 1];
        int[] starts = matrix.Graph.Starts, neighbours = matrix.Graph.Neighbours, positions = symbolic.Positions;
        double[] values = matrix.Values;
        for (int column = 0, position = panel.First / size; column < panel.Width; column += size, position++)
        {
            int node = symbolic.Nodes[position], top = Math.Max(firstRow, panel.First + column);
            for (int edge = starts[node], end = starts[node + 1]; edge < end; edge++)
            {
                int row = positions[neighbours[edge]] * size;
                if (row < top || row > lastRow)
                {
                    continue;
                }

                int upper = edge * size * size, lower = matrix.BlockOffset(neighbours[edge], node), place = places[row];
                for (int i = 0; i < size; i++)
                {
                    for (int j = 0; j < size; j++)
                    {
                        panel[place + i, column + j] = 0.5 * (values[lower + i * size + j] + values[upper + j * size + i]);
                    }
                }
            }
        }
    }
}
