using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Double;

namespace Hemivar.Numerics;

/// <summary>An eigenvalue with its eigenvector, of norm 1 in the inner product it was sought in.</summary>
public sealed record Eigenpair(double Value, double[] Vector, int Iterations, bool Converged)
{
    /// <summary>|T x - λ x|. An exact eigenvalue lies within this distance of the value.</summary>
    public double Error { get; init; }
}

/// <summary>Lanczos's method with full reorthogonalisation and thick restarts.</summary>
public static class Lanczos
{
    public const int MostIterations = 2000;

    private const int LargestBasis = 40;
    private const int KeptAtRestart = 14;

    /// <summary>
    /// The largest eigenvalue of an operator T that is self-adjoint in the inner product xᵀ G y. For M x = λ K x, take T = K⁻¹ M
    /// and G = K.
    /// <c>apply(x, y)</c> sets y = T x and <c>gram(x, y)</c> sets y = G x; both leave x alone. The search stays in the range of
    /// T, where G must be positive definite. It ends when |T x - λ x| ≤ relativeTolerance · |λ|, which bounds the error of λ.
    /// </summary>
    public static Eigenpair LargestEigenvalue(
        int size, Action<double[], double[]> apply, Action<double[], double[]> gram, double relativeTolerance = 1e-10,
        int mostIterations = MostIterations)
    {
        double[] work = Vectors.Random(size), next = new double[size];
        apply(work, next);
        double length = Norm(next, gram, work);
        if (!(length > 0))
        {
            return new Eigenpair(length, next, 0, Converged: length == 0);
        }

        List<double[]> basis = [];
        double[,] projection = new double[LargestBasis, LargestBasis];
        for (int iteration = 1; ; iteration++)
        {
            Vectors.Scale(next, 1 / length);
            basis.Add(next);
            next = new double[size];
            apply(basis[^1], next);
            Orthogonalize(next, basis, projection, gram, work);
            length = Norm(next, gram, work);
            if (!double.IsFinite(length))
            {
                return new Eigenpair(double.NaN, next, iteration, Converged: false);
            }

            int last = basis.Count - 1;
            (double[] values, Matrix<double> vectors) = RitzPairs(projection, basis.Count);
            double error = length * Math.Abs(vectors[last, last]);
            bool converged = error <= relativeTolerance * Math.Abs(values[last]);
            if (converged || iteration >= mostIterations)
            {
                return new Eigenpair(values[last], Combine(basis, vectors, last), iteration, converged) { Error = error };
            }

            if (basis.Count == LargestBasis)
            {
                basis = [.. Enumerable.Range(0, KeptAtRestart).Select(rank => Combine(basis, vectors, last - rank))];
                Array.Clear(projection);
                for (int rank = 0; rank < KeptAtRestart; rank++)
                {
                    projection[rank, rank] = values[last - rank];
                }
            }
        }
    }

    // Two passes of Gram-Schmidt. The coefficients are the last row of the projection Vᵀ G T V.
    private static void Orthogonalize(
        double[] x, List<double[]> basis, double[,] projection, Action<double[], double[]> gram, double[] work)
    {
        for (int pass = 0; pass < 2; pass++)
        {
            gram(x, work);
            for (int i = 0; i < basis.Count; i++)
            {
                double coefficient = Vectors.Dot(work, basis[i]);
                projection[basis.Count - 1, i] += coefficient;
                Vectors.AddScaled(x, -coefficient, basis[i]);
            }
        }
    }

    // Ascending. The matrix is scaled to entries near 1, so that the units of T do not matter.
    internal static (double[] Values, Matrix<double> Vectors) RitzPairs(double[,] projection, int count)
    {
        double scale = double.Epsilon;
        for (int i = 0; i < count; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                scale = Math.Max(scale, Math.Abs(projection[i, j]));
            }
        }

        var matrix = DenseMatrix.Create(count, count, (i, j) => projection[Math.Max(i, j), Math.Min(i, j)] / scale);
        var decomposition = matrix.Evd(Symmetricity.Symmetric);
        return (Array.ConvertAll(decomposition.EigenValues.AsArray(), value => value.Real * scale), decomposition.EigenVectors);
    }

    private static double Norm(double[] x, Action<double[], double[]> gram, double[] work)
    {
        gram(x, work);
        return Math.Sqrt(Math.Max(Vectors.Dot(x, work), 0));
    }

    private static double[] Combine(List<double[]> basis, Matrix<double> weights, int column)
    {
        double[] sum = new double[basis[0].Length];
        for (int i = 0; i < basis.Count; i++)
        {
            Vectors.AddScaled(sum, weights[i, column], basis[i]);
        }

        return sum;
    }
}
