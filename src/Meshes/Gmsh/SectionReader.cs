using System.Globalization;
using System.Text;
using System.Text.Unicode;

namespace Hemivar.Meshes.Gmsh;

/// <summary>
/// Walks through the sections of a .msh file. Like Gmsh, it passes over unknown ones and over text between sections.
/// </summary>
internal sealed class SectionReader(MshCursor cursor)
{
    // Each section that lacks its own end marker costs a search through the rest of the file.
    private const int MostMisnamedEnds = 8;

    private readonly MshContent content = new(cursor);
    private bool hasHeader;
    private int misnamedEnds;

    public MshContent ReadAll()
    {
        var start = cursor.SkipSpace();
        RefuseOtherFormats(cursor.Remaining);
        while (cursor.ReadLine() is { IsEmpty: false } line)
        {
            if (MarkerOf(line) is { } name && !name.StartsWith("End", StringComparison.OrdinalIgnoreCase))
            {
                cursor.EnterSection(name);
                ReadSection(name);
            }
        }

        return hasHeader ? content : throw cursor.ErrorAt(
            start, start == cursor.Length ? "The file is empty." : "This is not a Gmsh mesh: it has no $MeshFormat section.",
            "Mesh the geometry in Gmsh and save it as .msh.");
    }

    private void RefuseOtherFormats(ReadOnlySpan<byte> start)
    {
        var (kind, remedy) = start switch
        {
            [0x8B, ..] or [(byte)'P', (byte)'K', 3, 4, ..] => ("a compressed archive", "Unpack it first."),
            [(byte)'(', >= (byte)'0' and <= (byte)'9', ..] => (
                "a Fluent mesh",
                "The formats only share the ending .msh. Convert it: 'meshio convert --output-format gmsh22 OLD.msh NEW.msh'. "
                + "If meshio made this file, give it that format too, as it takes .msh to mean Fluent's."),
            _ when start.StartsWith("version https://git-lfs"u8) =>
                ("a Git LFS pointer", "Fetch the file itself with 'git lfs pull'."),
            _ => (null, ""),
        };
        if (kind is not null)
        {
            throw cursor.ErrorAt(0, $"This is {kind}, not a Gmsh mesh.", remedy);
        }
    }

    private void ReadSection(string name)
    {
        switch (name)
        {
            case "MeshFormat":
                ReadHeader();
                break;
            case "PhysicalNames":
                ReadNames();
                break;
            case "Entities" or "PartitionedEntities" when cursor.Format.Version >= MshVersion.V40:
                BeginNumbers(name);
                content.Entities.Read(isPartitioned: name != "Entities");
                break;
            case "Nodes" or "ParametricNodes" or "NOD" or "NOE":
                BeginNumbers(name);
                content.Nodes.Read(isParametric: name == "ParametricNodes");
                break;
            case "Elements" or "ELM":
                BeginNumbers(name);
                new ElementReader(cursor, content).Read();
                break;
            default:
                Skip(name);
                return;
        }

        if (cursor.Length - cursor.SkipSpace() < 4)
        {
            throw cursor.Truncated();
        }

        if (!Ascii.EqualsIgnoreCase(cursor.Remaining[..4], "$End"u8))
        {
            throw cursor.Remaining[0] == '$'
                ? cursor.Malformed($"The section ${name} is not closed by $End{name}.")
                : cursor.Malformed($"The section ${name} holds more than its counts announce.");
        }
    }

    private void BeginNumbers(string name)
    {
        hasHeader |= name is "NOD" or "NOE";
        if (!hasHeader)
        {
            throw cursor.ErrorAt(
                cursor.Position - 1,
                $"No $MeshFormat section comes before ${name}, so the layout is unknown.",
                MshCursor.SaveAgain);
        }

        if (!cursor.Format.IsBinary && cursor.Remaining.LastIndexOf((byte)'$') < 0)
        {
            throw cursor.Truncated();
        }
    }

    private void ReadHeader()
    {
        var start = cursor.SkipSpace();
        var header = MshGrammar.Header.Match(ReadText())
            ?? throw cursor.ErrorAt(
                start,
                "Expected the version, 0 or 1 for text or binary, and the size of a number, as in '4.1 0 8'.",
                MshCursor.SaveAgain);
        var version = (header.Major, header.Minor) switch
        {
            (1, _) => MshVersion.V1,
            (2, _) => MshVersion.V2,
            (4, 0) => MshVersion.V40,
            (4, 1) => MshVersion.V41,
            _ => throw cursor.ErrorAt(
                start,
                $"Version {header.Major}.{header.Minor} of the .msh format cannot be read.",
                "Save the mesh with 'gmsh -format msh41'."),
        };
        if (hasHeader && version != cursor.Format.Version)
        {
            throw cursor.ErrorAt(
                start,
                "The file changes its version halfway, as if two meshes had been joined.",
                "Merge the meshes in Gmsh and save them as one.");
        }

        (hasHeader, cursor.Format) = (true, new MshFormat(version));
        if (header.FileType == 0)
        {
            return;
        }

        if (header.FileType != 1 || version == MshVersion.V1
            || !(header.DataSize == 8 || (header.DataSize == 4 && version != MshVersion.V2)))
        {
            throw cursor.ErrorAt(
                start,
                $"File type {header.FileType} with numbers of {header.DataSize} bytes is not part of this version of the format.",
                MshCursor.SaveAgain);
        }

        cursor.Format = new MshFormat(version, IsBinary: true, header.DataSize);
        cursor.BeginData();
        cursor.Format = cursor.ReadInt("the number 1") switch
        {
            1 => cursor.Format,
            1 << 24 => cursor.Format with { IsSwapped = true },
            _ => throw cursor.ErrorAt(
                start,
                "The header says binary, but the binary 1 that must follow it is missing.",
                "Save the mesh again, and do not edit a binary mesh or copy it as text."),
        };
    }

    private void ReadNames()
    {
        var start = cursor.SkipSpace();
        if (!uint.TryParse(ReadText(), CultureInfo.InvariantCulture, out _))
        {
            throw cursor.ErrorAt(start, "Expected the number of names.", MshCursor.SaveAgain);
        }

        var isLatin = false;
        while ((start = cursor.SkipSpace()) < cursor.Length && cursor.Remaining[0] != '$')
        {
            var line = ReadShortLine();
            var isUtf8 = Utf8.IsValid(line);
            isLatin |= !isUtf8;
            content.Names.Add(
                MshGrammar.PhysicalName.Match(
                    (isUtf8 ? Encoding.UTF8 : Encoding.Latin1).GetString(line)) is { Dimension: null or <= 3 } name
                ? name
                : throw cursor.ErrorAt(
                    start,
                    "Expected a dimension from 0 to 3, a tag and a name in quotes, as in '1 2 \"top\"'.",
                    MshCursor.SaveAgain));
        }

        if (isLatin)
        {
            content.Warnings.Add(
                "Some group names are not UTF-8 and were read as Latin-1. If they look wrong, use the groups' tags, "
                + "or save the .geo file as UTF-8.");
        }
    }

    private void Skip(string name)
    {
        var end = cursor.Remaining.IndexOf(Encoding.UTF8.GetBytes("$End" + name));
        if (end < 0 && ++misnamedEnds <= MostMisnamedEnds)
        {
            end = cursor.Remaining.IndexOf("$End"u8);
        }

        if (end < 0 && hasHeader)
        {
            throw cursor.Truncated();
        }

        cursor.Position = end < 0 ? cursor.Length : cursor.Position + end;
    }

    private string ReadText() => Encoding.Latin1.GetString(ReadShortLine());

    private ReadOnlySpan<byte> ReadShortLine()
    {
        var start = cursor.SkipSpace();
        var line = cursor.ReadLine();
        if (cursor.Remaining.IsEmpty)
        {
            throw cursor.Truncated();
        }

        return line.Length <= MeshLimits.LineBytes
            ? line
            : throw cursor.ErrorAt(
                start, $"The line has {line.Length:N0} bytes, and the limit here is {MeshLimits.LineBytes:N0}.", "Shorten it.");
    }

    private static string? MarkerOf(ReadOnlySpan<byte> line) =>
        line[0] == '$' ? MshGrammar.Marker.Match(Encoding.Latin1.GetString(line[..Math.Min(line.Length, 64)])) : null;
}
