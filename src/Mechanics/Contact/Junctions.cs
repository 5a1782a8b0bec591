using Hemivar.Mechanics.Problems;
using Hemivar.Meshes;
using Hemivar.Meshes.Pairing;

namespace Hemivar.Mechanics.Contact;

/// <summary>
/// Mends the mortar rows at nodes whose jump something else decides too: supports on both sides, or a second contact. Such a row
/// would repeat that condition but for a small remainder on the other surface, and hold the remainder with an enormous traction.
/// So it takes the other surface's value at its own place, and its neighbours take the remainder. That vanishes for a linear
/// displacement, and the sum of the rows is as before, so the patch test still holds.
/// </summary>
internal sealed class Junctions
{
    /// <summary>
    /// A place counts as lying on the other surface's supported edge when the nodes there have this share of its value.
    /// </summary>
    private const double LeastSupportedShare = 0.95;

    private readonly Mesh mesh;
    private readonly bool[] isFixed;

    /// <summary>The nodes that belong to more than one contact surface.</summary>
    private readonly HashSet<int> shared = [];

    public Junctions(Problem problem, bool[] isFixed)
    {
        (mesh, this.isFixed) = (problem.Mesh, isFixed);
        var seen = new HashSet<int>();
        foreach (var group in problem.Contacts)
        {
            foreach (var facets in (ReadOnlySpan<Facet[]>)[group.Facets, group.Against ?? []])
            {
                var nodes = new HashSet<int>();
                Array.ForEach(facets, facet => nodes.UnionWith(mesh.NodesOf(facet)));
                shared.UnionWith(nodes.Where(seen.Contains));
                seen.UnionWith(nodes);
            }
        }
    }

    /// <summary>Whether a node has a support, or belongs to more than one contact surface.</summary>
    public bool Has(int node) => shared.Contains(node) || isFixed.AsSpan(node * mesh.Dimension, mesh.Dimension).Contains(true);

    public void Untangle(FacetSurface surface, MortarVertex[] vertices, FacetTree others)
    {
        // A node on a sharp corner has a vertex for each side, and so is in two contacts as well.
        var corners = new HashSet<int>(surface.Nodes.Where((node, vertex) => vertex > 0 && surface.Nodes[vertex - 1] == node));
        var pointwise = Array.ConvertAll(vertices, vertex => vertex.Weight > 0 ? Pointwise(vertex, corners, others) : null);
        var heirs = Array.ConvertAll(pointwise, row => row is null ? null : new HashSet<int>());
        foreach (var facet in surface.Facets)
        {
            foreach (var vertex in facet)
            {
                heirs[vertex]?.UnionWith(
                    facet.Where(neighbour => pointwise[neighbour] is null && vertices[neighbour].Weight > 0));
            }
        }

        for (var vertex = 0; vertex < vertices.Length; vertex++)
        {
            if (pointwise[vertex] is { } row && heirs[vertex] is { Count: > 0 } neighbours)
            {
                HandOverRemainder(vertices[vertex], row, [.. neighbours.Select(neighbour => vertices[neighbour])]);
            }
        }
    }

    private static void HandOverRemainder(MortarVertex vertex, TraceRow pointwise, MortarVertex[] heirs)
    {
        var difference = new NodeWeights();
        difference.Add(vertex.Other.ToMean(), 1);
        difference.Add(pointwise, -1);
        var remainder = difference.ToRow();
        var total = heirs.Sum(heir => heir.Weight);
        vertex.Other.Add(remainder, -vertex.Weight);
        foreach (var heir in heirs)
        {
            heir.Other.Add(remainder, vertex.Weight * heir.Weight / total);
        }
    }

    // The vertex's own row applied to the other surface, if all of its nodes are at junctions.
    private TraceRow? Pointwise(MortarVertex vertex, HashSet<int> corners, FacetTree others)
    {
        var (own, sum) = (vertex.Own.ToMean(), new NodeWeights());
        for (var a = 0; a < own.Nodes.Length; a++)
        {
            var node = own.Nodes[a];
            var isShared = shared.Contains(node) || corners.Contains(node);
            if (!isShared && !Has(node))
            {
                return null;
            }

            var nearest = others.Nearest(mesh.Nodes[node]);
            var value = TraceRow.At(mesh, others.Facets[nearest.Index], nearest.Reference);
            if ((OnSupportedEdge(node, value) ?? (isShared ? value : null)) is not { } row)
            {
                return null;
            }

            sum.Add(row, own.Coefficients[a]);
        }

        // The nearest point may lie on a part of the other surface that this vertex does not face.
        var pointwise = sum.ToMean();
        return pointwise.Nodes.All(vertex.Other.Has) ? pointwise : null;
    }

    // The value from those nodes alone that are held along an axis on which this node is.
    private TraceRow? OnSupportedEdge(int node, TraceRow value)
    {
        for (var axis = 0; axis < mesh.Dimension; axis++)
        {
            var (held, loose) = (new NodeWeights(), 0.0);
            for (var b = 0; b < value.Nodes.Length; b++)
            {
                var isHeld = isFixed[value.Nodes[b] * mesh.Dimension + axis];
                held.Add(value.Nodes[b], isHeld ? value.Coefficients[b] : 0);
                loose += isHeld ? 0 : Math.Abs(value.Coefficients[b]);
            }

            if (isFixed[node * mesh.Dimension + axis] && loose <= 1 - LeastSupportedShare)
            {
                return held.ToMean();
            }
        }

        return null;
    }
}
