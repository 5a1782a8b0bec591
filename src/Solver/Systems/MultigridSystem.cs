using Hemivar.Mechanics.Assembly;
using Hemivar.Mechanics.Contact;
using Hemivar.Meshes;
using Hemivar.Numerics.Multigrid;

namespace Hemivar.Solver.Systems;

/// <summary>
/// The whole body, with a multigrid cycle in the place of a factor. One hierarchy serves all iterations and load steps.
/// </summary>
internal sealed class MultigridSystem(StiffnessMatrix stiffness, ElasticBody body, ContactBoundary boundary, TraceOperator trace)
    : WholeSystem(stiffness, body, boundary, trace)
{
    /// <summary>A hierarchy still serves a K whose diagonal entries differ from its own by less than this factor.</summary>
    private const double StaleRatio = 1.3;

    /// <summary>
    /// GMRES may take this much for a longer basis, if it can be had: a small problem can afford never to restart.
    /// </summary>
    private const long LongBasisBytes = 300_000_000;

    private const int LongestBasis = 250;

    private readonly Mesh mesh = body.Problem.Mesh;
    private readonly int[] contactNodes = boundary.Nodes;
    private readonly double[] right = new double[trace.IsFixed.Length];
    private AlgebraicMultigrid? multigrid;

    /// <summary>The diagonal of the K that the hierarchy holds.</summary>
    private double[] heldDiagonal = [];

    /// <summary>GMRES restarts after no fewer iterations than this. Each holds two vectors.</summary>
    public static int ShortestBasis => 20;

    public override bool FactorHoldsBody => false;

    public override double SolvesPerFactor => 1;

    /// <summary>The memory that is left by the estimate, which counts on the shortest basis.</summary>
    public required long SpareBytes { get; init; }

    public int RestartLength => (int)Math.Min(
        ShortestBasis + Math.Min(LongBasisBytes, SpareBytes / 2) / (2L * sizeof(double) * Size), LongestBasis);

    public CycleAccount Account { get; } = new();

    public override void Use(ElasticBody body)
    {
        base.Use(body);
        Hierarchy();
    }

    public override void Factor(ContactSite[] sites, LocalSlope[] slopes, double springs)
    {
        var dimension = Trace.Dimension;
        List<NodeTerm> terms = [];
        for (var point = 0; point < sites.Length; point++)
        {
            var matrix = new double[9];
            for (var axis = 0; axis < dimension; axis++)
            {
                var column = sites[point].Weight * slopes[point].Column(sites[point].Frame, axis);
                (matrix[axis], matrix[3 + axis], matrix[6 + axis]) = column;
            }

            if (matrix.AsSpan().ContainsAnyExcept(0))
            {
                terms.Add(new(Trace.Rows[point].Nodes, Trace.Rows[point].Coefficients, matrix));
            }
        }

        foreach (var node in springs > 0 ? contactNodes : [])
        {
            var matrix = new double[9];
            for (var axis = 0; axis < dimension; axis++)
            {
                matrix[3 * axis + axis] = springs * Diagonal[node * dimension + axis];
            }

            terms.Add(new([node], [1], matrix));
        }

        Hierarchy().UseTerms(terms);
    }

    /// <summary>One cycle, on the first entries of a vector.</summary>
    public override void Solve(double[] vector)
    {
        vector.AsSpan(0, Size).CopyTo(right);
        multigrid!.Cycle(right, vector);
    }

    public override void Dispose()
    {
        multigrid?.Dispose();
        multigrid = null;
    }

    // The hierarchy, brought up to date if a nonlinear or changing material has moved K far from it.
    private AlgebraicMultigrid Hierarchy()
    {
        if (multigrid is null || IsStale())
        {
            multigrid?.Renew();
            multigrid ??= MeshHierarchy.Build(mesh, Stiffness.Matrix, Trace.IsFixed, contactNodes);
            heldDiagonal = [.. Diagonal];
        }

        return multigrid;
    }

    private bool IsStale()
    {
        var diagonal = Diagonal;
        for (var unknown = 0; unknown < diagonal.Length; unknown++)
        {
            if (diagonal[unknown] > StaleRatio * heldDiagonal[unknown] || heldDiagonal[unknown] > StaleRatio * diagonal[unknown])
            {
                return true;
            }
        }

        return false;
    }
}
