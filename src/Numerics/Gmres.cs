namespace Hemivar.Numerics;

/// <summary>
/// The generalised minimal residual method, with restarts, and with a preconditioner on the right if one is given. It keeps its
/// vectors from one solve to the next, and makes them only as it needs them.
/// </summary>
/// <param name="size">The length of the vectors.</param>
/// <param name="restartLength">The most iterations between restarts. Each holds one vector, or two with a preconditioner.</param>
public sealed class Gmres(int size, int restartLength = 120)
{
    /// <summary>A pivot below this share of its column is rounding.</summary>
    private const double LostPivot = 1e-15;

    private readonly List<double[]> basis = [], directions = [];

    /// <summary>One solve without a preconditioner.</summary>
    public static (int Iterations, double RelativeResidual) Solve(
        Action<double[], double[]> multiply, double[] right, double[] solution, double relativeTolerance, int mostIterations) =>
        new Gmres(right.Length).Solve(multiply, null, right, solution, relativeTolerance, mostIterations);

    /// <summary>
    /// Solves A x = right from x = 0, until |right - A x| ≤ relativeTolerance · |right|. <c>multiply(x, y)</c> sets y = A x, and
    /// <c>precondition(x, y)</c> sets y ≈ A⁻¹ x; both leave x alone. What <paramref name="solution"/> holds on entry is ignored.
    /// The residual returned is that of the recurrence, and NaN if the operator gave NaN.
    /// </summary>
    public (int Iterations, double RelativeResidual) Solve(
        Action<double[], double[]> multiply,
        Action<double[], double[]>? precondition,
        double[] right,
        double[] solution,
        double relativeTolerance,
        int mostIterations)
    {
        double[] start = right == solution ? [.. right] : right, residual = VectorOf(basis, 0);
        start.CopyTo(residual, 0);
        Vectors.Clear(solution);
        double scale = Vectors.Norm(start), norm = scale;
        if (scale == 0)
        {
            return (0, 0);
        }

        int iterations = 0;
        while (norm > relativeTolerance * scale && iterations < mostIterations)
        {
            int mostSteps = Math.Min(restartLength, mostIterations - iterations);
            (int steps, norm) = Cycle(multiply, precondition, solution, relativeTolerance * scale, mostSteps);
            iterations += steps;
            if (steps < restartLength)
            {
                break;
            }

            multiply(solution, residual);
            Vectors.Scale(residual, -1);
            Vectors.AddScaled(residual, 1, start);
            norm = Vectors.Norm(residual);
        }

        return (iterations, norm / scale);
    }

    private double[] VectorOf(List<double[]> vectors, int index)
    {
        if (index == vectors.Count)
        {
            vectors.Add(HugePages.Uninitialized<double>(size));
            Vectors.Clear(vectors[index]);
        }

        return vectors[index];
    }

    // Arnoldi's process gives A Z = V H, where Z is the preconditioned basis V, which starts with the residual r.
    // Givens rotations keep H triangular, and turn |r| e₁ into the projected right side.
    private (int Steps, double Residual) Cycle(
        Action<double[], double[]> multiply, Action<double[], double[]>? precondition,
        double[] solution, double tolerance, int mostSteps)
    {
        List<double[]> columns = [], searched = precondition is null ? basis : directions;
        double[] cosines = new double[mostSteps], sines = new double[mostSteps], projected = new double[mostSteps + 1];
        double length = projected[0] = Vectors.Norm(basis[0]);
        int steps = 0;
        while (steps < mostSteps && Math.Abs(projected[steps]) > tolerance)
        {
            Vectors.Scale(basis[steps], 1 / length);
            precondition?.Invoke(basis[steps], VectorOf(directions, steps));
            double[] next = VectorOf(basis, steps + 1), column = new double[steps + 1];
            multiply(searched[steps], next);
            for (int i = 0; i <= steps; i++)
            {
                column[i] = Vectors.Dot(next, basis[i]);
                Vectors.AddScaled(next, -column[i], basis[i]);
            }

            length = Vectors.Norm(next);
            double image = double.Hypot(Vectors.Norm(column), length);
            for (int i = 0; i < steps; i++)
            {
                (column[i], column[i + 1]) =
                    (cosines[i] * column[i] + sines[i] * column[i + 1], cosines[i] * column[i + 1] - sines[i] * column[i]);
            }

            double pivot = double.Hypot(column[steps], length);
            if (!double.IsFinite(pivot))
            {
                return (steps, double.NaN);
            }

            if (pivot <= LostPivot * image)
            {
                // A is singular on the Krylov space, so no further step lowers the residual.
                break;
            }

            (cosines[steps], sines[steps], column[steps]) = (column[steps] / pivot, length / pivot, pivot);
            projected[steps + 1] = -sines[steps] * projected[steps];
            projected[steps] *= cosines[steps];
            columns.Add(column);
            steps++;
        }

        for (int j = steps - 1; j >= 0; j--)
        {
            double weight = projected[j] / columns[j][j];
            Vectors.AddScaled(projected.AsSpan(0, j), -weight, columns[j].AsSpan(0, j));
            Vectors.AddScaled(solution, weight, searched[j]);
        }

        return (steps, Math.Abs(projected[steps]));
    }
}
