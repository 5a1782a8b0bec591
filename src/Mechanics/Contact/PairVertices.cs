using Hemivar.Contracts;
using Hemivar.Mechanics.Problems;
using Hemivar.Meshes;
using Hemivar.Meshes.Pairing;

namespace Hemivar.Mechanics.Contact;

/// <summary>What each vertex of a pair's two surfaces faces, for drawing the results on both.</summary>
internal sealed class PairVertices
{
    /// <summary>
    /// A vertex is beyond a surface's edge if the nearest point lies more than this share of a facet to the side.
    /// </summary>
    private const double MostSideways = 0.05;

    /// <summary>
    /// Beside a convex corner the nearest point is off the normal too, by up to this much per unit of distance.
    /// </summary>
    private const double MostSlant = 0.3;

    /// <summary>A smaller value of a shape function is that at another node, but for rounding.</summary>
    private const double Rounding = 1e-9;

    public PairVertices(Mesh mesh, ContactGroup group, ContactRule rule, Facet[] against)
    {
        OtherSurface = new(mesh, against, splitsCorners: true);

        // The nearest point may be on the far side of a thin wall. Only the rule knows what a vertex is coupled with.
        Own = Sight(mesh, rule.Surface, new(mesh, against), OtherSurface, (vertex, _) => rule.Shares[vertex].Count > 0);
        Other = Sight(mesh, OtherSurface, new(mesh, group.Facets), rule.Surface, (vertex, faced) =>
            rule.Shares[faced].Exists(share =>
                rule.Points[share.Point].Facing!.Other.Nodes.Contains(OtherSurface.Nodes[vertex])));
    }

    public FacetSurface OtherSurface { get; }

    /// <summary>What each vertex of the group's own surface faces.</summary>
    public FacedPlace[] Own { get; }

    /// <summary>What each vertex of the other surface faces.</summary>
    public FacedPlace[] Other { get; }

    private static FacedPlace[] Sight(
        Mesh mesh, FacetSurface from, FacetTree tree, FacetSurface to, Func<int, int, bool> areCoupled)
    {
        var places = new FacedPlace[from.Nodes.Length];
        for (var vertex = 0; vertex < places.Length; vertex++)
        {
            var position = mesh.Nodes[from.Nodes[vertex]];
            var (index, xi, distance) = tree.Nearest(position);
            var (map, vertices) = (tree.Maps[index], to.Facets[index]);
            var (nearest, _, _, normal) = map.At(xi);
            var offset = position - nearest;
            var faces = normal.Dot(from.Normals[vertex]) < 0
                && offset.Cross(normal).Length <= MostSideways * map.Size + MostSlant * distance
                && vertices.Any(faced => areCoupled(vertex, faced));
            var value = TraceRow.At(mesh, tree.Facets[index], xi);
            places[vertex] = new(index, value, faces ? offset.Dot(normal) : distance, faces ? Shares(value, vertices) : []);
        }

        return places;
    }

    // A quadratic shape function is negative in places, and would show a tension beside the edge of a contact. So only the
    // positive ones count.
    private static List<PointShare> Shares(TraceRow value, int[] vertices) =>
        [.. vertices.Select((vertex, a) => new PointShare(vertex, value.Coefficients[a])).Where(entry => entry.Share > Rounding)];
}

/// <summary>The point of the opposite surface that is nearest to a vertex.</summary>
/// <param name="Facet">The place of its facet in that surface.</param>
/// <param name="Value">The row that reads the displacement there.</param>
/// <param name="Distance">How far away it is; negative where the bodies overlap.</param>
/// <param name="Shares">The vertices around it, with their weights. None if the vertex faces nothing.</param>
internal sealed record FacedPlace(int Facet, TraceRow Value, double Distance, List<PointShare> Shares);
