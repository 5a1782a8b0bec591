namespace Hemivar.Meshes;

/// <summary>Sizes past which a mesh is refused before any memory is set aside for it.</summary>
public static class MeshLimits
{
    public const long FileBytes = 2_000_000_000;

    public const int Nodes = 50_000_000;

    /// <summary>Elements of all dimensions in one file.</summary>
    public const int Elements = 50_000_000;

    /// <summary>The number of groups that an element belongs to, on average over a file.</summary>
    public const int GroupsPerElement = 64;

    /// <summary>Bytes in a line of the header or of the group names.</summary>
    public const int LineBytes = 4096;

    public const int RefinedCells = 20_000_000;
}
