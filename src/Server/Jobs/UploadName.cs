using System.Text;
using System.Text.RegularExpressions;

namespace Hemivar.Server.Jobs;

/// <summary>The names that uploaded files may have: relative paths of cases and meshes, the same on every system.</summary>
public static partial class UploadName
{
    private const int MostPartBytes = 200;
    private const int MostParts = 8;

    public static bool IsCase(string name) => CaseEnding().IsMatch(name);

    public static bool IsMesh(string name) => MeshEnding().IsMatch(name);

    /// <summary>Why a file cannot be uploaded under this name, or null if it can.</summary>
    public static string? FaultOf(string name)
    {
        var parts = name.Split('/');
        if (name.StartsWith('/') || name.Contains('\\') || name.Contains(':') || parts.Contains(".."))
        {
            return "could lead out of the job's folder. Use a relative path with forward slashes, and without '..' or ':'.";
        }

        if (parts.Length > MostParts || parts.Any(part => Encoding.UTF8.GetByteCount(part) > MostPartBytes))
        {
            return $"is too long. Use at most {MostParts} folder levels, of up to {MostPartBytes} bytes each.";
        }

        if (!parts.All(IsPortable))
        {
            return "is not a file name on every system. "
                + "Leave out control characters, < > \" | ? *, a final dot or space, and device names such as NUL.";
        }

        if (name.EndsWith(".geo", StringComparison.OrdinalIgnoreCase))
        {
            return "is a Gmsh script, which can run commands. Mesh it on your own machine, and send the .msh file.";
        }

        return IsCase(name) || IsMesh(name)
            ? null
            : "is neither a case (.yaml, .yml, .json) nor a mesh (.msh). A job takes no code: offer a law to the host instead.";
    }

    /// <summary>Whether one part of a path is a name on every system.</summary>
    internal static bool IsPortable(string part) => !NotPortable().IsMatch(part);

    [GeneratedRegex(@"\.(yaml|yml|json)\z", RegexOptions.IgnoreCase)]
    private static partial Regex CaseEnding();

    [GeneratedRegex(@"\.msh[0-9]{0,2}\z", RegexOptions.IgnoreCase)]
    private static partial Regex MeshEnding();

    [GeneratedRegex("""^\z|[\p{Cc}<>"|?*]|[. ]\z|^(con|prn|aux|nul|com[0-9]|lpt[0-9])(\.|\z)""", RegexOptions.IgnoreCase)]
    private static partial Regex NotPortable();
}
