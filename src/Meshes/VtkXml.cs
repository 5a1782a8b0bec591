using System.Security;

namespace Hemivar.Meshes;

/// <summary>What VTK's XML files have in common.</summary>
internal static class VtkXml
{
    public static string Opening(string type) =>
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<!-- Written by Hemivar -->\n"
        + $"<VTKFile type=\"{type}\" version=\"1.0\" byte_order=\"{(BitConverter.IsLittleEndian ? "Little" : "Big")}Endian\" "
        + "header_type=\"UInt64\">\n";

    /// <summary>Text for an attribute. Characters that XML forbids become spaces.</summary>
    public static string Escape(string text) =>
        SecurityElement.Escape(
            new string(Array.ConvertAll(text.ToCharArray(), letter => letter is < ' ' or >= '\uFFFE' ? ' ' : letter)));
}
