using System.Globalization;
using System.Text;

namespace Hemivar.Meshes;

/// <summary>One file of a series. Files of one time with different parts are shown together, each under its name.</summary>
/// <param name="File">The path, relative to the .pvd file.</param>
public sealed record PvdEntry(double Time, int Part, string Name, string File);

/// <summary>Writes the list of files that ParaView opens as a series in time.</summary>
public static class PvdWriter
{
    public static void Write(Stream stream, IEnumerable<PvdEntry> entries)
    {
        var text = new StringBuilder(VtkXml.Opening("Collection")).Append("<Collection>\n");
        foreach (var (time, part, name, file) in entries)
        {
            text.Append(
                CultureInfo.InvariantCulture,
                $"<DataSet timestep=\"{time:R}\" part=\"{part}\" name=\"{VtkXml.Escape(name)}\" "
                + $"file=\"{VtkXml.Escape(file.Replace('\\', '/'))}\"/>\n");
        }

        stream.Write(Encoding.UTF8.GetBytes(text.Append("</Collection>\n</VTKFile>\n").ToString()));
    }
}
