using Hemivar.Mechanics.Contact;
using Hemivar.Mechanics.Problems;
using Hemivar.Meshes;
using Hemivar.Meshes.Pairing;
using Hemivar.Solver.Solutions;

namespace Hemivar.Analysis.Doubts;

/// <summary>
/// Cells pass forces only through the nodes that they share, and through contacts. So parts with neither move through each other
/// freely, which is rarely what was meant: whether they touch or overlap in the drawing, or meet only under the loads.
/// </summary>
internal sealed class Unjoined(Problem problem) : DoubtSource
{
    /// <summary>An overlap below this share of the greatest displacement is within the error of a usual mesh.</summary>
    private const double MostOverlap = 0.02;

    private readonly Mesh mesh = problem.Mesh;
    private List<Encounter>? unguarded;

    public override IEnumerable<Doubt> OfProblem()
    {
        var encounters = OuterSurface.Of(mesh).Meeting();
        return encounters.Count == 0 ? [] : Judge(encounters);
    }

    public override IEnumerable<Doubt> OfStep(Solution solution)
    {
        unguarded ??= mesh.Topology.BodyCount > 1 ? Unguarded() : [];
        if (unguarded.MaxBy(Overlap) is not { } deepest || !(Overlap(deepest) > MostOverlap * solution.MaxDisplacement))
        {
            yield break;
        }

        // It counts for less than a fault of the drawing, whose Excess is one.
        yield return new(
            DoubtKind.Unjoined,
            $"{Parts(deepest)} have moved into each other by {Overlap(deepest):G3} at {deepest.Position}, where no contact acts "
            + "between them. Add a contact that sets one surface 'against' the other, or extend the groups of one that is there.")
        {
            Place = deepest.Position,
            Excess = Overlap(deepest) / (Overlap(deepest) + solution.MaxDisplacement),
        };

        double Overlap(Encounter each)
        {
            var own = TraceRow.At(mesh, each.Facet, each.Map.Shape.Centroid).Apply(solution.Displacement, mesh.Dimension);
            var other = TraceRow.At(mesh, each.Other, each.OtherReference).Apply(solution.Displacement, mesh.Dimension);
            return (own - other).Dot(each.Map.Normal) - Math.Max(each.Distance, 0);
        }
    }

    // The facets that face each other with no contact between them.
    private List<Encounter> Unguarded()
    {
        var encounters = OuterSurface.Of(mesh).Facing();
        foreach (var pair in problem.Contacts.Where(group => group.Against is not null))
        {
            encounters.RemoveAll(IsWithin(pair));
        }

        return encounters;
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
            || (each is { Touches: false, Distance: < 0 } && ownBodies.Contains(BodyOf(first))
                && otherBodies.Contains(BodyOf(second)));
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
        var parts = Parts(shown);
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
                + "To keep them apart, add a contact that sets one surface 'against' the other; a tie as its law joins them.";
    }

    private string Parts(Encounter shown) =>
        BodyOf(shown.Facet) == BodyOf(shown.Other) ? "Two faces of one body" : $"Two bodies{Names(shown)}";

    private string Names(Encounter shown)
    {
        var (first, second) = (NameOf(shown.Facet), NameOf(shown.Other));
        return first is null || second is null || first == second ? "" : $", '{first}' and '{second}',";

        string? NameOf(Facet facet) =>
            mesh.Groups.FirstOrDefault(group => Array.BinarySearch(group.Cells, facet.Cell) >= 0)?.Label;
    }

    private int BodyOf(Facet facet) => OuterSurface.BodyOf(mesh, facet);

    private (int, int) BodiesOf(Facet first, Facet second) =>
        (Math.Min(BodyOf(first), BodyOf(second)), Math.Max(BodyOf(first), BodyOf(second)));
}
