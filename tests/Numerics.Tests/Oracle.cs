using MathNet.Numerics.LinearAlgebra;

namespace Hemivar.Numerics.Tests;

/// <summary>Random data, and the way to and from MathNet, which supplies the right answers.</summary>
internal static class Oracle
{
    /// <summary>Entries between -1 and 1.</summary>
    public static double[] Vector(this Random random, int size) => [.. Enumerable.Range(0, size).Select(_ => 2 * random.NextDouble() - 1)];

    public static int[] Shuffled(this IEnumerable<int> items, Random random)
    {
        int[] array = [.. items];
        random.Shuffle(array);
        return array;
    }

    public static Matrix<double> ToDense(this BlockSparseMatrix matrix)
    {
        int size = matrix.BlockSize;
        var dense = Matrix<double>.Build.Dense(matrix.Size, matrix.Size);
        for (int node = 0, entry = 0; node < matrix.Graph.NodeCount; node++)
        {
            foreach (int neighbour in matrix.Graph.NeighboursOf(node))
            {
                for (int i = 0; i < size * size; i++)
                {
                    dense[node * size + i / size, neighbour * size + i % size] = matrix.Values[entry++];
                }
            }
        }

        return dense;
    }

    public static Matrix<double> SymmetricPart(this Matrix<double> matrix) => (matrix + matrix.Transpose()) / 2;

    public static Vector<double> ToVector(this double[] values) => Vector<double>.Build.DenseOfArray(values);

    public static void AssertClose(IEnumerable<double> expected, IEnumerable<double> actual, double tolerance = 1e-12)
    {
        double[] wanted = [.. expected], found = [.. actual];
        Assert.Equal(wanted.Length, found.Length);
        double scale = wanted.Select(Math.Abs).DefaultIfEmpty().Max();
        for (int i = 0; i < wanted.Length; i++)
        {
            if (!(Math.Abs(wanted[i] - found[i]) <= tolerance * scale))
            {
                Assert.Fail($"Entry {i} is {found[i]}, not {wanted[i]}.");
            }
        }
    }
}
