namespace Hemivar.Numerics;

/// <summary>Gaussian elimination with partial pivoting, for a few unknowns.</summary>
public static class SmallSystem
{
    /// <summary>Replaces the right-hand side by the solution, which is not finite if the matrix is singular.</summary>
    public static void Solve(double[,] matrix, Span<double> right)
    {
        var (size, width) = (right.Length, right.Length + 1);
        Span<double> rows = stackalloc double[size * width];
        for (var entry = 0; entry < rows.Length; entry++)
        {
            var (row, column) = Math.DivRem(entry, width);
            rows[entry] = column < size ? matrix[row, column] : right[row];
        }

        for (var column = 0; column < size; column++)
        {
            var best = column;
            for (var row = column + 1; row < size; row++)
            {
                best = Math.Abs(rows[row * width + column]) > Math.Abs(rows[best * width + column]) ? row : best;
            }

            var pivot = rows.Slice(column * width, width);
            for (var entry = 0; entry < width; entry++)
            {
                (pivot[entry], rows[best * width + entry]) = (rows[best * width + entry], pivot[entry]);
            }

            for (var row = 0; row < size; row++)
            {
                var factor = row == column ? 0 : rows[row * width + column] / pivot[column];
                for (var entry = column; entry < width; entry++)
                {
                    rows[row * width + entry] -= factor * pivot[entry];
                }
            }
        }

        for (var row = 0; row < size; row++)
        {
            right[row] = rows[row * width + size] / rows[row * width + row];
        }
    }
}
