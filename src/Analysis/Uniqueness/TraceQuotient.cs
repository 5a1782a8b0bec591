using Hemivar.Mechanics.Assembly;
using Hemivar.Mechanics.Elements;
using Hemivar.Mechanics.Problems;
using Hemivar.Meshes;
using Hemivar.Numerics;
using Hemivar.Numerics.Cholesky;
using Hemivar.Numerics.Multigrid;
using Hemivar.Numerics.Ordering;
using Hemivar.Solver.Newton;
using Hemivar.Solver.Solutions;
using Hemivar.Solver.Systems;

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

    /// <summary>A search is a little quicker by multigrid but surer with a factor, which may cost this many cycles.</summary>
    private const int CyclesPerFactor = 100;

    /// <summary>A search by multigrid that takes more cycles has met a cluster, or a body that suits multigrid badly.</summary>
    private const int MostCycles = 200;

    /// <summary>The error of a value is about the square of the search's, so more digits would be cycles wasted.</summary>
    private const double FinestCycleTolerance = 1e-6;

    private readonly Mesh mesh;
    private readonly bool[] isFixed;
    private readonly SimulationOptions options;
    private readonly BlockSparseMatrix matrix;
    private readonly CellSchedule schedule;
    private SparseCholesky? factor;
    private AlgebraicMultigrid? multigrid;
    private Lobpcg? search;

    /// <summary>Chooses between a factor and multigrid.</summary>
    /// <exception cref="ProblemException">Neither fits in memory.</exception>
    public TraceQuotient(Problem problem, bool[] isFixed, SimulationOptions options)
    {
        (mesh, this.isFixed, this.options) = (problem.Mesh, isFixed, options);
        using var stopping = Workers.StopOn(options.Cancellation);
        var graph = NodeGraph.Of(mesh, []);
        var symbolic = options.LinearSolver switch
        {
            LinearSolver.Direct => Analyze(graph),
            LinearSolver.Multigrid => null,
            _ => AnalyzeIfWorthwhile(graph),
        };
        var bytes = symbolic?.PeakBytes ?? Cost.MultigridBytes(graph, mesh.Dimension);
        if (!Fits(graph, bytes))
        {
            bytes += Cost.CommonBytes(graph, mesh.Dimension);
            throw new ProblemException(
                null,
                $"The trace eigenvalues need {bytes / 1e9:G3} GB of memory on this mesh, "
                + $"but only {options.MemoryLimit.Bytes / 1e9:G3} GB can be had.",
                "Check the case on a coarser mesh: the eigenvalues change little.");
        }

        (matrix, factor, schedule) = (new(graph, mesh.Dimension), symbolic is null ? null : new(symbolic), new(mesh));
    }

    /// <summary>The most products that one search is given.</summary>
    public int MostIterations { get; init; } = Lanczos.MostIterations;

    /// <summary>
    /// Takes for a the symmetric part of a problem's stiffness at a time. False if that is not positive definite.
    /// </summary>
    public bool Use(Problem problem, double time)
    {
        using var stopping = Workers.StopOn(options.Cancellation);
        if (!new ElasticBody(problem, schedule, time).AssembleTangent(new double[matrix.Size], matrix))
        {
            Symmetrise(problem.Mesh.Dimension);
        }

        matrix.FixUnknowns(isFixed);
        try
        {
            if (factor is not null)
            {
                search = null;
                factor.Factor(matrix);
                return true;
            }

            multigrid?.Dispose();
            (multigrid, search) = (null, null);
            multigrid = MeshHierarchy.Build(mesh, matrix, isFixed, []);
            multigrid.UseTerms([]);
            search = new(matrix.Size, matrix.Multiply, multigrid.Cycle);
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
        using var stopping = Workers.StopOn(options.Cancellation);
        var free = new double[matrix.Size];
        var pair = search?.LargestEigenvalue(
            Trace, Math.Max(tolerance, FinestCycleTolerance), Math.Min(MostCycles, MostIterations));
        if (pair is null || (!pair.Converged && ChangeToFactor()))
        {
            pair = Lanczos.LargestEigenvalue(matrix.Size, Apply, (x, y) => matrix.Multiply(x, y), tolerance, MostIterations);
        }

        if (pair.Converged)
        {
            return Math.Max(pair.Value, 0);
        }

        return pair.Error <= UsableError * pair.Value ? pair.Value + pair.Error : double.NaN;

        void Trace(double[] displacement, double[] forces)
        {
            displacement.CopyTo(free, 0);
            Restrict(free);
            Array.Clear(forces);
            addTrace(free, forces);
            Restrict(forces);
        }

        void Apply(double[] displacement, double[] image)
        {
            Trace(displacement, image);
            factor!.Solve(image);
        }
    }

    public void Dispose()
    {
        factor?.Dispose();
        multigrid?.Dispose();
    }

    private SymbolicFactor Analyze(Graph graph) => SymbolicFactor.Analyze(
        graph, mesh.Dimension, NestedDissection.Order(graph, MeshHierarchy.Coordinates(mesh, graph.NodeCount), []), []);

    private SymbolicFactor? AnalyzeIfWorthwhile(Graph graph)
    {
        var affordable = mesh.Dimension == 2 ? double.PositiveInfinity : CyclesPerFactor * Cost.OfCycle(graph);
        var symbolic = Cost.LeastOfSparseFactor(mesh) <= affordable ? Analyze(graph) : null;
        return symbolic is not null && Cost.OfSparseFactor(symbolic) <= affordable && Fits(graph, symbolic.PeakBytes)
            ? symbolic
            : null;
    }

    private bool Fits(Graph graph, long bytes) => Cost.CommonBytes(graph, mesh.Dimension) + bytes <= options.MemoryLimit.Bytes;

    // Gives up multigrid, unless the user has asked for it or the factor does not fit beside it.
    private bool ChangeToFactor()
    {
        var symbolic = options.LinearSolver is null ? Analyze(matrix.Graph) : null;
        if (symbolic is null || !Fits(matrix.Graph, symbolic.PeakBytes + Cost.MultigridBytes(matrix.Graph, mesh.Dimension)))
        {
            return false;
        }

        try
        {
            factor = new(symbolic);
            factor.Factor(matrix);
            search = null;
            return true;
        }
        catch (NotPositiveDefiniteException)
        {
            return false;
        }
    }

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
