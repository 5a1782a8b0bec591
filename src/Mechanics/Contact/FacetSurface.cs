using Hemivar.Contracts;
using Hemivar.Mechanics.Elements;
using Hemivar.Mechanics.Problems;
using Hemivar.Meshes;

namespace Hemivar.Mechanics.Contact;

/// <summary>
/// The facets of a contact group, joined at vertices. Facets at a node share a vertex when their normals there are linked by
/// angles of at most 30°, so a sharper corner has a vertex for each side. An obstacle gives its own normal, and needs such a
/// split only in its <see cref="Hollows"/>. The pressure jumps where materials meet, so facets whose points see means are split
/// there too.
/// </summary>
internal sealed class FacetSurface
{
    private static readonly double LeastCosine = Math.Cos(Math.PI / 6) - 1e-9;

    /// <summary>For each node in a hollow, the normal of each of its sides, and the step to where that sees its face.</summary>
    private readonly Dictionary<int, (Vector3D Side, Vector3D Outlook)[]> hollows = [];

    public FacetSurface(Problem problem, ContactGroup group)
        : this(problem.Mesh, group.Facets, group.Obstacle is null, group.Obstacle as LevelSetObstacle, problem)
    {
    }

    public FacetSurface(Mesh mesh, Facet[] facets, bool splitsCorners)
        : this(mesh, facets, splitsCorners, null, null)
    {
    }

    private FacetSurface(Mesh mesh, Facet[] facets, bool splitsCorners, LevelSetObstacle? obstacle, Problem? problem)
    {
        var materials = problem is not null && Array.TrueForAll(facets, SeesMeans) ? MaterialsOf(problem) : null;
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
            List<List<Corner>> sides = [];
            while (corners[node].Count > 0)
            {
                sides.Add(TakeSide(corners[node], takeAll: !splitsCorners && obstacle is null));
            }

            if (obstacle is not null && sides.Count > 1)
            {
                Vector3D[] outward = [.. sides.Select(NormalOf)];
                var size = mesh.DiameterOf(facets[sides[0][0].Facet].Cell);
                if (Hollows.Outlooks(obstacle, mesh.Nodes[node], outward, size, problem!.EndTime) is { } outlooks)
                {
                    hollows[node] = [.. outward.Zip(outlooks)];
                }
                else
                {
                    sides = [[.. sides.SelectMany(side => side)]];
                }
            }

            foreach (var side in materials is null ? sides : sides.SelectMany(ByMaterial))
            {
                side.ForEach(corner => Facets[corner.Facet][corner.Place] = nodes.Count);
                nodes.Add(node);
                normals.Add(NormalOf(side));
            }
        }

        (Nodes, Normals) = ([.. nodes], [.. normals]);

        bool SeesMeans(Facet facet) => mesh.TypeOf(facet.Cell) is CellType.Tet10 or CellType.Hex20;

        IEnumerable<List<Corner>> ByMaterial(List<Corner> side) =>
            side.GroupBy(corner => materials[facets[corner.Facet].Cell], (_, alike) => alike.ToList());
    }

    /// <summary>The mesh node of each vertex.</summary>
    public int[] Nodes { get; }

    /// <summary>The area-weighted mean of the outward normals at each vertex.</summary>
    public Vector3D[] Normals { get; }

    /// <summary>The vertices of each facet, in the facet's node order.</summary>
    public int[][] Facets { get; }

    /// <summary>The step from a node in a hollow to where a side of it sees its face; null for any other node.</summary>
    public Vector3D? OutlookOf(int node, Vector3D outward) =>
        hollows.TryGetValue(node, out var sides) ? Facing(sides, outward) : null;

    private static Vector3D Facing((Vector3D Side, Vector3D Outlook)[] sides, Vector3D outward) =>
        sides.MaxBy(entry => entry.Side.Dot(outward)).Outlook;

    // The number of each cell's material; null if all are of one.
    private static int[]? MaterialsOf(Problem problem)
    {
        if (MaterialPieces.Of(problem) is not { Count: > 1 } pieces)
        {
            return null;
        }

        var materials = new int[problem.Mesh.CellCount];
        foreach (var (index, cells) in pieces.Index())
        {
            Array.ForEach(cells, cell => materials[cell] = index);
        }

        return materials;
    }

    private static Vector3D NormalOf(List<Corner> side)
    {
        Vector3D sum = default;
        foreach (var corner in side)
        {
            sum += corner.Area * corner.Normal;
        }

        return sum.Normalized();
    }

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
