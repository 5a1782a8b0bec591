using Hemivar.Contracts;

namespace Hemivar.Meshes.Curving;

/// <summary>
/// The smooth surfaces and sharp edges that a mesh's facets stand for, found from its nodes alone. They are found once, and every
/// mesh that is refined from this one carries each node's place on them, so refinement converges to one geometry however it
/// proceeds.
/// </summary>
public sealed class SmoothSurface
{
    /// <summary>Shapes that meet at a sine below this are tangent, and their intersection is too ill-defined to seek.</summary>
    private const double LeastSine = 0.1;

    /// <summary>Newton's method starts very near the intersection of two shapes, and doubles its digits in each step.</summary>
    private const int IntersectionSteps = 5;

    private readonly Skin skin;
    private readonly SmoothCurves curves;
    private readonly Dictionary<SurfacePiece, Dictionary<int, CornerPatch>> patches = [];

    private SmoothSurface(Mesh mesh)
    {
        skin = new(mesh);
        if (mesh.Dimension == 3)
        {
            new SurfacePieces(skin).Assign();
        }

        var inGroups = new HashSet<Edge>();
        foreach (var lines in mesh.Groups.Where(group => group.Dimension == 1).Select(group => group.Elements))
        {
            inGroups.UnionWith(
                Enumerable.Range(0, lines.Count).Select(line => new Edge(lines.NodesOf(line)[0], lines.NodesOf(line)[1])));
        }

        curves = new(skin, [.. skin.AtEdge.Keys.Where(edge => mesh.Dimension == 2 || inGroups.Contains(edge) || Divides(edge))]);
    }

    /// <summary>The same mesh, such that refining it or raising its order puts the new nodes on its smooth surfaces.</summary>
    /// <param name="mesh">The mesh.</param>
    /// <param name="warn">Is told if a coarse circle was found, since a regular polygon has the same nodes.</param>
    public static Mesh Attach(Mesh mesh, Action<string>? warn = null)
    {
        var surface = new SmoothSurface(mesh);
        if (mesh.Order == 1 && surface.curves.RoundedCorners().ToList() is [var (place, turn), ..] rounded)
        {
            warn?.Invoke(
                $"The surface turns by {double.RadiansToDegrees(turn):0}° at {place}, "
                + $"and is taken for a coarsely meshed arc there. Such nodes number {rounded.Count}. "
                + "If they are true corners, write 'curved: false', or mesh each side with two edges or more.");
        }

        var places = new SurfacePlace?[mesh.Nodes.Length];
        foreach (var facet in surface.skin.Facets)
        {
            Array.ForEach(facet.Corners, corner => places[corner] ??= new Place(surface, [corner], [1]));
            for (var node = facet.Corners.Length; node < facet.Nodes.Length; node++)
            {
                var edge = node < 2 * facet.Corners.Length ? facet.EdgeAt(node - facet.Corners.Length) : null;
                int[] between = edge is null ? facet.Corners : [edge.First, edge.Second];
                places[facet.Nodes[node]] ??= places[between[0]]!.MeanOf(Array.ConvertAll(between, corner => places[corner]!));
            }
        }

        return new(mesh.Dimension, mesh.Nodes, mesh.Cells, mesh.Groups) { Warnings = mesh.Warnings, Places = places };
    }

    // Whether an edge of a solid is a curve of the geometry: a sharp edge, or the border of a piece or of a group.
    private bool Divides(Edge edge) =>
        skin.AtEdge[edge] is not [var one, var other]
        || one.Piece != other.Piece
        || one.Label != other.Label
        || (one.Piece!.Shape is null
            && one.Neighbours.Exists(next => next.Facet == other && next.Turn > SmoothCurves.WidestFreeTurn));

    private SkinFacet? FacetWith(int[] corners) =>
        skin.AtCorner[corners[0]].Find(facet => !corners.AsSpan().ContainsAnyExcept(facet.Corners));

    private Vector3D Project(Place place, Vector3D point)
    {
        if (place.Corners is [var first, var second] && curves.Has(new(first, second)))
        {
            return OnCurve(new(first, second), place.WeightOf(Math.Max(first, second)), point);
        }

        var facet = FacetWith(place.Corners)!;
        return facet.Piece?.Shape switch
        {
            { Curvature: not 0 } shape => shape.Project(point),
            null when !facet.IsQuadratic => OnFreePiece(facet, place, point),
            _ => point,
        };
    }

    // A curve between two exact shapes is their intersection, also where that is no circle.
    private Vector3D OnCurve(Edge edge, double share, Vector3D point)
    {
        point = curves.Project(edge, share, point);
        var shapes = skin.AtEdge[edge].Select(facet => facet.Piece?.Shape).OfType<RoundShape>()
            .OrderBy(shape => shape.Curvature == 0).ToList();
        if (shapes is not [{ Curvature: not 0 } round, ..])
        {
            return point;
        }

        for (var step = 0; step < IntersectionSteps; step++)
        {
            var (normal, other) = (round.Gradient(point).Normalized(), shapes[^1].Gradient(point).Normalized());
            var within = normal - (normal.Dot(other) * other);
            if (within.Length < LeastSine)
            {
                return round.Project(point);
            }

            point = shapes[^1].Project(point - (round.Distance(point) / within.Dot(within) * within));
        }

        return point;
    }

    // The blend of the corners' patches, bent towards each curve that bounds the facet so that the two join without a step.
    private Vector3D OnFreePiece(SkinFacet facet, Place place, Vector3D point)
    {
        var moved = point + Blend(facet.Piece!, place, point);
        for (var corner = 0; corner < facet.Corners.Length; corner++)
        {
            var edge = facet.EdgeAt(corner);
            var (first, second) = (place.WeightOf(edge.First), place.WeightOf(edge.Second));
            if (first > 0 && second > 0 && curves.Has(edge))
            {
                var (start, share) = (skin.Mesh.Nodes[edge.First], second / (first + second));
                var onCurve = OnCurve(edge, share, start + (share * (skin.Mesh.Nodes[edge.Second] - start)));
                var gap = Blend(facet.Piece!, new(this, [edge.First, edge.Second], [1 - share, share]), onCurve);
                moved -= (first + second) * (first + second) * gap;
            }
        }

        return moved;
    }

    // Squared weights leave a corner's own patch alone in charge near it, so the surface has no kink there.
    private Vector3D Blend(SurfacePiece piece, Place place, Vector3D point)
    {
        patches.TryAdd(piece, []);
        var (step, total) = (default(Vector3D), 0.0);
        foreach (var corner in place.Corners)
        {
            if (!patches[piece].TryGetValue(corner, out var patch))
            {
                patches[piece][corner] = patch = new(skin, corner, piece);
            }

            var weight = Math.Pow(place.WeightOf(corner), 2);
            step += weight * patch.StepFrom(point);
            total += weight;
        }

        return step / total;
    }

    /// <summary>A weighted mean of the corners of one facet of the first mesh.</summary>
    private sealed class Place(SmoothSurface surface, int[] corners, double[] weights) : SurfacePlace
    {
        public int[] Corners { get; } = corners;

        public double WeightOf(int corner) => Array.IndexOf(Corners, corner) is >= 0 and var index ? weights[index] : 0;

        public override SurfacePlace? MeanOf(ReadOnlySpan<SurfacePlace> places)
        {
            var parts = Array.ConvertAll(places.ToArray(), place => (Place)place);
            int[] all = [.. parts.SelectMany(part => part.Corners).Distinct()];
            return surface.FacetWith(all) is null
                ? null
                : new Place(surface, all, Array.ConvertAll(all, corner => parts.Average(part => part.WeightOf(corner))));
        }

        public override Vector3D Project(Vector3D point)
        {
            // The patches are made as they are needed.
            lock (surface.patches)
            {
                return surface.Project(this, point);
            }
        }
    }
}
