using Hemivar.Contracts;
using Hemivar.Mechanics.Problems;
using Hemivar.Meshes;
using Hemivar.Meshes.Pairing;
using Hemivar.Solver.Solutions;

namespace Hemivar.Analysis.Doubts;

/// <summary>An obstacle, whose exact surface can be asked for the gap of any point.</summary>
internal sealed class RigidSide : OtherSide
{
    /// <summary>The search of a facet halves its step this often, to within a hundredth of the facet.</summary>
    private const int Halvings = 6;

    private readonly Solution solution;
    private readonly ContactResult contact;
    private readonly Obstacle obstacle;
    private readonly Lazy<SmoothFacets> smooth;
    private readonly Vector3D prescribed;
    private readonly double[] penetrations;
    private readonly Vector3D[] normals;

    public RigidSide(Solution solution, ContactResult contact, Obstacle obstacle, Lazy<SmoothFacets> smooth)
    {
        (this.solution, this.contact, this.obstacle, this.smooth) = (solution, contact, obstacle, smooth);
        prescribed = obstacle.Translation(solution.Time);
        var nodes = contact.Surface.Nodes;
        (penetrations, normals) = (new double[nodes.Length], new Vector3D[nodes.Length]);
        for (var vertex = 0; vertex < nodes.Length; vertex++)
        {
            (penetrations[vertex], normals[vertex]) = Meet(solution.Problem.Mesh.Nodes[nodes[vertex]], DisplacementOf(vertex));
        }
    }

    public override string Name => "the obstacle";

    public override string SlidingRemedy => contact.Group.Distance is null
        ? "Add 'sliding: large' to this contact."
        : "Move the obstacle instead of giving 'distance', and add 'sliding: large' to this contact.";

    public override string CuttingRemedy => "Use a finer mesh there.";

    public override double PenetrationAt(int vertex) => penetrations[vertex];

    public override Cut? DeepestCut(double greatestSeen, double limit)
    {
        var (mesh, deepest) = (solution.Problem.Mesh, default(Cut));
        for (var facet = 0; facet < contact.Surface.Facets.Length; facet++)
        {
            // Between the vertices r can rise above theirs only as far as the other side turns across the facet.
            var vertices = contact.Surface.Facets[facet];
            var (highest, bulge) = Bounds(vertices);
            var known = Math.Clamp(highest, 0, greatestSeen);
            if (!(highest + bulge - known > (deepest?.Depth ?? limit)))
            {
                continue;
            }

            // A flat facet also cuts what the curve that it stands for would only touch. That is no fault of the points.
            known += smooth.Value.MostDeviation(facet);
            var map = FacetMap.Of(mesh, contact.Group.Facets[facet], mesh.Nodes);
            var moves = new FacetMap(map.Shape, Array.ConvertAll(vertices, DisplacementOf));
            var (xi, penetration) = Deepest(map.Shape, xi => Meet(map.At(xi).Position, moves.At(xi).Position).Penetration);
            if (penetration - known > (deepest?.Depth ?? limit))
            {
                deepest = new(penetration - known, map.At(xi).Position, map.Size);
            }
        }

        return deepest;
    }

    // A pattern search, which needs no slope: the deepest place is often under a tip.
    private static (Vector3D Reference, double Value) Deepest(ReferenceCell shape, Func<Vector3D, double> valueAt)
    {
        var (best, greatest) = (shape.Centroid, valueAt(shape.Centroid));
        for (var halving = 1; halving <= Halvings; halving++)
        {
            var from = best;
            foreach (var node in ReferenceCell.Of(shape.Dimension == 1 ? CellType.Line2 : CellType.Quad8).Nodes)
            {
                var trial = from + Math.ScaleB(1, -halving) * node;
                if (shape.DistanceOutside(trial) <= 0 && valueAt(trial) is var value && value > greatest)
                {
                    (best, greatest) = (trial, value);
                }
            }
        }

        return (best, greatest);
    }

    private Vector3D DisplacementOf(int vertex) => solution.DisplacementOf(contact.Surface.Nodes[vertex]);

    // The true r of a point x + u of the group's surface, and the unit normal that points into the obstacle there.
    private (double Penetration, Vector3D Normal) Meet(Vector3D position, Vector3D displacement)
    {
        var moved = position + displacement - contact.ObstacleDisplacement.GetValueOrDefault();
        var (distance, normal) = obstacle.Locate(moved, solution.Time);
        var swelling = normal.Dot(obstacle.DisplacementAt(moved, solution.Time) - prescribed);
        var correction = contact.Group.Distance is { } stated
            ? stated.At(position, solution.Time) - obstacle.Locate(position, solution.Time).Distance
            : 0;
        return (-distance - swelling - correction, normal);
    }

    // The greatest r at a facet's vertices, and how much greater it may be between them.
    private (double Highest, double Bulge) Bounds(int[] vertices)
    {
        var (positions, nodes) = (solution.Problem.Mesh.Nodes, contact.Surface.Nodes);
        var (highest, turn, size) = (double.NegativeInfinity, 0.0, 0.0);
        foreach (var vertex in vertices)
        {
            highest = Math.Max(highest, penetrations[vertex]);
            turn = Math.Max(turn, (normals[vertex] - normals[vertices[0]]).Length);
            size = Math.Max(size, (positions[nodes[vertex]] - positions[nodes[vertices[0]]]).Length);
        }

        return (highest, size * turn);
    }
}
