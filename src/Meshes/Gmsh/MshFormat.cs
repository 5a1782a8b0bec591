namespace Hemivar.Meshes.Gmsh;

internal enum MshVersion
{
    V1,
    V2,
    V40,
    V41,
}

/// <summary>How the numbers of a file are laid out.</summary>
/// <param name="SizeBytes">The width of a binary count in version 4.</param>
/// <param name="IsSwapped">Whether binary numbers have the other byte order than this machine's.</param>
internal sealed record MshFormat(MshVersion Version, bool IsBinary = false, int SizeBytes = 8, bool IsSwapped = false);
