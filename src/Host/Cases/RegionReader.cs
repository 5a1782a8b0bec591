using Hemivar.Host.Commands;
using Hemivar.Host.Formulas;
using Hemivar.Meshes;

namespace Hemivar.Host.Cases;

/// <summary>
/// Resolves an item's <c>group</c> and <c>where</c> to cells, facets or nodes. It gives null after a mistake, and also when
/// there is no mesh, in which case it still checks what it can. Each <c>user</c> names the item in messages: "a support".
/// </summary>
internal sealed class RegionReader(Mesh? mesh, ValueReader reader)
{
    /// <summary>What results call the item: its <c>name</c>, or else its groups, or else its condition.</summary>
    public string NameOf(CaseMap item) => reader.Text(item["name"], "'name'")
        ?? (item["group"] is CaseList groups ? string.Join(", ", groups.Items) : (item["group"] ?? item["where"])?.ToString())
        ?? "";

    /// <summary>The cells, ascending. With neither key, all of them.</summary>
    public int[]? Cells(CaseMap item, string user) => Pick(item, user, "cell", (mesh, names, condition) =>
    {
        var groups = Groups(names, mesh.Dimension, mesh.Dimension, user);
        int[] cells = groups switch
        {
            null => [.. Enumerable.Range(0, mesh.CellCount)],
            [var only] => only.Cells,
            _ => [.. groups.SelectMany(group => group.Cells).Distinct().Order()],
        };
        return condition is null ? cells : Array.FindAll(cells, cell => condition.HoldsOn(mesh.NodesOf(cell)));
    });

    /// <summary>The facets. Only an item that needs no outward normal may have facets inside the body.</summary>
    public Facet[]? Facets(CaseMap item, string user, bool needsNormal) => !HasPlace(item, user) ? null : Pick(item, user, "outer facet", (mesh, names, condition) =>
    {
        var groups = Groups(names, mesh.Dimension - 1, mesh.Dimension - 1, user);
        var facets = Narrow(groups is null ? mesh.Topology.OuterFacets : FacetsOf(groups), condition);
        var inner = needsNormal && groups is not null ? Array.FindAll(facets, facet => !mesh.Topology.IsOuter(facet)).Length : 0;
        return inner == 0 ? facets : throw new InputException(
            item["group"]!.Location,
            $"{inner} of the {facets.Length} facets of '{item["group"]}' lie inside the body, where {user} has no outward side.",
            "Keep the group to the outer boundary, or narrow it with 'where'.");
    });

    /// <summary>The nodes of facets, curves and points, ascending.</summary>
    public int[]? Nodes(CaseMap item, string user) => !HasPlace(item, user) ? null : Pick(item, user, "outer facet", (mesh, names, condition) =>
    {
        var groups = Groups(names, 0, mesh.Dimension - 1, user);
        var nodes = new List<int>();
        foreach (var facet in Narrow(groups is null ? mesh.Topology.OuterFacets : FacetsOf(groups.FindAll(group => group.Dimension == mesh.Dimension - 1)), condition))
        {
            nodes.AddRange(mesh.NodesOf(facet));
        }

        foreach (var group in groups?.FindAll(group => group.Dimension < mesh.Dimension - 1) ?? [])
        {
            // This refuses a group that does not lie on the cells.
            _ = mesh.Topology.NodesOf(group);
            for (var element = 0; element < group.Elements.Count; element++)
            {
                nodes.AddRange(condition?.HoldsOn(group.Elements.NodesOf(element)) == false ? [] : group.Elements.NodesOf(element));
            }
        }

        int[] distinct = [.. new HashSet<int>(nodes)];
        Array.Sort(distinct);
        return distinct;
    });

    private bool HasPlace(CaseMap item, string user)
    {
        if ((item["group"] ?? item["where"]) is null)
        {
            reader.Mistakes.Add(item.Location, $"Nothing says where {user} acts.", "Add 'group' with the name of a physical group, or 'where' with a condition.");
        }

        return (item["group"] ?? item["where"]) is not null;
    }

    private T[]? Pick<T>(CaseMap item, string user, string unit, Func<Mesh, CaseScalar[]?, Condition?, T[]> pick)
    {
        var (group, where) = (item["group"], item["where"]);
        var formula = reader.Formula(where, "'where'", Variables.Space);
        var names = group is null ? null : group is CaseList { Items.Count: > 0 } list ? list.Items : [group];
        var hasFault = names?.Count(name => reader.Text(name, "'group'") is null) > 0;
        if (mesh is null || hasFault)
        {
            return null;
        }

        try
        {
            var picked = pick(mesh, names?.Cast<CaseScalar>().ToArray(), formula is null ? null : new(formula, mesh));
            if (picked.Length == 0)
            {
                var box = string.Join(", ", Enumerable.Range(0, mesh.Dimension).Select(axis =>
                    $"{mesh.Nodes.Min(node => node[axis]):G6} <= {"xyz"[axis]} <= {mesh.Nodes.Max(node => node[axis]):G6}"));
                throw new InputException(
                    (where ?? item).Location,
                    $"'where' picks nothing for {user}: no {(group is null ? unit : $"element of '{group}'")} has all of its nodes meet {Spelling.Quote($"{where}")}.",
                    $"The mesh spans {box}. Allow for rounding, as in 'y < 1e-9'. A single point needs a Physical Point.");
            }

            return where is not null && formula is null ? null : picked;
        }
        catch (InputException exception)
        {
            reader.Mistakes.AddRange(exception.Mistakes);
        }
        catch (MeshException exception)
        {
            reader.Mistakes.Add((group ?? item).Location, exception.Cause, exception.Remedy);
        }

        return null;
    }

    private List<PhysicalGroup>? Groups(CaseScalar[]? names, int lowest, int highest, string user)
    {
        var mistakes = new Mistakes();
        var groups = names?.SelectMany(name => mistakes.Try(() => GroupFinder.Find(mesh!, name, lowest, highest, user)) ?? []).Distinct().ToList();
        mistakes.ThrowIfAny();
        return groups;
    }

    private Facet[] FacetsOf(List<PhysicalGroup> groups) =>
        groups is [var only] ? mesh!.Topology.FacetsOf(only) : [.. groups.SelectMany(mesh!.Topology.FacetsOf).Distinct()];

    private Facet[] Narrow(Facet[] facets, Condition? condition) =>
        condition is null ? facets : Array.FindAll(facets, facet => condition.HoldsOn(mesh!.NodesOf(facet)));

    // A node is tested once, and only if it is asked about: the formula need not make sense elsewhere.
    private sealed class Condition(Expression formula, Mesh mesh)
    {
        private readonly sbyte[] verdicts = new sbyte[mesh.Nodes.Length];

        public bool HoldsOn(ReadOnlySpan<int> nodes)
        {
            foreach (var node in nodes)
            {
                if (verdicts[node] == 0)
                {
                    verdicts[node] = (sbyte)(formula.At(mesh.Nodes[node], 0) != 0 ? 1 : -1);
                }

                if (verdicts[node] < 0)
                {
                    return false;
                }
            }

            return true;
        }
    }
}
