using Hemivar.Contracts;
using Hemivar.Mechanics.Elements;
using Hemivar.Mechanics.Problems;
using Hemivar.Meshes;

namespace Hemivar.Mechanics.Contact;

/// <summary>
/// The facets of a contact group, joined at vertices. Facets at a node share a vertex when their normals there are linked by
/// angles of at most 30°, so a sharper corner has a vertex for each side. An obstacle gives its own normal, and needs no such
/// split.
/// </summary>
internal sealed class FacetSurface
{
    private static readonly double LeastCosine = Math.Cos(Math.PI / 6) - 1e-9;

    public FacetSurface(Mesh mesh, ContactGroup group)
        : this(mesh, group.Facets, splitsCorners: group.Obstacle is null)
    {
    }

    public FacetSurface(Mesh mesh, Facet[] facets, bool splitsCorners)
    {
        var atNodes = new FacetPoint(
            mesh,
            Model.Solid,
            new(type => new(type, ReferenceCell.Of(type).Nodes, new double[ReferenceCell.Of(type).NodeCount])));
        var inside = new FacetPoint(mesh, Model.Solid, Integration.Fine);
        var corners = new Dictionary<int, List<Corner>>();
        Facets = new int[facets.Length][];
        for (var facet = 0; facet < Facets.Length; facet++)
        {
            atNodes.Load(facets[facet]);
            inside.Load(facets[facet]);
            Vector3D area = default;
            for (var index = 0; index < inside.PointCount; index++)
            {
                inside.MoveTo(index);
                area += inside.Weight * inside.Normal;
            }

            Facets[facet] = new int[atNodes.PointCount];
            for (var a = 0; a < atNodes.PointCount; a++)
            {
                atNodes.MoveTo(a);
                corners.TryAdd(atNodes.Nodes[a], []);

                // A collapsed or quarter-point facet has no normal of its own at a corner.
                corners[atNodes.Nodes[a]].Add(
                    new(facet, a, atNodes.Normal.Dot(area) > 0 ? atNodes.Normal : area.Normalized(), area.Length));
            }
        }

        var (nodes, normals) = (new List<int>(), new List<Vector3D>());
        int[] ascending = [.. corners.Keys];
        Array.Sort(ascending);
        foreach (var node in ascending)
        {
            var remaining = corners[node];
            while (remaining.Count > 0)
            {
                Vector3D sum = default;
                foreach (var corner in TakeSide(remaining, takeAll: !splitsCorners))
                {
                    Facets[corner.Facet][corner.Place] = nodes.Count;
                    sum += corner.Area * corner.Normal;
                }

                nodes.Add(node);
                normals.Add(sum.Normalized());
            }
        }

        (Nodes, Normals) = ([.. nodes], [.. normals]);
    }

    /// <summary>The mesh node of each vertex.</summary>
    public int[] Nodes { get; }

    /// <summary>The area-weighted mean of the outward normals at each vertex.</summary>
    public Vector3D[] Normals { get; }

    /// <summary>The vertices of each facet, in the facet's node order.</summary>
    public int[][] Facets { get; }

    private static List<Corner> TakeSide(List<Corner> remaining, bool takeAll)
    {
        List<Corner> side = [remaining[^1]];
        remaining.RemoveAt(remaining.Count - 1);
        for (var member = 0; member < side.Count; member++)
        {
            for (var other = remaining.Count - 1; other >= 0; other--)
            {
                if (takeAll || side[member].Normal.Dot(remaining[other].Normal) >= LeastCosine)
                {
                    side.Add(remaining[other]);
                    remaining.RemoveAt(other);
                }
            }
        }

        return side;
    }

    private sealed record Corner(int Facet, int Place, Vector3D Normal, double Area);
}
