using Hemivar.Numerics.Panels;
using Hemivar.Numerics.Simd;

namespace Hemivar.Numerics.Cholesky;

/// <summary>
/// The Cholesky factor of a dense matrix that changes often: <see cref="Load"/>, <see cref="Add"/> and <see cref="Factor"/> reuse
/// one block of memory. Before the first load the matrix is zero.
/// </summary>
public sealed class DenseCholesky : IDisposable
{
    private readonly PanelMatrix panels;
    private readonly TriangularSolver solver;
    private int[] places;
    private Content content;

    public DenseCholesky(int size)
        : this(size, Kernels.Widest)
    {
    }

    internal DenseCholesky(int size, Kernels kernels)
    {
        panels = new PanelMatrix(PanelLayout.Dense(size), kernels);
        solver = new TriangularSolver(panels);
        places = Indices.Identity(size);
    }

    private enum Content
    {
        Nothing,
        Matrix,
        Factor,
        FailedFactor,
    }

    public int Size => places.Length;

    /// <summary>Starts again from a copy of <paramref name="matrix"/>.</summary>
    public void Load(DenseSymmetricMatrix matrix)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(matrix.Size, Size);
        panels.CopyFrom(matrix.Panels);
        places = matrix.Places;
        content = Content.Matrix;
    }

    /// <summary>Adds to entry (i, j), which is also entry (j, i).</summary>
    public void Add(int i, int j, double value)
    {
        RequireMatrix();
        panels.DenseEntry(places[i], places[j]) += value;
    }

    /// <summary>Replaces the matrix by its factor.</summary>
    /// <exception cref="NotPositiveDefiniteException">A pivot is not above 1e-13 of its diagonal entry.</exception>
    public void Factor()
    {
        RequireMatrix();
        content = Content.FailedFactor;
        PanelFactorization.Run(panels, load: null, column => Array.IndexOf(places, column));
        content = Content.Factor;
    }

    /// <summary>x ← A⁻¹ x.</summary>
    public void Solve(double[] x)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(x.Length, Size);
        if (content != Content.Factor)
        {
            throw new InvalidOperationException("The matrix has not been factored.");
        }

        lock (solver)
        {
            Span<double> vector = solver.Vector;
            for (int i = 0; i < places.Length; i++)
            {
                vector[places[i]] = x[i];
            }

            solver.Forward();
            solver.Backward();
            for (int i = 0; i < places.Length; i++)
            {
                x[i] = vector[places[i]];
            }
        }
    }

    public void Dispose()
    {
        panels.Dispose();
        solver.Dispose();
    }

    private void RequireMatrix()
    {
        if (content == Content.Nothing)
        {
            panels.Clear();
            content = Content.Matrix;
        }
        else if (content != Content.Matrix)
        {
            throw new InvalidOperationException("Factoring has overwritten the matrix. Load it again first.");
        }
    }
}
