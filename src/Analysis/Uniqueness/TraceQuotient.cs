using Hemivar.Mechanics.Assembly;
using Hemivar.Mechanics.Elements;
using Hemivar.Mechanics.Problems;
using Hemivar.Mechanics.Solver;
using Hemivar.Numerics;
using Hemivar.Numerics.Cholesky;
using Hemivar.Numerics.Ordering;

namespace Hemivar.Analysis.Uniqueness;

/// <summary>
/// The greatest value of b(u, u) / a(u, u) over the displacements that vanish on the supports, for a form a over the body and any
/// b.
/// </summary>
internal sealed class TraceQuotient : IDisposable
{
    /// <summary>
    /// A cluster of nearly equal eigenvalues, as a thin layer has, keeps the search from its tolerance. An error below this share
    /// still bounds the value closely enough for a verdict.
    /// </summary>
    private const double UsableError = 1e-4;

    private readonly bool[] isFixed;
    private readonly CancellationToken cancellation;
    private readonly BlockSparseMatrix matrix;
    private readonly SparseCholesky factor;
    private readonly CellSchedule schedule;

    /// <exception cref="ProblemException">The factor does not fit in memory.</exception>
    public TraceQuotient(Problem problem, bool[] isFixed, SimulationOptions options)
    {
        (this.isFixed, cancellation) = (isFixed, options.Cancellation);
        var mesh = problem.Mesh;
        var graph = NodeGraph.Of(mesh, []);
        var order = NestedDissection.Order(graph, [.. mesh.Nodes.SelectMany(node => new[] { node.X, node.Y, node.Z })], []);
        var symbolic = SymbolicFactor.Analyze(graph, mesh.Dimension, order, []);
        if (symbolic.PeakBytes > options.MemoryLimit)
        {
            throw new ProblemException(
                null,
                $"The trace eigenvalues need {symbolic.PeakBytes / 1e9:G3} GB of memory on this mesh, "
                + $"but only {options.MemoryLimit / 1e9:G3} GB can be had.",
                "Check the case on a coarser mesh: the eigenvalues change little.");
        }

        (matrix, factor, schedule) = (new(graph, mesh.Dimension), new(symbolic), new(mesh));
    }

    /// <summary>The most products that one search is given.</summary>
    public int MostIterations { get; init; } = Lanczos.MostIterations;

    /// <summary>
    /// Takes for a the symmetric part of a problem's stiffness at a time. False if that is not positive definite.
    /// </summary>
    public bool Use(Problem problem, double time)
    {
        if (!new ElasticBody(problem, schedule, time).AssembleTangent(new double[matrix.Size], matrix))
        {
            Symmetrise(problem.Mesh.Dimension);
        }

        matrix.FixUnknowns(isFixed);
        try
        {
            factor.Factor(matrix);
            return true;
        }
        catch (NotPositiveDefiniteException)
        {
            return false;
        }
    }

    /// <summary>
    /// The largest eigenvalue of A⁻¹ B, where <paramref name="addTrace"/> adds B u to its second argument. The search approaches
    /// it from below, which favours uniqueness. So one that misses its tolerance gives the value plus its error, or else NaN.
    /// </summary>
    public double Greatest(Action<double[], double[]> addTrace, double tolerance)
    {
        var free = new double[matrix.Size];
        var pair = Lanczos.LargestEigenvalue(matrix.Size, Apply, (x, y) => matrix.Multiply(x, y), tolerance, MostIterations);
        if (pair.Converged)
        {
            return Math.Max(pair.Value, 0);
        }

        return pair.Error <= UsableError * pair.Value ? pair.Value + pair.Error : double.NaN;

        void Apply(double[] displacement, double[] image)
        {
            cancellation.ThrowIfCancellationRequested();
            displacement.CopyTo(free, 0);
            Restrict(free);
            Array.Clear(image);
            addTrace(free, image);
            Restrict(image);
            factor.Solve(image);
        }
    }

    public void Dispose() => factor.Dispose();

    private void Restrict(double[] values)
    {
        for (var unknown = 0; unknown < values.Length; unknown++)
        {
            values[unknown] = isFixed[unknown] ? 0 : values[unknown];
        }
    }

    private void Symmetrise(int dimension)
    {
        for (var row = 0; row < matrix.Graph.NodeCount; row++)
        {
            foreach (var column in matrix.Graph.NeighboursOf(row))
            {
                var (block, mirror) = (matrix.BlockOffset(row, column), matrix.BlockOffset(column, row));
                for (var entry = 0; entry < dimension * dimension; entry++)
                {
                    var (here, there) = (block + entry, mirror + entry % dimension * dimension + entry / dimension);
                    matrix.Values[here] = matrix.Values[there] = (matrix.Values[here] + matrix.Values[there]) / 2;
                }
            }
        }
    }
}
