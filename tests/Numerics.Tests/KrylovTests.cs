using MathNet.Numerics.LinearAlgebra;

namespace Hemivar.Numerics.Tests;

public class KrylovTests
{
    [Fact]
    public void Gmres_solves_unsymmetric_systems_and_reports_the_true_residual()
    {
        for (int seed = 0; seed < 10; seed++)
        {
            var random = new Random(seed);
            Matrix<double> matrix = Grid.Tangle(random, random.Next(5, 40), 80).RandomMatrix(random, 3).ToDense();
            double[] right = random.Vector(matrix.RowCount), x = random.Vector(matrix.RowCount);

            (int iterations, double residual) = Gmres.Solve(Product(matrix), right, x, 1e-13, 3);
            Assert.Equal(3, iterations);
            Assert.Equal((right.ToVector() - matrix * x.ToVector()).L2Norm() / right.ToVector().L2Norm(), residual, 1e-12);

            Gmres.Solve(Product(matrix), right, x, 1e-13, 200);
            Oracle.AssertClose(matrix.Solve(right.ToVector()), x, 1e-11);
        }
    }

    [Fact]
    public void Gmres_goes_on_after_a_restart()
    {
        double[] diagonal = [.. Enumerable.Range(1, 1000).Select(i => (double)i)], x = new double[1000];

        (int iterations, double residual) = Gmres.Solve(Scaling(diagonal), diagonal, x, 1e-13, 2000);

        Assert.InRange(iterations, 130, 1000);
        Assert.InRange(residual, 0, 1e-13);
        Oracle.AssertClose(Enumerable.Repeat(1.0, 1000), x, 1e-8);
    }

    [Fact]
    public void Gmres_claims_nothing_that_it_has_not_reached()
    {
        double[] x = new double[2];

        Assert.Equal(0.6, Gmres.Solve(Scaling([0, 1]), [3, 4], x, 1e-12, 50).RelativeResidual, 1e-12);
        Assert.Equal(double.NaN, Gmres.Solve(Scaling([double.NaN, 1]), [3, 4], x, 1e-12, 50).RelativeResidual);
        Assert.Equal((0, 0), Gmres.Solve(Scaling([1, 1]), [0, 0], x, 1e-12, 50));
        Assert.Equal([0, 0], x);
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(3, 1e-20)]
    [InlineData(25, 1e20)]
    public void Lanczos_finds_the_largest_eigenvalue_of_a_pencil_with_a_singular_side(int rank, double unit)
    {
        var random = new Random(rank);
        Matrix<double> stiffness = Grid.Tangle(random, 40, 100).RandomMatrix(random, 2).ToDense().SymmetricPart();
        Matrix<double> trace = Matrix<double>.Build.Dense(rank, 80, random.Vector(80 * rank)), mass = unit * trace.TransposeThisAndMultiply(trace);
        double expected = unit * (trace * stiffness.Solve(trace.Transpose())).SymmetricPart().Evd().EigenValues.Max(value => value.Real);

        Eigenpair pair = Lanczos.LargestEigenvalue(80, Product(stiffness.Solve(mass)), Product(stiffness));

        Assert.True(pair.Converged);
        Assert.Equal(1, pair.Value / expected, 1e-12);
        Oracle.AssertClose(mass * pair.Vector.ToVector(), pair.Value * stiffness * pair.Vector.ToVector(), 1e-8);
    }

    [Fact]
    public void Lanczos_resolves_a_cluster_through_restarts_and_says_when_it_is_cut_short()
    {
        double[] spectrum = [.. Enumerable.Range(0, 200).Select(i => 1 + Math.Cos(Math.PI * i / 200))], ones = [.. spectrum.Select(_ => 1.0)];

        Eigenpair pair = Lanczos.LargestEigenvalue(200, Scaling(spectrum), Scaling(ones));

        Assert.True(pair.Converged);
        Assert.InRange(pair.Iterations, 41, 2000);
        Assert.Equal(2, pair.Value, 1e-12);
        Assert.False(Lanczos.LargestEigenvalue(200, Scaling(spectrum), Scaling(ones), mostIterations: 10).Converged);
    }

    [Fact]
    public void Lanczos_gives_zero_for_the_zero_operator()
    {
        Eigenpair pair = Lanczos.LargestEigenvalue(2, Scaling([0, 0]), Scaling([1, 1]));

        Assert.Equal((0, true), (pair.Value, pair.Converged));
    }

    private static Action<double[], double[]> Product(Matrix<double> matrix) => (x, y) => matrix.Multiply(x.ToVector()).ToArray().CopyTo(y, 0);

    private static Action<double[], double[]> Scaling(double[] diagonal) => (x, y) => diagonal.Zip(x, (a, b) => a * b).ToArray().CopyTo(y, 0);
}
