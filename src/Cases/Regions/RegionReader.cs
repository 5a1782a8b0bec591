using Hemivar.Cases.Values;
using Hemivar.Cases.Yaml;
using Hemivar.Formulas;
using Hemivar.Meshes;
using Hemivar.Messages;

namespace Hemivar.Cases.Regions;

/// <summary>
/// Resolves an item's <c>group</c> and <c>where</c> to cells, facets or nodes. It gives null after a mistake, and also when
/// there is no mesh, in which case it still checks what it can. Each <c>user</c> names the item in messages: "a support".
/// </summary>
public sealed class RegionReader(Mesh? mesh, ValueReader reader)
{
    /// <summary>What results call the item: its <c>name</c>, or else its groups, or else its condition.</summary>
    public string NameOf(CaseMap item) => reader.Text(item["name"], "'name'")
        ?? (item["group"] is CaseList groups ? string.Join(", ", groups.Items) : (item["group"] ?? item["where"])?.ToString())
        ?? "";

    /// <summary>The cells, ascending. With neither key, all of them.</summary>
    public int[]? Cells(CaseMap item, string user) => Pick(item, user, "cell", selection => selection.Cells());

    /// <summary>The facets. Only an item that needs no outward normal may have facets inside the body.</summary>
    public Facet[]? Facets(CaseMap item, string user, bool needsNormal) =>
        HasPlace(item, user) ? Pick(item, user, "outer facet", selection => selection.Facets(needsNormal)) : null;

    /// <summary>Facets inside a body, each from one of its two sides.</summary>
    public Facet[]? InnerFacets(CaseMap item, string user) =>
        HasPlace(item, user) ? Pick(item, user, "inner facet", selection => selection.InnerFacets()) : null;

    /// <summary>The nodes of facets, curves and points, ascending.</summary>
    public int[]? Nodes(CaseMap item, string user) =>
        HasPlace(item, user) ? Pick(item, user, "outer facet", selection => selection.Nodes()) : null;

    /// <summary>Facets, or curves, or points: one kind only, since a length cannot be weighed against an area.</summary>
    public CellList? Elements(CaseMap item, string user)
    {
        if (!HasPlace(item, user) || Pick(item, user, "outer facet", selection => selection.Elements()) is not { } elements)
        {
            return null;
        }

        if (elements.DistinctBy(element => ReferenceCell.Of(element.Type).Dimension).Count() > 1)
        {
            reader.Mistakes.Add(
                item.Location,
                $"The groups differ in dimension, so {user} cannot be spread evenly over them.",
                "Give the points, the curves and the surfaces an item each.");
            return null;
        }

        var list = new CellListBuilder(elements.Length);
        Array.ForEach(elements, element => list.Add(element.Type, element.Nodes));
        return list.Build();
    }

    private bool HasPlace(CaseMap item, string user)
    {
        if ((item["group"] ?? item["where"]) is null)
        {
            reader.Mistakes.Add(
                item.Location,
                $"Nothing says where {user} acts.",
                "Add 'group' with the name of a physical group, or 'where' with a condition.");
        }

        return (item["group"] ?? item["where"]) is not null;
    }

    private T[]? Pick<T>(CaseMap item, string user, string unit, Func<Selection, T[]> pick)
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
            var picked = pick(new(mesh, names?.Cast<CaseScalar>().ToArray(), formula, user));
            if (picked.Length == 0)
            {
                var box = string.Join(", ", Enumerable.Range(0, mesh.Dimension).Select(axis =>
                    $"{mesh.Nodes.Min(node => node[axis]):G6} <= {"xyz"[axis]} <= {mesh.Nodes.Max(node => node[axis]):G6}"));
                throw new InputException(
                    (where ?? item).Location,
                    $"'where' picks nothing for {user}: no {(group is null ? unit : $"element of '{group}'")} "
                        + $"has all of its nodes meet {Spelling.Quote($"{where}")}.",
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
}
