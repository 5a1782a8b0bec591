using Hemivar.Mechanics.Problems;
using Hemivar.Meshes;
using Hemivar.Meshes.Pairing;
using Hemivar.Numerics;

namespace Hemivar.Mechanics.Contact;

/// <summary>
/// Contact points at the vertices of a surface that faces another. Point j sees a mean of the jump over the part that is covered,
///
///     B_j u = ∫ ψ_j (u - u') dS / w_j,    w_j = ∫ ψ_j dS,
///
/// with the functions of <see cref="MortarBasis"/>. Where the nodes match this is <see cref="NodalRule"/> applied to u - u'.
/// </summary>
internal sealed class MortarRule
{
    /// <summary>
    /// A node with a smaller part of a whole facet, such as one on the axis of revolution, gives it to the middle node.
    /// </summary>
    private const double LeastShare = 1e-3;

    /// <summary>
    /// On a facet that is partly covered, a corner with less than this share of the heaviest corner's area lies well beyond the
    /// other surface's edge. A point of its own would hold it through a sliver, so its neighbours take its part.
    /// </summary>
    private const double LeastCoveredShare = 0.05;

    private const int FacetsPerRange = 64;

    private readonly Mesh mesh;
    private readonly FacetSurface surface;
    private readonly SurfaceOverlap overlap;
    private readonly FacetMoments[] moments;
    private readonly MortarVertex[] vertices;

    /// <summary>For each vertex, those whose points stand in for its own, should it have none.</summary>
    private readonly HashSet<int>[] sources;

    private MortarRule(Problem problem, ContactGroup group, Facet[] against)
    {
        (mesh, surface, overlap) = (problem.Mesh, new(problem, group), new(problem.Mesh, against));
        vertices = Array.ConvertAll(surface.Nodes, _ => new MortarVertex());
        sources = Array.ConvertAll(surface.Nodes, _ => new HashSet<int>());
        moments = new FacetMoments[group.Facets.Length];
        Workers.ForRanges(moments.Length, FacetsPerRange, (from, to, _) =>
        {
            for (var facet = from; facet < to; facet++)
            {
                moments[facet] = new(mesh, group.Facets[facet], overlap, problem.Model == Model.Axisymmetric);
            }
        });
    }

    public static ContactRule Of(Problem problem, ContactGroup group, Facet[] against, Junctions junctions)
    {
        var rule = new MortarRule(problem, group, against);
        var (cornerAreas, isTied) = (rule.CornerAreas(), group.IsTied);
        for (var facet = 0; facet < group.Facets.Length; facet++)
        {
            if (rule.moments[facet].Areas.Sum() > 0)
            {
                var basis = MortarBasis.Of(rule.moments[facet], isTied, rule.moments[facet].Nodes.Any(junctions.Has));
                rule.Add(rule.moments[facet], basis, rule.surface.Facets[facet], cornerAreas);
            }
        }

        junctions.Untangle(rule.surface, rule.vertices, rule.overlap.Others);
        return rule.Finish(group.IsCut);
    }

    // The covered area around each corner, by its hat function.
    private double[] CornerAreas()
    {
        var areas = new double[vertices.Length];
        for (var facet = 0; facet < moments.Length; facet++)
        {
            var cornersOfNode = moments[facet].Shape.CornersOfNode;
            for (var node = 0; node < cornersOfNode.Length; node++)
            {
                foreach (var corner in cornersOfNode[node])
                {
                    areas[surface.Facets[facet][corner]] += moments[facet].Areas[node] / cornersOfNode[node].Length;
                }
            }
        }

        return areas;
    }

    private void Add(FacetMoments facet, MortarBasis basis, int[] facetVertices, double[] cornerAreas)
    {
        if (MortarBasis.IsPartial(facet))
        {
            DropOverhangingCorners(
                basis, Array.ConvertAll(facetVertices[..facet.Shape.CornerCount], vertex => cornerAreas[vertex]));
        }
        else if (facet.Shape.Type is CellType.Line3 or CellType.Quad9)
        {
            DropWeightlessNodes(basis, facet, facetVertices);
        }

        for (var node = 0; node < facetVertices.Length; node++)
        {
            if (basis.Means[node].AsSpan().ContainsAnyExcept(0))
            {
                vertices[facetVertices[node]].Add(mesh, facet, basis.Means[node], basis.Shapes[node]);
            }

            sources[facetVertices[node]].UnionWith(facet.Shape.CornersOfNode[node].Select(corner => facetVertices[corner]));
        }
    }

    private static void DropOverhangingCorners(MortarBasis basis, double[] areas)
    {
        var least = LeastCoveredShare * areas.Max();
        var kept = Enumerable.Range(0, areas.Length).Where(corner => areas[corner] >= least).ToList();
        foreach (var corner in Enumerable.Range(0, areas.Length).Except(kept))
        {
            basis.HandOver(corner, kept);
        }
    }

    private void DropWeightlessNodes(MortarBasis basis, FacetMoments facet, int[] facetVertices)
    {
        var middle = facetVertices.Length - 1;
        for (var node = 0; node < middle; node++)
        {
            if (Vectors.Dot(basis.Shapes[node], facet.Areas) <= LeastShare * facet.Areas.Sum())
            {
                basis.HandOver(node, [middle]);
                sources[facetVertices[node]].Add(facetVertices[middle]);
            }
        }
    }

    private ContactRule Finish(bool isCut)
    {
        var points = new List<RulePoint>();
        var pointOfVertex = new int[vertices.Length];
        for (var vertex = 0; vertex < vertices.Length; vertex++)
        {
            pointOfVertex[vertex] = vertices[vertex].Weight > 0 ? points.Count : -1;
            if (pointOfVertex[vertex] >= 0)
            {
                points.Add(vertices[vertex].ToPoint(mesh, isCut));
            }
        }

        var shares = new List<PointShare>[vertices.Length];
        for (var vertex = 0; vertex < vertices.Length; vertex++)
        {
            IEnumerable<int> shown = pointOfVertex[vertex] >= 0 ? [vertex] : sources[vertex];
            shares[vertex] =
                [.. shown.Where(source => pointOfVertex[source] >= 0).Select(source => new PointShare(pointOfVertex[source], 1))];
        }

        return new(surface, [.. points], shares);
    }
}
