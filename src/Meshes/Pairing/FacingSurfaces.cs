using Hemivar.Contracts;

namespace Hemivar.Meshes.Pairing;

/// <summary>Two surfaces of a mesh that face each other closely, and so may make a contact.</summary>
/// <param name="Group">
/// The physical group with the smaller facets there, which should carry the contact points. Null for no group.
/// </param>
/// <param name="Against">The other's group. The same one if it holds both faces.</param>
/// <param name="Area">The area of the first's facets that face the other; a length in 2D.</param>
/// <param name="Distance">The least distance from the centre of a facet; negative where the bodies overlap.</param>
/// <param name="Position">Where that is.</param>
public sealed record FacingSurfaces(PhysicalGroup? Group, PhysicalGroup? Against, double Area, double Distance, Vector3D Position)
{
    /// <summary>A distance below this share of the mesh's extent is the rounding of its coordinates.</summary>
    private const double Rounding = 1e-12;

    /// <summary>Whether each surface has a group of its own, by which a case can name it.</summary>
    public bool CanBeNamed => Group is not null && Against is not null && Group.Label != Against.Label;

    /// <summary>The pairs of a mesh, the largest first. A facet counts for the smallest group that has it.</summary>
    public static List<FacingSurfaces> In(Mesh mesh)
    {
        var extent = BoundingBox.Around(mesh.Nodes).Extent.Length;
        var encounters = OuterSurface.Of(mesh).Facing();
        var groupOf = encounters.Count == 0 ? [] : GroupsOfFacets(mesh);
        var pairs = new List<FacingSurfaces>();
        foreach (var pair in encounters.GroupBy(each => Unordered(GroupOf(each.Facet), GroupOf(each.Other))))
        {
            var finer = pair.GroupBy(each => GroupOf(each.Facet))
                .MinBy(side => side.Min(each => each.Area) + side.Average(each => each.Area))!;
            var nearest = pair.MinBy(each => each.Distance)!;
            var other = GroupOf(finer.First().Other);
            pairs.Add(new(
                mesh.Groups.ElementAtOrDefault(finer.Key),
                mesh.Groups.ElementAtOrDefault(other),
                finer.Sum(each => each.Area) / (other == finer.Key ? 2 : 1),
                Math.Abs(nearest.Distance) <= Rounding * extent ? 0 : nearest.Distance,
                nearest.Position));
        }

        return [.. pairs.OrderByDescending(pair => pair.Area)];

        int GroupOf(Facet facet) => groupOf.GetValueOrDefault(facet, -1);

        static (int, int) Unordered(int first, int second) => (Math.Min(first, second), Math.Max(first, second));
    }

    private static Dictionary<Facet, int> GroupsOfFacets(Mesh mesh)
    {
        var groupOf = new Dictionary<Facet, int>();
        foreach (var index in Enumerable.Range(0, mesh.Groups.Count).OrderBy(index => mesh.Groups[index].ElementCount))
        {
            var elements = mesh.Groups[index].Dimension == mesh.Dimension - 1 ? mesh.Groups[index].Elements : CellList.Empty;
            for (var element = 0; element < elements.Count; element++)
            {
                if (mesh.Topology.FindFacet(elements.CornersOf(element), exceptCell: -1) is { } facet)
                {
                    groupOf.TryAdd(facet, index);
                }
            }
        }

        return groupOf;
    }
}
