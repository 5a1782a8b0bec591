using Hemivar.Meshes;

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
    /// </summary>
    public static List<(PhysicalGroup Group, BoundaryRole Role)> Guess(Mesh mesh)
    {
        var free = mesh.Groups.Where(group => IsOuterBoundary(mesh, group)).ToList();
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
            var (axis, sign) = SideFor(role, mesh.Dimension);
            if (!roles.Exists(known => known.Role == role)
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

    private static bool IsOuterBoundary(Mesh mesh, PhysicalGroup group)
    {
        try
        {
            return group.Dimension == mesh.Dimension - 1 && group.Elements.Count > 0
                && Array.TrueForAll(mesh.Topology.FacetsOf(group), mesh.Topology.IsOuter);
        }
        catch (MeshException)
        {
            return false;
        }
    }
}
