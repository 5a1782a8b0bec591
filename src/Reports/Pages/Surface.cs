using Hemivar.Contracts;
using Hemivar.Meshes;

namespace Hemivar.Reports.Pages;

/// <summary>
/// Triangles to draw, and the edges that give them their outline. All indices refer to <paramref name="Points"/>.
/// </summary>
/// <param name="Points">The undeformed positions. Not all of them need be in use.</param>
/// <param name="Triangles">Three indices each.</param>
/// <param name="Outline">Two indices for each edge on a border or a crease.</param>
/// <param name="MeshLines">Two indices for each edge of a cell; empty where they are too many to see.</param>
public sealed record Surface(Vector3D[] Points, int[] Triangles, int[] Outline, int[] MeshLines)
{
    /// <summary>A surface with more triangles than this is coarsened, which bounds the size of a report.</summary>
    public const int MostTriangles = 30_000;

    /// <summary>The cosine of 30°. Facets whose normals differ by more meet in a crease.</summary>
    private const double Crease = 0.866;

    /// <summary>The cells of a plane mesh, or the outer facets of a solid one.</summary>
    /// <param name="mesh">The mesh.</param>
    /// <param name="outer">The facets that count as outer, if they are not the mesh's own.</param>
    public static Surface OfBody(Mesh mesh, Facet[]? outer = null)
    {
        outer ??= mesh.Topology.OuterFacets;
        if (mesh.Dimension == 3)
        {
            return OfFacets(mesh.Nodes, Array.ConvertAll(outer, mesh.NodesOf));
        }

        var (triangles, lines, outline) = (new List<int>(3 * mesh.CellCount), new List<int>(), new List<int>());
        for (var cell = 0; cell < mesh.CellCount; cell++)
        {
            var nodes = mesh.NodesOf(cell);
            Add(triangles, nodes, TrianglesOf(nodes.Length));
            if (mesh.CellCount <= MostTriangles)
            {
                Add(lines, nodes, EdgesOf(nodes.Length));
            }
        }

        foreach (var facet in outer)
        {
            var nodes = mesh.NodesOf(facet);
            Add(outline, nodes, nodes.Length == 2 ? [0, 1] : [0, 2, 2, 1]);
        }

        return new(mesh.Nodes, [.. triangles], [.. outline], Distinct(lines));
    }

    /// <summary>Triangular and quadrangular facets of any order, each given by its points in Gmsh's order.</summary>
    public static Surface OfFacets(Vector3D[] points, int[][] facets)
    {
        var (triangles, lines, outline) = (new List<int>(), new List<int>(), new List<int>());
        var normals = new Vector3D[facets.Length];
        var owners = new List<int>();
        for (var facet = 0; facet < facets.Length; facet++)
        {
            var nodes = facets[facet];
            normals[facet] = (points[nodes[1]] - points[nodes[0]]).Cross(points[nodes[2]] - points[nodes[0]]).Normalized();
            Add(triangles, nodes, TrianglesOf(nodes.Length));
            Add(lines, nodes, EdgesOf(nodes.Length));
            while (2 * owners.Count < lines.Count)
            {
                owners.Add(facet);
            }
        }

        var (keys, edges) = Sorted(lines);
        for (var i = 0; i < keys.Length; i++)
        {
            var edge = edges[i];
            var isShared = i + 1 < keys.Length && keys[i + 1] == keys[i];
            if (!isShared || normals[owners[edge]].Dot(normals[owners[edges[++i]]]) < Crease)
            {
                outline.AddRange(lines[2 * edge], lines[2 * edge + 1]);
            }
        }

        return new(points, [.. triangles], [.. outline], facets.Length <= MostTriangles ? Distinct(lines) : []);
    }

    /// <summary>A face's triangles, by its number of nodes. Those of second order pass through the middle nodes.</summary>
    private static ReadOnlySpan<byte> TrianglesOf(int nodeCount) => nodeCount switch
    {
        3 => [0, 1, 2],
        4 => [0, 1, 2, 0, 2, 3],
        6 => [0, 3, 5, 3, 1, 4, 5, 4, 2, 3, 4, 5],
        8 => [0, 4, 7, 4, 1, 5, 5, 2, 6, 6, 3, 7, 4, 5, 6, 4, 6, 7],
        _ => [0, 4, 8, 4, 1, 8, 1, 5, 8, 5, 2, 8, 2, 6, 8, 6, 3, 8, 3, 7, 8, 7, 0, 8],
    };

    private static ReadOnlySpan<byte> EdgesOf(int nodeCount) => nodeCount switch
    {
        3 => [0, 1, 1, 2, 2, 0],
        4 => [0, 1, 1, 2, 2, 3, 3, 0],
        6 => [0, 3, 3, 1, 1, 4, 4, 2, 2, 5, 5, 0],
        _ => [0, 4, 4, 1, 1, 5, 5, 2, 2, 6, 6, 3, 3, 7, 7, 0],
    };

    private static void Add(List<int> list, ReadOnlySpan<int> nodes, ReadOnlySpan<byte> pattern)
    {
        foreach (var place in pattern)
        {
            list.Add(nodes[place]);
        }
    }

    /// <summary>
    /// A key for each edge, the same in both directions, in ascending order, with the edge that each belongs to.
    /// </summary>
    private static (long[] Keys, int[] Edges) Sorted(List<int> lines)
    {
        var (keys, edges) = (new long[lines.Count / 2], new int[lines.Count / 2]);
        for (var edge = 0; edge < keys.Length; edge++)
        {
            var (a, b) = (lines[2 * edge], lines[2 * edge + 1]);
            (keys[edge], edges[edge]) = ((long)Math.Min(a, b) << 32 | (uint)Math.Max(a, b), edge);
        }

        Array.Sort(keys, edges);
        return (keys, edges);
    }

    private static int[] Distinct(List<int> lines)
    {
        var (keys, edges) = Sorted(lines);
        var distinct = new List<int>();
        for (var i = 0; i < keys.Length; i++)
        {
            if (i == 0 || keys[i] != keys[i - 1])
            {
                distinct.AddRange(lines[2 * edges[i]], lines[2 * edges[i] + 1]);
            }
        }

        return [.. distinct];
    }
}
