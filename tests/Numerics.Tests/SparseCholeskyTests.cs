using Hemivar.Numerics.Cholesky;
using Hemivar.Numerics.Simd;
using MathNet.Numerics.LinearAlgebra;

namespace Hemivar.Numerics.Tests;

public class SparseCholeskyTests
{
    /// <summary>The runtime emulates a width that the processor lacks. 128 bits with tall tiles is the path that Arm takes.</summary>
    public static TheoryData<int, bool> Widths => new() { { 512, true }, { 256, true }, { 128, true }, { 128, false } };

    [Theory]
    [MemberData(nameof(Widths))]
    public void Random_systems_agree_with_MathNet(int bits, bool tallTiles)
    {
        for (int seed = 0; seed < 30; seed++)
        {
            var random = new Random(bits + seed);
            Grid grid = RandomGrid(random);
            BlockSparseMatrix matrix = grid.RandomMatrix(random, random.Next(1, 4));
            int[] order = Enumerable.Range(0, grid.Graph.NodeCount).Shuffled(random);
            SymbolicFactor symbolic = seed % 3 == 0 ? SymbolicFactor.Analyze(grid.Graph, matrix.BlockSize, order, []) : grid.Analyze(matrix.BlockSize);
            using var factor = new SparseCholesky(symbolic, Kernels.Create(bits, tallTiles));
            factor.Factor(matrix);
            double[] x = random.Vector(matrix.Size);
            Vector<double> expected = matrix.ToDense().SymmetricPart().Cholesky().Solve(x.ToVector());

            factor.Solve(x);

            Oracle.AssertClose(expected, x);
        }
    }

    [Theory]
    [MemberData(nameof(Widths))]
    public void Random_Schur_complements_agree_with_MathNet(int bits, bool tallTiles)
    {
        for (int seed = 0; seed < 15; seed++)
        {
            var random = new Random(bits + seed);
            Grid grid = RandomGrid(random);
            int size = random.Next(2, 4);
            BlockSparseMatrix matrix = grid.RandomMatrix(random, size);
            int[] nodes = Enumerable.Range(0, grid.Graph.NodeCount).Shuffled(random), keptNodes = nodes[..random.Next(1, nodes.Length)];
            int[] unknowns = [.. nodes.SelectMany(node => Enumerable.Range(node * size, size))];
            Matrix<double> whole = matrix.ToDense().SymmetricPart(), sorted = Matrix<double>.Build.Dense(matrix.Size, matrix.Size, (i, j) => whole[unknowns[i], unknowns[j]]);
            int kept = keptNodes.Length * size, rest = matrix.Size - kept;
            Matrix<double> coupling = sorted.SubMatrix(kept, rest, 0, kept);
            Matrix<double> schur = sorted.SubMatrix(0, kept, 0, kept) - coupling.TransposeThisAndMultiply(sorted.SubMatrix(kept, rest, kept, rest).Cholesky().Solve(coupling));
            using var factor = new SparseCholesky(grid.Analyze(size, keptNodes), Kernels.Create(bits, tallTiles));

            factor.Factor(matrix);

            Oracle.AssertClose(schur.Enumerate(), Matrix<double>.Build.Dense(kept, kept, (i, j) => factor.SchurComplement[i, j]).Enumerate());
            double[] expected = random.Vector(matrix.Size), x = [.. whole * expected.ToVector()], condensed = new double[kept];
            factor.Condense(x, condensed);
            factor.Recover(x, [.. schur.Solve(condensed.ToVector())]);
            Oracle.AssertClose(expected, x);
        }
    }

    [Theory]
    [MemberData(nameof(Widths))]
    public void Fronts_of_many_panels_and_chunks_are_solved_through_the_dense_factor(int bits, bool tallTiles)
    {
        var random = new Random(bits);
        Grid grid = Grid.Box(17, 12, 9);
        BlockSparseMatrix matrix = Symmetrized(grid.RandomMatrix(random, 3));
        double[] expected = random.Vector(matrix.Size), x = new double[matrix.Size];
        matrix.Multiply(expected, x);

        SolveThroughSchurComplement(grid, matrix, grid.NodesWhere(p => p[2] == 0), x, Kernels.Create(bits, tallTiles));

        Oracle.AssertClose(expected, x);
    }

    [Fact]
    public void A_factor_can_be_used_again_after_a_failure()
    {
        var random = new Random(1);
        Grid grid = Grid.Box(20, 20, 0);
        BlockSparseMatrix bad = grid.RandomMatrix(random, 2), good = Symmetrized(grid.RandomMatrix(random, 2));
        using var factor = new SparseCholesky(grid.Analyze(2));
        double[] expected = random.Vector(good.Size), x = new double[good.Size];
        good.Multiply(expected, x);
        foreach (double entry in new[] { -1, 0, double.NaN, double.PositiveInfinity })
        {
            bad.Values[bad.BlockOffset(123, 123) + 3] = entry;
            Assert.Equal(247, Assert.Throws<NotPositiveDefiniteException>(() => factor.Factor(bad)).Unknown);
            Assert.Throws<InvalidOperationException>(() => factor.Solve(x));
        }

        factor.Factor(good);
        factor.Solve(x);

        Oracle.AssertClose(expected, x);
    }

    [Theory]
    [InlineData(1e-30)]
    [InlineData(1e30)]
    public void A_floating_body_is_singular_in_any_units_and_a_held_one_is_not(double unit)
    {
        Grid grid = Grid.Box(9, 8, 0);
        var laplacian = new BlockSparseMatrix(grid.Graph, 1);
        Array.Fill(laplacian.Values, -unit);
        for (int node = 0; node < laplacian.Size; node++)
        {
            laplacian.Values[laplacian.BlockOffset(node, node)] = unit * (grid.Graph.NeighboursOf(node).Length - 1);
        }

        using var factor = new SparseCholesky(grid.Analyze(1));
        Assert.Throws<NotPositiveDefiniteException>(() => factor.Factor(laplacian));

        laplacian.Values[0] += unit;
        factor.Factor(laplacian);
        double[] x = new double[laplacian.Size];
        x[0] = unit;
        factor.Solve(x);
        Oracle.AssertClose(Enumerable.Repeat(1.0, x.Length), x);
    }

    [Fact]
    public void Keeping_every_node_gives_the_matrix_itself()
    {
        Grid grid = Grid.Box(3, 2, 0);
        BlockSparseMatrix matrix = grid.RandomMatrix(new Random(1), 2);
        using var factor = new SparseCholesky(grid.Analyze(2, grid.NodesWhere(_ => true)));

        factor.Factor(matrix);

        Assert.Equal(matrix.ToDense().SymmetricPart(), Matrix<double>.Build.Dense(matrix.Size, matrix.Size, (i, j) => factor.SchurComplement[i, j]));
    }

    [Fact]
    public void An_empty_graph_is_factored()
    {
        var grid = new Grid(new Graph([0], []), []);
        using var factor = new SparseCholesky(grid.Analyze(3));

        factor.Factor(new BlockSparseMatrix(grid.Graph, 3));
        factor.Solve([]);

        Assert.Equal(0, factor.SchurComplement.Size);
    }

    [Fact]
    public void Misuse_is_refused_before_memory_is_touched()
    {
        Grid grid = Grid.Box(3, 2, 0);
        var factor = new SparseCholesky(grid.Analyze(2, 0));
        Assert.Throws<ArgumentException>(() => SymbolicFactor.Analyze(grid.Graph, 2, new int[12], []));
        Assert.Throws<ArgumentException>(() => factor.Factor(new BlockSparseMatrix(Grid.Box(2, 3, 0).Graph, 2)));
        factor.Factor(grid.RandomMatrix(new Random(1), 2));
        Assert.Throws<InvalidOperationException>(() => factor.Solve(new double[24]));
        Assert.Throws<ArgumentOutOfRangeException>(() => factor.Condense(new double[23], new double[2]));
        DenseSymmetricMatrix schur = factor.SchurComplement;

        factor.Dispose();

        Assert.Throws<ObjectDisposedException>(() => schur[0, 0]);
        Assert.Throws<ObjectDisposedException>(() => factor.Condense(new double[24], new double[2]));
    }

    internal static void SolveThroughSchurComplement(Grid grid, BlockSparseMatrix matrix, int[] keptNodes, double[] x, Kernels kernels)
    {
        using var factor = new SparseCholesky(grid.Analyze(matrix.BlockSize, keptNodes), kernels);
        factor.Factor(matrix);
        using var dense = new DenseCholesky(factor.SchurComplement.Size, kernels);
        dense.Load(factor.SchurComplement);
        dense.Factor();
        double[] kept = new double[dense.Size], product = new double[dense.Size];
        factor.Condense(x, kept);
        double[] condensed = [.. kept];
        dense.Solve(kept);
        factor.SchurComplement.Multiply(kept, product);
        Oracle.AssertClose(condensed, product);
        factor.Recover(x, kept);
    }

    private static Grid RandomGrid(Random random) => random.Next(4) switch
    {
        0 => Grid.Box(random.Next(1, 12), random.Next(1, 10), 0),
        1 => Grid.Box(random.Next(1, 6), random.Next(1, 5), random.Next(1, 4)),
        2 => Grid.Box(random.Next(1, 4), random.Next(1, 4), 0, order: 2).Doubled(),
        _ => Grid.Tangle(random, random.Next(2, 120), random.Next(300)),
    };

    private static BlockSparseMatrix Symmetrized(BlockSparseMatrix matrix)
    {
        int size = matrix.BlockSize;
        for (int node = 0; node < matrix.Graph.NodeCount; node++)
        {
            foreach (int neighbour in matrix.Graph.NeighboursOf(node))
            {
                for (int i = 0; i < size * size; i++)
                {
                    matrix.Values[matrix.BlockOffset(neighbour, node) + i % size * size + i / size] = matrix.Values[matrix.BlockOffset(node, neighbour) + i];
                }
            }
        }

        return matrix;
    }
}
