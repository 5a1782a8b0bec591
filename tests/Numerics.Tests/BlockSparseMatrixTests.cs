using MathNet.Numerics.LinearAlgebra;

namespace Hemivar.Numerics.Tests;

public class BlockSparseMatrixTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Products_agree_with_MathNet(int blockSize)
    {
        var random = new Random(blockSize);
        BlockSparseMatrix matrix = Grid.Tangle(random, 40, 100).RandomMatrix(random, blockSize);
        double[] x = random.Vector(matrix.Size), y = random.Vector(matrix.Size);

        matrix.Multiply(x, y);
        Oracle.AssertClose(matrix.ToDense() * x.ToVector(), y);

        matrix.MultiplyAbsolute(x, y);
        Oracle.AssertClose(matrix.ToDense().PointwiseAbs() * x.ToVector().PointwiseAbs(), y);
    }

    [Fact]
    public void A_fixed_unknown_keeps_only_its_diagonal_entry()
    {
        var random = new Random(1);
        BlockSparseMatrix matrix = Grid.Tangle(random, 40, 100).RandomMatrix(random, 3);
        bool[] isFixed = [.. random.Vector(matrix.Size).Select(value => value > 0.5)];
        Matrix<double> expected = matrix.ToDense().MapIndexed((i, j, value) => i != j && (isFixed[i] || isFixed[j]) ? 0 : value);

        matrix.FixUnknowns(isFixed);

        Assert.Equal(expected, matrix.ToDense());
    }

    [Fact]
    public void Nodes_that_are_not_joined_have_no_block()
    {
        var matrix = new BlockSparseMatrix(Grid.Box(3, 3, 0).Graph, 2);

        Assert.All([0, 2, 7, 11, 15], other => Assert.Throws<ArgumentException>(() => matrix.BlockOffset(9, other)));
    }
}
