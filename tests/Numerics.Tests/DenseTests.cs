using Hemivar.Numerics.Cholesky;
using Hemivar.Numerics.Simd;
using MathNet.Numerics.LinearAlgebra;

namespace Hemivar.Numerics.Tests;

public class DenseTests
{
    [Theory]
    [MemberData(nameof(SparseCholeskyTests.Widths), MemberType = typeof(SparseCholeskyTests))]
    public void Sizes_around_every_strip_tile_and_panel_agree_with_MathNet(int bits, bool tallTiles)
    {
        Kernels kernels = Kernels.Create(bits, tallTiles);
        foreach (int size in Enumerable.Range(1, 34).Concat([191, 192, 193, 200, 385, 421]))
        {
            var random = new Random(size);
            Matrix<double> expected = Matrix<double>.Build.Dense(size, size, random.Vector(size * size)).SymmetricPart()
                + 2 * Math.Sqrt(size) * Matrix<double>.Build.DenseIdentity(size);
            var matrix = new DenseSymmetricMatrix(size, kernels);
            foreach ((int i, int j, double value) in expected.EnumerateIndexed())
            {
                matrix[i, j] = value;
            }

            double[] x = random.Vector(size), product = new double[size];
            matrix.Multiply(x, product);
            Oracle.AssertClose(expected * x.ToVector(), product);

            using var factor = new DenseCholesky(size, kernels);
            factor.Load(matrix);
            factor.Add(size - 1, size - 1, 0.5);
            factor.Factor();
            factor.Solve(x = [.. product]);
            expected[size - 1, size - 1] += 0.5;
            Oracle.AssertClose(expected.Cholesky().Solve(product.ToVector()), x);
        }
    }

    [Fact]
    public void Entries_added_to_a_Schur_complement_are_numbered_as_the_kept_nodes_are()
    {
        var random = new Random(2);
        Grid grid = Grid.Box(15, 10, 0);
        using var sparse = new SparseCholesky(grid.Analyze(2, grid.NodesWhere(p => p[1] == 0).Shuffled(random)));
        sparse.Factor(grid.RandomMatrix(random, 2));
        DenseSymmetricMatrix schur = sparse.SchurComplement;
        using var factor = new DenseCholesky(schur.Size);
        for (int round = 0; round < 5; round++)
        {
            var expected = Matrix<double>.Build.Dense(schur.Size, schur.Size, (i, j) => schur[i, j]);
            int row = random.Next(1, schur.Size), column = random.Next(row);
            factor.Load(schur);
            factor.Add(row, row, -1000);
            Assert.Equal(row, Assert.Throws<NotPositiveDefiniteException>(factor.Factor).Unknown);

            factor.Load(schur);
            factor.Add(row, column, 3);
            factor.Factor();
            expected[column, row] = expected[row, column] += 3;
            double[] solution = random.Vector(schur.Size), x = [.. expected * solution.ToVector()];
            factor.Solve(x);
            Oracle.AssertClose(solution, x);
        }
    }

    [Theory]
    [InlineData(1e-150)]
    [InlineData(1e150)]
    public void A_factor_that_decays_away_from_its_diagonal_is_accurate_in_any_units(double unit)
    {
        // In a ring, the last row of L shrinks a hundredfold with each column.
        const int Size = 400;
        using var factor = new DenseCholesky(Size);
        for (int i = 0; i < Size; i++)
        {
            factor.Add(i, i, 102 * unit);
            factor.Add(i, (i + 1) % Size, -unit);
        }

        double[] x = [.. Enumerable.Repeat(100 * unit, Size)];
        factor.Factor();
        factor.Solve(x);

        Oracle.AssertClose(Enumerable.Repeat(1.0, Size), x, 1e-15);
    }

    [Fact]
    public void A_factor_is_not_taken_for_a_matrix_nor_a_matrix_for_a_factor()
    {
        using var factor = new DenseCholesky(1);
        factor.Add(0, 0, 4);
        Assert.Throws<InvalidOperationException>(() => factor.Solve([1]));

        factor.Factor();

        Assert.Throws<InvalidOperationException>(() => factor.Add(0, 0, 1));
        Assert.Throws<InvalidOperationException>(factor.Factor);
        Assert.Throws<ArgumentOutOfRangeException>(() => factor.Load(new DenseSymmetricMatrix(2)));
    }
}
