namespace Hemivar.Numerics;

/// <summary>The generalised minimal residual method. To precondition, fold the preconditioner into the operator.</summary>
public static class Gmres
{
    private const int RestartLength = 120;

    /// <summary>
    /// Solves A x = right from x = 0, until |right - A x| ≤ relativeTolerance · |right|. <c>multiply(x, y)</c> sets y = A x and
    /// leaves x alone. What <paramref name="solution"/> holds on entry is ignored. The residual returned is that of the
    /// recurrence, and NaN if the operator gave NaN.
    /// </summary>
    public static (int Iterations, double RelativeResidual) Solve(
        Action<double[], double[]> multiply, double[] right, double[] solution, double relativeTolerance, int mostIterations)
    {
        double[] start = [.. right], residual = [.. right];
        Array.Clear(solution);
        double scale = Vectors.Norm(start), norm = scale;
        if (scale == 0)
        {
            return (0, 0);
        }

        int iterations = 0;
        while (norm > relativeTolerance * scale && iterations < mostIterations)
        {
            (int steps, norm) = Cycle(
                multiply, residual, solution, relativeTolerance * scale, Math.Min(RestartLength, mostIterations - iterations));
            iterations += steps;
            if (steps < RestartLength)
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

    // Arnoldi's process gives A V = V H. Givens rotations keep H triangular, and turn |r| e₁ into the projected right side.
    private static (int Steps, double Residual) Cycle(
        Action<double[], double[]> multiply, double[] residual, double[] solution, double tolerance, int mostSteps)
    {
        List<double[]> basis = [], columns = [];
        double[] cosines = new double[mostSteps], sines = new double[mostSteps], projected = new double[mostSteps + 1];
        double[] next = residual;
        double length = projected[0] = Vectors.Norm(residual);
        int steps = 0;
        while (steps < mostSteps && Math.Abs(projected[steps]) > tolerance)
        {
            Vectors.Scale(next, 1 / length);
            basis.Add(next);
            next = new double[residual.Length];
            multiply(basis[steps], next);
            double image = Vectors.Norm(next);
            double[] column = new double[steps + 1];
            for (int i = 0; i <= steps; i++)
            {
                column[i] = Vectors.Dot(next, basis[i]);
                Vectors.AddScaled(next, -column[i], basis[i]);
            }

            length = Vectors.Norm(next);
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

            if (pivot <= 1e-15 * image)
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
            Vectors.AddScaled(solution, weight, basis[j]);
        }

        return (steps, Math.Abs(projected[steps]));
    }
}
