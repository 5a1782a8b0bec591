using Hemivar.Cases.Yaml;
using Hemivar.Formulas;
using Hemivar.Meshes;
using Hemivar.Messages;

namespace Hemivar.Cases.Regions;

/// <summary>The part of a mesh that lies in some groups and meets a condition at all of its nodes.</summary>
/// <param name="mesh">The mesh.</param>
/// <param name="names">The groups' names or tags; null for all cells, or all outer facets.</param>
/// <param name="condition">A formula in position; null for none.</param>
/// <param name="user">What needs the part, for messages: "a support".</param>
public sealed class Selection(Mesh mesh, CaseScalar[]? names, Expression? condition, string user)
{
    // A node is tested once, and only if it is asked about: the formula need not make sense elsewhere.
    private readonly sbyte[] verdicts = new sbyte[condition is null ? 0 : mesh.Nodes.Length];

    public int[] Cells()
    {
        int[] cells = Groups(mesh.Dimension, mesh.Dimension) switch
        {
            null => [.. Enumerable.Range(0, mesh.CellCount)],
            [var only] => only.Cells,
            var groups => Ascending(groups.SelectMany(group => group.Cells)),
        };
        return condition is null ? cells : Array.FindAll(cells, cell => Holds(mesh.NodesOf(cell)));
    }

    public Facet[] Facets(bool mustBeOuter)
    {
        var facets = FacetsOf(Groups(mesh.Dimension - 1, mesh.Dimension - 1));
        var inner = mustBeOuter && names is not null ? Array.FindAll(facets, facet => !mesh.Topology.IsOuter(facet)).Length : 0;
        return inner == 0 ? facets : throw new InputException(
            names![0].Location,
            $"{inner} of the {facets.Length} facets of '{string.Join<CaseScalar>(", ", names)}' lie inside the body, "
            + $"where {user} has no outward side.",
            "Keep the group to the outer boundary, or narrow it with 'where'. A contact inside a body needs 'cut: true'.");
    }

    public Facet[] InnerFacets()
    {
        if (names is null)
        {
            var sides = Enumerable.Range(0, mesh.CellCount)
                .SelectMany(cell => mesh.ShapeOf(cell).Sides.Select((_, side) => new Facet(cell, side)));
            return [.. sides.Where(facet => Holds(mesh.NodesOf(facet)) && mesh.Topology.Opposite(facet)?.Cell > facet.Cell)];
        }

        var facets = Facets(mustBeOuter: false);
        var outer = Array.FindAll(facets, mesh.Topology.IsOuter).Length;
        return outer == 0 ? facets : throw new InputException(
            names[0].Location,
            $"{outer} of the {facets.Length} facets of '{string.Join<CaseScalar>(", ", names)}' lie on the outer boundary, "
            + $"where {user} has nothing to part.",
            "Surfaces that are apart already need 'against' instead. "
            + "To cut a body, embed the facets in it in Gmsh (BooleanFragments), or narrow the group with 'where'.");
    }

    public int[] Nodes() => Ascending(Elements().SelectMany(element => element.Nodes));

    /// <summary>The facets, curves and points, each once.</summary>
    public BoundaryElement[] Elements()
    {
        var groups = Groups(0, mesh.Dimension - 1);
        var elements = new List<BoundaryElement>();
        foreach (var facet in FacetsOf(groups?.FindAll(group => group.Dimension == mesh.Dimension - 1)))
        {
            elements.Add(new(mesh.SideOf(facet).Type, mesh.NodesOf(facet)));
        }

        var seen = new HashSet<string>();
        foreach (var group in groups?.FindAll(group => group.Dimension < mesh.Dimension - 1) ?? [])
        {
            // This refuses a group that does not lie on the cells.
            _ = mesh.Topology.NodesOf(group);
            for (var element = 0; element < group.Elements.Count; element++)
            {
                int[] nodes = [.. group.Elements.NodesOf(element)];
                if (Holds(nodes) && seen.Add(string.Join(' ', Ascending(nodes))))
                {
                    elements.Add(new(group.Elements.TypeOf(element), nodes));
                }
            }
        }

        return [.. elements];
    }

    private static int[] Ascending(IEnumerable<int> numbers)
    {
        int[] distinct = [.. new HashSet<int>(numbers)];
        Array.Sort(distinct);
        return distinct;
    }

    private List<PhysicalGroup>? Groups(int lowest, int highest)
    {
        var mistakes = new Mistakes();
        var groups = names?.SelectMany(name => mistakes.Try(() => GroupFinder.Find(mesh, name, lowest, highest, user)) ?? [])
            .Distinct().ToList();
        mistakes.ThrowIfAny();
        return groups;
    }

    private Facet[] FacetsOf(List<PhysicalGroup>? groups)
    {
        Facet[] facets = groups switch
        {
            null => mesh.Topology.OuterFacets,
            [var only] => mesh.Topology.FacetsOf(only),
            _ => [.. groups.SelectMany(mesh.Topology.FacetsOf).Distinct()],
        };
        return condition is null ? facets : Array.FindAll(facets, facet => Holds(mesh.NodesOf(facet)));
    }

    private bool Holds(ReadOnlySpan<int> nodes)
    {
        foreach (var node in condition is null ? [] : nodes)
        {
            if (verdicts[node] == 0)
            {
                verdicts[node] = (sbyte)(condition!.At(mesh.Nodes[node], 0) != 0 ? 1 : -1);
            }

            if (verdicts[node] < 0)
            {
                return false;
            }
        }

        return true;
    }
}

/// <summary>A facet, a piece of a curve, or a point, on the mesh's nodes.</summary>
public sealed record BoundaryElement(CellType Type, int[] Nodes);
