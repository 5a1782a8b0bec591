using Hemivar.Meshes;
using Hemivar.Meshes.Pairing;

namespace Hemivar.Cases.Authoring;

public enum BoundaryRole
{
    Support,
    Load,
    Contact,
}

/// <summary>Guesses what each boundary group is for: from its name if that tells, and otherwise from where it lies.</summary>
public static class BoundaryRoles
{
    private static readonly string[][] Words =
    [
        ["gamma1", "gammad", "γ1", "fix", "clamp", "support", "dirichlet"],
        ["gamma2", "gamman", "γ2", "load", "force", "traction", "pressure", "neumann"],
        ["gamma3", "gammac", "γ3", "contact"],
    ];

    /// <summary>
    /// The groups that have a role. Unnamed roles go to the leftmost, the highest and the lowest of the remaining groups.
    /// Surfaces that face each other are the contact already, and their bodies then stand on the lowest group.
    /// </summary>
    public static List<(PhysicalGroup Group, BoundaryRole Role)> Guess(Mesh mesh, List<FacingSurfaces> pairs)
    {
        var free = mesh.Groups.Where(group => Lies(mesh, group, isOuter: true)).ToList();
        free.RemoveAll(group => pairs.Exists(pair => pair.Group?.Label == group.Label || pair.Against?.Label == group.Label));
        var roles = new List<(PhysicalGroup Group, BoundaryRole Role)>();
        void Assign(PhysicalGroup group, BoundaryRole role)
        {
            roles.Add((group, role));
            free.RemoveAll(other => other.Label == group.Label);
        }

        foreach (var group in free.DistinctBy(group => group.Label).ToList())
        {
            var name = string.Concat(group.Label.Where(char.IsLetterOrDigit)).ToLowerInvariant();
            if (Array.FindIndex(Words, words => words.Any(name.Contains)) is >= 0 and var role)
            {
                Assign(group, (BoundaryRole)role);
            }
        }

        foreach (var role in Enum.GetValues<BoundaryRole>())
        {
            var (axis, sign) = SideFor(
                role == BoundaryRole.Support && pairs.Count > 0 ? BoundaryRole.Contact : role, mesh.Dimension);
            var isFilled = roles.Exists(known => known.Role == role) || (role == BoundaryRole.Contact && pairs.Count > 0);
            if (!isFilled
                && free.MaxBy(group => group.Elements.Nodes.Average(node => sign * mesh.Nodes[node][axis])) is { } group)
            {
                Assign(group, role);
            }
        }

        return roles;
    }

    /// <summary>
    /// The side of the body that a role is expected on: its axis, and +1 for the high end or -1 for the low end.
    /// </summary>
    public static (int Axis, int Sign) SideFor(BoundaryRole role, int dimension) =>
        (role == BoundaryRole.Support ? 0 : dimension - 1, role == BoundaryRole.Load ? 1 : -1);

    /// <summary>The groups of facets inside a body, along which it could be cut.</summary>
    public static IEnumerable<PhysicalGroup> Seams(Mesh mesh) => mesh.Groups.Where(group => Lies(mesh, group, isOuter: false));

    private static bool Lies(Mesh mesh, PhysicalGroup group, bool isOuter)
    {
        try
        {
            return group.Dimension == mesh.Dimension - 1 && group.Elements.Count > 0
                && Array.TrueForAll(mesh.Topology.FacetsOf(group), facet => mesh.Topology.IsOuter(facet) == isOuter);
        }
        catch (MeshException)
        {
            return false;
        }
    }
}
