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

    /// <summary>
    /// A formula is sampled at this many places of an edge or a square, since it may have ribs that no node is near.
    /// </summary>
    private const int Samples = 64;

    /// <summary>A point whose normal has turned by this angle has passed an edge of the obstacle.</summary>
    private const double EdgeTurn = 0.5;

    /// <summary>It may do so by this share of its cells, which cannot place the edge any better.</summary>
    private const double MostOverhang = 0.1;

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
        Turning = new(solution, nodes);
        (penetrations, normals) = (new double[nodes.Length], new Vector3D[nodes.Length]);
        for (var vertex = 0; vertex < nodes.Length; vertex++)
        {
            (penetrations[vertex], normals[vertex]) = Meet(solution.Problem.Mesh.Nodes[nodes[vertex]], PlaceOf(vertex));
        }
    }

    public Turning Turning { get; }

    public override string Name => "the obstacle";

    public override string SlidingRemedy => contact.Group.Distance is null
        ? "Add 'sliding: large' to this contact."
        : "Move the obstacle instead of giving 'distance', and add 'sliding: large' to this contact.";

    public override string CuttingRemedy => "Use 'adapt', or a finer mesh there.";

    public override double PenetrationAt(int vertex)
    {
        // A node right under the edge of a punch is clear of it after the least slip, although its facet is still under the
        // punch.
        var seen = contact.Surface.Vertices[vertex];
        var hasPassedEdge = penetrations[vertex] < seen.Penetration && (normals[vertex] - seen.Point.Normal).Length > EdgeTurn;
        return seen.Pressure != 0 && hasPassedEdge && seen.Slip.Length < MostOverhang * CellSizeAt(vertex)
            ? seen.Penetration
            : penetrations[vertex];
    }

    /// <summary>
    /// The part of r at a vertex that is only the growth of a turning body, and the part ½ |Δν · u| that the obstacle's
    /// curvature has truly added.
    /// </summary>
    public (double Growth, double Curvature) SecondOrderAt(int vertex)
    {
        var position = solution.Problem.Mesh.Nodes[contact.Surface.Nodes[vertex]];
        var shift = PlaceOf(vertex) - position;
        var turn = normals[vertex] - obstacle.Locate(position, solution.Time).Normal;
        return (Math.Abs(normals[vertex].Dot(Turning.GrowthAt(position))), Math.Abs(turn.Dot(shift)) / 2);
    }

    public override IEnumerable<Cut> Cuts(double greatestSeen, double limit)
    {
        var mesh = solution.Problem.Mesh;
        for (var facet = 0; facet < contact.Surface.Facets.Length; facet++)
        {
            // Between the vertices r can rise above theirs only as far as the other side turns across the facet.
            var vertices = contact.Surface.Facets[facet];
            var (highest, bulge) = Bounds(vertices);
            var known = Math.Clamp(highest, 0, greatestSeen);
            var mayCut = highest + bulge - known > limit;
            if (!mayCut && obstacle is not LevelSetObstacle)
            {
                continue;
            }

            var map = FacetMap.Of(mesh, contact.Group.Facets[facet], mesh.Nodes);
            var moved = new FacetMap(map.Shape, Array.ConvertAll(vertices, PlaceOf));
            var inside = obstacle is LevelSetObstacle formula ? Innermost(formula, moved) : null;
            if (!mayCut && !(inside is { } sample && PenetrationOf(sample) > known + limit / 2))
            {
                continue;
            }

            // A flat facet also cuts what the curve that it stands for would only touch. That is no fault of the points.
            known += smooth.Value.MostDeviation(facet);
            var (xi, penetration) = Deepest(map.Shape, inside ?? map.Shape.Centroid, PenetrationOf);
            if (penetration - known > limit)
            {
                yield return new(penetration - known, map.At(xi).Position, facet);
            }

            double PenetrationOf(Vector3D xi) => Meet(map.At(xi).Position, moved.At(xi).Position).Penetration;
        }
    }

    // The sample of a facet at which the level set is least, if that is negative. It costs far less than a distance does.
    private Vector3D? Innermost(LevelSetObstacle formula, FacetMap moved)
    {
        var shape = moved.Shape;
        var (box, columns) = (BoundingBox.Around(shape.Nodes), shape.Dimension == 1 ? Samples : (int)Math.Sqrt(Samples));
        var (innermost, least) = (default(Vector3D?), 0.0);
        for (var sample = 0; sample < Samples; sample++)
        {
            var (row, column) = Math.DivRem(sample, columns);
            var xi = box.Low + new Vector3D((column + 0.5) * box.Extent.X, (row + 0.5) * box.Extent.Y, 0) / columns;
            if (shape.DistanceOutside(xi) <= 0)
            {
                var level = formula.LevelSet.At(moved.At(xi).Position, solution.Time);
                (innermost, least) = level < least ? (xi, level) : (innermost, least);
            }
        }

        return innermost;
    }

    // A pattern search, which needs no slope: the deepest place is often under a tip.
    private static (Vector3D Reference, double Value) Deepest(
        ReferenceCell shape, Vector3D start, Func<Vector3D, double> valueAt)
    {
        var (best, greatest) = (start, valueAt(start));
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

    private double CellSizeAt(int vertex)
    {
        var mesh = solution.Problem.Mesh;
        return mesh.Topology.CellsAround(contact.Surface.Nodes[vertex]).ToArray().Max(mesh.DiameterOf);
    }

    // x + u, relative to the obstacle. The laws of large sliding see the growth of a turning body, and the others rightly do not.
    private Vector3D PlaceOf(int vertex)
    {
        var node = contact.Surface.Nodes[vertex];
        var position = solution.Problem.Mesh.Nodes[node];
        var growth = contact.Group.HasLargeSliding ? default : Turning.GrowthAt(position);
        return position + solution.DisplacementOf(node) - growth - contact.ObstacleDisplacement.GetValueOrDefault();
    }

    // The true r of a point of the group's surface that has moved, and the unit normal that points into the obstacle there.
    private (double Penetration, Vector3D Normal) Meet(Vector3D position, Vector3D moved)
    {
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
