using Hemivar.Mechanics.Problems;
using Hemivar.Meshes;
using Hemivar.Meshes.Pairing;

namespace Hemivar.Analysis.Doubts;

/// <summary>
/// Cells pass forces only through the nodes that they share, and through contacts. So parts that touch or overlap in the drawing
/// with neither move through each other freely, which is rarely what was meant.
/// </summary>
internal sealed class Unjoined(Problem problem) : DoubtSource
{
    private readonly Mesh mesh = problem.Mesh;

    public override IEnumerable<Doubt> OfProblem()
    {
        var encounters = new OuterSurface(mesh).Meeting();
        return encounters.Count == 0 ? [] : Judge(encounters);
    }

    private IEnumerable<Doubt> Judge(List<Encounter> encounters)
    {
        foreach (var pair in problem.Contacts.Where(group => group.Against is not null))
        {
            encounters.RemoveAll(IsWithin(pair));
        }

        encounters.RemoveAll(IsHeldOnBothSides());
        var places = encounters.GroupBy(each => BodiesOf(each.Facet, each.Other)).Select(place => place.ToList()).ToList();
        if (places.MaxBy(place => place.Sum(each => each.Area)) is not { } largest)
        {
            yield break;
        }

        var deepest = largest.Where(each => !each.Touches).MinBy(each => each.Distance);
        var shown = deepest ?? largest[largest.Count / 2];
        var others = places.Count > 1
            ? $" The mesh has {places.Count - 1} more such {(places.Count > 2 ? "places" : "place")}."
            : "";
        yield return new(DoubtKind.Unjoined, $"{Finding(largest, shown)}{others} {Remedy(shown)}") { Place = shown.Position };
    }

    // The sides of a drawn interference are buried in the other body too, though the contact does not name them.
    private Predicate<Encounter> IsWithin(ContactGroup pair)
    {
        var (own, other) = (pair.Facets.ToHashSet(), pair.Against!.ToHashSet());
        var (ownBodies, otherBodies) = (own.Select(BodyOf).ToHashSet(), other.Select(BodyOf).ToHashSet());
        return each => Joins(each, each.Facet, each.Other) || Joins(each, each.Other, each.Facet);

        bool Joins(Encounter each, Facet first, Facet second) => (own.Contains(first) && other.Contains(second))
            || (!each.Touches && ownBodies.Contains(BodyOf(first)) && otherBodies.Contains(BodyOf(second)));
    }

    // Where supports prescribe all motion on both sides, no joint would change anything.
    private Predicate<Encounter> IsHeldOnBothSides()
    {
        var held = problem.Supports
            .Where(support => support is { X: not null, Y: not null } && (mesh.Dimension == 2 || support.Z is not null))
            .SelectMany(support => support.Nodes).ToHashSet();
        return each => each.Touches && held.IsSupersetOf(mesh.NodesOf(each.Facet)) && held.IsSupersetOf(mesh.NodesOf(each.Other));
    }

    private string Finding(List<Encounter> place, Encounter shown)
    {
        var parts = BodyOf(shown.Facet) == BodyOf(shown.Other) ? "Two faces of one body" : $"Two bodies{Names(shown)}";
        if (!shown.Touches)
        {
            return $"{parts} overlap, by {-shown.Distance:G3} at {shown.Position}, and no contact acts between them. "
                + "The common part counts twice, and no force passes from one to the other.";
        }

        // Both sides have counted the area.
        var extent = $"{(mesh.Dimension == 2 ? "a length" : "an area")} of {place.Sum(each => each.Area) / 2:G3}";
        var cause = BodyOf(shown.Facet) == BodyOf(shown.Other) ? ", as at hanging nodes or in a slit" : "";
        return $"{parts} touch over {extent} around {shown.Position} without sharing their nodes{cause}. "
            + "No contact acts between them, so no force passes there.";
    }

    private string Remedy(Encounter shown)
    {
        var alone = problem.Contacts.FirstOrDefault(group =>
            group is { Against: null, Obstacle: null }
                && (group.Facets.Contains(shown.Facet) || group.Facets.Contains(shown.Other)));
        return shown.Touches && alone is not null
            ? $"The contact '{alone.Name}' acts against a fixed wall. Give it one of the two surfaces, "
                + "and name the other with 'against'."
            : "To make them one, fragment them in Gmsh (BooleanFragments). "
                + "To keep them apart, add a contact that sets one surface 'against' the other; the law 'tied' joins them.";
    }

    private string Names(Encounter shown)
    {
        var (first, second) = (NameOf(shown.Facet), NameOf(shown.Other));
        return first is null || second is null || first == second ? "" : $", '{first}' and '{second}',";

        string? NameOf(Facet facet) =>
            mesh.Groups.FirstOrDefault(group => Array.BinarySearch(group.Cells, facet.Cell) >= 0)?.Label;
    }

    private int BodyOf(Facet facet) => mesh.Topology.BodyOfNode[mesh.NodesOf(facet.Cell)[0]];

    private (int, int) BodiesOf(Facet first, Facet second) =>
        (Math.Min(BodyOf(first), BodyOf(second)), Math.Max(BodyOf(first), BodyOf(second)));
}
