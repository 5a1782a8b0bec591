namespace Hemivar.Numerics;

/// <summary>
/// Fits a few coefficients to rows of data by the normal equations, for several right-hand sides at once. It allocates nothing
/// after it is made, because recovering a field takes one fit for each node of a mesh. One for each thread.
/// </summary>
public sealed class LeastSquares(int unknowns, int sides = 1)
{
    /// <summary>
    /// A column that keeps less than this share of its square beside the earlier ones is taken to depend on them.
    /// </summary>
    private const double LeastPivot = 1e-10;

    private readonly double[] matrix = new double[unknowns * unknowns];
    private readonly double[] right = new double[unknowns * sides];

    public void Clear()
    {
        Array.Clear(matrix);
        Array.Clear(right);
    }

    /// <summary>Asks that row · x = values, with a weight on the square of the misfit.</summary>
    public void Add(ReadOnlySpan<double> row, ReadOnlySpan<double> values, double weight = 1)
    {
        for (var i = 0; i < unknowns; i++)
        {
            var factor = weight * row[i];
            var products = matrix.AsSpan(i * unknowns, i + 1);
            for (var j = 0; j < products.Length; j++)
            {
                products[j] += factor * row[j];
            }

            var moments = right.AsSpan(i * sides, sides);
            for (var side = 0; side < moments.Length; side++)
            {
                moments[side] += factor * values[side];
            }
        }
    }

    /// <summary>Asks that one coefficient be zero, with a weight.</summary>
    public void Damp(int unknown, double weight) => matrix[unknown * unknowns + unknown] += weight;

    /// <summary>
    /// The coefficients, at unknown × sides + side; valid until <see cref="Clear"/>, which must come before the next fit.
    /// One that the rows do not determine is zero.
    /// </summary>
    public ReadOnlySpan<double> Solve()
    {
        // L Lᵀ x = b, with the reciprocals of L's diagonal in its place.
        for (var i = 0; i < unknowns; i++)
        {
            var row = matrix.AsSpan(i * unknowns, i + 1);
            var pivot = row[i];
            for (var j = 0; j < i; j++)
            {
                for (var k = 0; k < j; k++)
                {
                    row[j] -= row[k] * matrix[j * unknowns + k];
                }

                row[j] *= matrix[j * unknowns + j];
                pivot -= row[j] * row[j];
                Subtract(i, row[j], j);
            }

            row[i] = pivot > LeastPivot * row[i] ? 1 / Math.Sqrt(pivot) : 0;
            Scale(i, row[i]);
        }

        for (var i = unknowns - 1; i >= 0; i--)
        {
            Scale(i, matrix[i * unknowns + i]);
            for (var j = 0; j < i; j++)
            {
                Subtract(j, matrix[i * unknowns + j], i);
            }
        }

        return right;
    }

    private void Subtract(int target, double factor, int source)
    {
        for (var side = 0; side < sides; side++)
        {
            right[target * sides + side] -= factor * right[source * sides + side];
        }
    }

    private void Scale(int target, double factor)
    {
        for (var side = 0; side < sides; side++)
        {
            right[target * sides + side] *= factor;
        }
    }
}
