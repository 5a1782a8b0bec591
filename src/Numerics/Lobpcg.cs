using MathNet.Numerics.LinearAlgebra;

namespace Hemivar.Numerics;

/// <summary>
/// Knyazev's locally optimal preconditioned conjugate gradients, for the largest eigenvalue of B x = λ A x. Unlike Lanczos's
/// method it needs only a rough inverse M of A. Each step takes the best vector in the span of x, the last step, and M (B x - λ A
/// x).
/// </summary>
/// <param name="size">The length of the vectors.</param>
/// <param name="multiply">Sets y = A x, for a symmetric and positive definite A.</param>
/// <param name="precondition">Sets y = M x.</param>
public sealed class Lobpcg(int size, Action<double[], double[]> multiply, Action<double[], double[]> precondition)
{
    private const int Current = 0, LastStep = 1, Correction = 2;

    /// <summary>The three vectors, which are orthonormal in A or zero, and their products with A.</summary>
    private readonly double[][] basis = [new double[size], new double[size], new double[size]];
    private readonly double[][] images = [new double[size], new double[size], new double[size]];

    private readonly double[] work = new double[size];

    /// <summary>
    /// Searches until |A⁻¹ B x - λ x| ≤ relativeTolerance · λ in the norm of A, as far as M can tell. The error of λ is about the
    /// square of that. <c>numerator(x, y)</c> sets y = B x, for a symmetric B.
    /// </summary>
    public Eigenpair LargestEigenvalue(Action<double[], double[]> numerator, double relativeTolerance, int mostIterations)
    {
        Array.ForEach([.. basis, .. images], vector => Array.Clear(vector));
        numerator(Vectors.Random(size), work);

        // Vᵀ B V for the basis V.
        double[,] projection = new double[3, 3];
        for (int iteration = 0; ; iteration++)
        {
            precondition(work, basis[Correction]);
            var (value, error) = (projection[Current, Current], Math.Sqrt(Math.Abs(Vectors.Dot(work, basis[Correction]))));
            bool converged = error <= relativeTolerance * value;
            if (converged || iteration >= mostIterations || !TryNormaliseCorrection())
            {
                return new(value, [.. basis[Current]], iteration, converged) { Error = error };
            }

            numerator(basis[Correction], work);
            for (int other = 0; other <= Correction; other++)
            {
                projection[Correction, other] = projection[other, Correction] = Vectors.Dot(work, basis[other]);
            }

            projection = Advance(projection);
            numerator(basis[Current], work);
            Vectors.AddScaled(work, -projection[Current, Current], images[Current]);
        }
    }

    // Two passes of Gram-Schmidt. False if nothing is left of the correction.
    private bool TryNormaliseCorrection()
    {
        double[] correction = basis[Correction];
        foreach (int other in (ReadOnlySpan<int>)[Current, LastStep, Current, LastStep])
        {
            Vectors.AddScaled(correction, -Vectors.Dot(correction, images[other]), basis[other]);
        }

        multiply(correction, images[Correction]);
        double length = Math.Sqrt(Vectors.Dot(correction, images[Correction]));
        Vectors.Scale(correction, 1 / length);
        Vectors.Scale(images[Correction], 1 / length);
        return length > 0;
    }

    // The new x is the best Ritz vector. The new step is the part of the old x that is orthogonal to it.
    private double[,] Advance(double[,] projection)
    {
        Vector<double> best = Lanczos.RitzPairs(projection, 3).Vectors.Column(2), step = -best[Current] * best;
        step[Current] = best[LastStep] * best[LastStep] + best[Correction] * best[Correction];
        step = projection[Current, Current] == 0 ? 0 * step : step.Normalize(2);
        var weights = Matrix<double>.Build.DenseOfColumnVectors(best, step, 0 * step);
        Combine(basis, weights.ToArray());
        Combine(images, weights.ToArray());
        return (weights.Transpose() * Matrix<double>.Build.DenseOfArray(projection) * weights).ToArray();
    }

    private void Combine(double[][] vectors, double[,] weights) => Workers.ForRanges(size, Vectors.PartLength, (from, to, _) =>
    {
        var (x, p, w) = (vectors[Current], vectors[LastStep], vectors[Correction]);
        for (int i = from; i < to; i++)
        {
            (x[i], p[i]) = (
                weights[Current, Current] * x[i] + weights[LastStep, Current] * p[i] + weights[Correction, Current] * w[i],
                weights[Current, LastStep] * x[i] + weights[LastStep, LastStep] * p[i] + weights[Correction, LastStep] * w[i]);
        }
    });
}
