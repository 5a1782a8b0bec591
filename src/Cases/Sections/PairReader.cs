using Hemivar.Cases.Regions;
using Hemivar.Cases.Values;
using Hemivar.Cases.Yaml;
using Hemivar.Formulas;
using Hemivar.Mechanics.Problems;
using Hemivar.Meshes;
using Hemivar.Meshes.Pairing;

namespace Hemivar.Cases.Sections;

/// <summary>
/// Reads the surfaces of each contact in turn: its own, and the one that <c>against</c> or <c>cut</c> gives it.
/// </summary>
/// <param name="mesh">The mesh with its cuts made, or null if it could not be read.</param>
/// <param name="reader">Gathers the mistakes.</param>
internal sealed class PairReader(Mesh? mesh, ValueReader reader)
{
    private readonly RegionReader regions = new(mesh, reader);
    private int cutCount;

    /// <summary>The contact with its surfaces and its distance. Null after a mistake in them, or without a mesh.</summary>
    public ContactGroup? Read(CaseMap item, IReadOnlyList<LawField> laws)
    {
        var isCut = CutReader.IsCut(item, reader);
        var hasOneOtherSide = HasOneOtherSide(item, isCut);
        var distance = reader.Formula(item["distance"], "'distance'", Variables.SpaceAndTime)?.ToField();
        RequireTieAlone(item, laws);
        var name = regions.NameOf(item);
        var other = PlaceOf(item["against"]);
        var (facets, against) = isCut
            ? Faces(item)
            : (regions.Facets(item, "a contact", needsNormal: true), Against(item["against"]));
        if (facets is null || (against is null && other is not null) || !hasOneOtherSide)
        {
            return null;
        }

        var otherName = isCut ? name : other is null ? null : regions.NameOf(other);
        return against is null || AreApart(item, facets, against)
            ? new(name, facets, laws) { Against = against, AgainstName = otherName, IsCut = isCut, Distance = distance }
            : null;
    }

    private bool HasOneOtherSide(CaseMap item, bool isCut)
    {
        var given = Array.FindAll(["against", "cut", "obstacle"], key => key == "cut" ? isCut : item[key] is not null);
        if (given.Length > 1)
        {
            reader.Mistakes.Add(
                item[given[1]]!.Location,
                $"A contact has one other side, but this one has both '{given[0]}' and '{given[1]}'.",
                "Keep 'against' for another surface of the mesh, 'cut' for facets inside a body, "
                + "or 'obstacle' for a rigid shape. "
                + "A surface that meets two things needs two items.");
        }

        return given.Length <= 1;
    }

    private void RequireTieAlone(CaseMap item, IReadOnlyList<LawField?> laws)
    {
        if (laws.FirstOrDefault(law => law?.IsTie == true) is { } tie && (laws.Count > 1 || item["distance"] is not null))
        {
            reader.Mistakes.Add(
                (item["distance"] ?? item["laws"]!).Location,
                $"'{tie.Name}' allows no relative motion, "
                + $"so {(laws.Count > 1 ? "another law" : "'distance'")} beside it would do nothing.",
                "Keep the tie alone. For a joint that gives way or has an interference, use a normal law with friction.");
        }
    }

    // A name or a list of names stands for a map with that as its group.
    private static CaseMap? PlaceOf(CaseNode? node) =>
        node is null ? null : node as CaseMap ?? new(node.Location, [new("group", node.Location, node)]);

    private Facet[]? Against(CaseNode? node)
    {
        var hasValue = node is CaseMap or CaseList || reader.Text(node, "'against'") is not null;
        if (!hasValue || PlaceOf(node) is not { } place)
        {
            return null;
        }

        reader.CheckKeys(place, CaseKeys.Region, "'against'");
        return regions.Facets(place, "'against'", needsNormal: true);
    }

    private (Facet[]? Front, Facet[]? Back) Faces(CaseMap item)
    {
        var cut = cutCount++;
        var front = mesh is null ? null : MeshCut.FaceOf(mesh, cut, isFront: true);
        if (front is [])
        {
            reader.Mistakes.Add(
                item["cut"]!.Location,
                "The cut cannot open: all its nodes lie where it ends inside the body, and there its faces stay joined.",
                "Mesh it with at least two facets across, or refine the mesh.");
        }

        return front is null or [] ? (null, null) : (front, MeshCut.FaceOf(mesh!, cut, isFront: false));
    }

    private bool AreApart(CaseMap item, Facet[] facets, Facet[] against)
    {
        var common = facets.Intersect(against).Count();
        if (common > 0)
        {
            reader.Mistakes.Add(
                (item["against"] ?? item).Location,
                common == facets.Length && common == against.Length
                    ? $"The contact sets '{regions.NameOf(item)}' against itself."
                    : $"The contact sets {common} facets of '{regions.NameOf(item)}' against themselves: 'against' has them too.",
                "Give each of the two surfaces a physical group of its own, or narrow them with 'where'. "
                + "To part a body along facets inside it, use 'cut: true'.");
        }

        return common == 0;
    }
}
