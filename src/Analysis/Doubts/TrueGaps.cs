using Hemivar.Contracts;
using Hemivar.Mechanics.Problems;
using Hemivar.Mechanics.Solutions;
using Hemivar.Meshes;
using Hemivar.Meshes.Pairing;

namespace Hemivar.Analysis.Doubts;

/// <summary>
/// The laws see a gap that is linear in u, and only at the contact points. This measures the true gap of the displaced surface:
/// at the vertices for <c>large-sliding</c>, and inside the facets for <c>between-points</c>.
/// </summary>
internal sealed class TrueGaps(Problem problem) : DoubtSource
{
    /// <summary>An error in the gap of this share of the indentation changes the force by as much, or more.</summary>
    private const double MostSlidingError = 0.1;

    /// <summary>
    /// The edge of a flat punch cuts any facet that it lies on, and a smooth one that few points carry cuts by an eighth.
    /// </summary>
    private const double MostCutting = 0.25;

    /// <summary>A gap below this share of the coordinates is their rounding, or that of the search for an obstacle's surface.</summary>
    private const double Rounding = 1e-9;

    /// <summary>The search of a facet halves its step this often, to within a hundredth of the facet.</summary>
    private const int Halvings = 6;

    private readonly Indentations indentations = new();
    private readonly Mesh mesh = problem.Mesh;
    private readonly SmoothFacets?[] smooth = new SmoothFacets?[problem.Contacts.Count];

    public override IEnumerable<Doubt> OfStep(Solution solution)
    {
        for (var group = 0; group < solution.Contacts.Count; group++)
        {
            var contact = solution.Contacts[group];
            if (OtherSide.Of(solution, contact) is not { } other || contact.Points.Count == 0)
            {
                continue;
            }

            var step = new Survey(solution, contact, other, indentations.Of(solution, group).Depth);
            if (!contact.Group.HasLargeSliding && Sliding(step) is { } sliding)
            {
                // Where the vertices are wrong, what lies between them adds nothing.
                yield return sliding;
            }
            else if (Cutting(step, group) is { } cutting)
            {
                yield return cutting;
            }
        }
    }

    private static Doubt? Sliding(Survey step)
    {
        var (worst, excess) = (-1, 1.0);
        for (var vertex = 0; vertex < step.Penetrations.Length; vertex++)
        {
            // At an open point only a penetration that was missed is wrong.
            var (seen, actual) = (step.Contact.Surface.Vertices[vertex], step.Penetrations[vertex]);
            var error = seen.Pressure != 0 ? Math.Abs(actual - seen.Penetration) : actual - Math.Max(seen.Penetration, 0);
            var depth = Math.Max(step.Depth, seen.Penetration);
            if (error / (MostSlidingError * depth + step.Noise) is var ratio && ratio > excess)
            {
                (worst, excess) = (vertex, ratio);
            }
        }

        if (worst < 0)
        {
            return null;
        }

        var (found, name) = (step.Contact.Surface.Vertices[worst], step.Contact.Group.Name);
        var truth = step.Penetrations[worst] > 0
            ? $"{step.Penetrations[worst]:G3} inside {step.Other.Name}"
            : $"{-step.Penetrations[worst]:G3} clear of {step.Other.Name}";
        return new(
            DoubtKind.LargeSliding,
            $"The point {found.Point.Position} of '{name}' has slid by {found.Slip.Length:G3}, too far for a gap that is taken "
            + $"before it moves. It lies {truth}, where its laws see a penetration of {step.Rounded(found.Penetration):G3}. "
            + step.Other.SlidingRemedy)
        {
            Place = found.Point.Position,
            Group = name,
            Excess = excess,
        };
    }

    private Doubt? Cutting(Survey step, int group)
    {
        var (contact, limit) = (step.Contact, MostCutting * step.Depth + step.Noise);
        var (deepest, place, size) = (limit, default(Vector3D), 0.0);
        for (var facet = 0; facet < contact.Surface.Facets.Length; facet++)
        {
            // Between the vertices r can rise above theirs only as far as the other side turns across the facet.
            var vertices = contact.Surface.Facets[facet];
            var (highest, bulge) = step.Bounds(vertices);
            var known = Math.Clamp(highest, 0, step.GreatestSeen);
            if (!(highest + bulge - known > deepest))
            {
                continue;
            }

            // A flat facet also cuts what the curve that it stands for would only touch. That is no fault of the points.
            known += (smooth[group] ??= new(mesh, contact.Group.Facets)).MostDeviation(facet);
            var map = FacetMap.Of(mesh, contact.Group.Facets[facet], mesh.Nodes);
            var moves = new FacetMap(map.Shape, Array.ConvertAll(vertices, vertex => step.DisplacementOf(vertex)));
            var (xi, penetration) = Deepest(map.Shape, xi => step.Other.Meet(map.At(xi).Position, moves.At(xi).Position).Penetration);
            if (penetration - known > deepest)
            {
                (deepest, place, size) = (penetration - known, map.At(xi).Position, map.Size);
            }
        }

        var beside = step.Depth > 0 ? $"The contact presses in by about {step.Depth:G2}" : "No point carries a pressure";
        return size == 0 ? null : new(
            DoubtKind.BetweenPoints,
            $"Near {place}, {step.Other.Name} cuts {deepest:G3} deep into '{contact.Group.Name}' between its contact points, "
            + $"on a facet of size {size:G3}. {beside}. {step.Other.CuttingRemedy}")
        {
            Place = place,
            Group = contact.Group.Name,
            Excess = deepest / limit,
        };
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

    /// <summary>The true gaps at the vertices of one contact.</summary>
    private sealed class Survey
    {
        private readonly Solution solution;
        private readonly Vector3D[] normals;

        public Survey(Solution solution, ContactResult contact, OtherSide other, double depth)
        {
            (this.solution, Contact, Other, Depth) = (solution, contact, other, depth);
            var nodes = contact.Surface.Nodes;
            (Penetrations, normals) = (new double[nodes.Length], new Vector3D[nodes.Length]);
            for (var vertex = 0; vertex < nodes.Length; vertex++)
            {
                var position = solution.Problem.Mesh.Nodes[nodes[vertex]];
                (Penetrations[vertex], normals[vertex]) = other.Meet(position, DisplacementOf(vertex));
                Noise = Math.Max(Noise, Rounding * position.Length);
            }

            foreach (var point in contact.Points)
            {
                GreatestSeen = Math.Max(GreatestSeen, point.Penetration);
            }
        }

        public ContactResult Contact { get; }

        public OtherSide Other { get; }

        public double Depth { get; }

        public double Noise { get; }

        public double[] Penetrations { get; }

        /// <summary>The greatest penetration that the laws know of, or zero.</summary>
        public double GreatestSeen { get; }

        public Vector3D DisplacementOf(int vertex) => solution.DisplacementOf(Contact.Surface.Nodes[vertex]);

        public double Rounded(double length) => Math.Abs(length) > Noise ? length : 0;

        /// <summary>The greatest r at a facet's vertices, and how much greater it may be between them.</summary>
        public (double Highest, double Bulge) Bounds(int[] vertices)
        {
            var (positions, nodes) = (solution.Problem.Mesh.Nodes, Contact.Surface.Nodes);
            var (highest, turn, size) = (double.NegativeInfinity, 0.0, 0.0);
            foreach (var vertex in vertices)
            {
                highest = Math.Max(highest, Penetrations[vertex]);
                turn = Math.Max(turn, (normals[vertex] - normals[vertices[0]]).Length);
                size = Math.Max(size, (positions[nodes[vertex]] - positions[nodes[vertices[0]]]).Length);
            }

            return (highest, size * turn);
        }
    }
}
