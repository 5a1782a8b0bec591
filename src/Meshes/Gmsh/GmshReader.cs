using System.Text;
using Hemivar.Numerics;

namespace Hemivar.Meshes.Gmsh;

/// <summary>Reads Gmsh's .msh formats 1.0, 2.x, 4.0 and 4.1, as text or binary.</summary>
public static class GmshReader
{
    /// <exception cref="MeshException">The file cannot be read, or holds no mesh that can be solved on.</exception>
    public static Mesh Read(string path) => Read(Load(path), path);

    /// <summary>Reads a file's content. The name appears in messages.</summary>
    public static Mesh Read(byte[] content, string name)
    {
        if (content is [0xFF, 0xFE, ..] or [0xFE, 0xFF, ..])
        {
            content = Encoding.Convert(content[0] == 0xFF ? Encoding.Unicode : Encoding.BigEndianUnicode, Encoding.UTF8, content);
        }

        var cursor = new MshCursor(content, name) { Position = content is [0xEF, 0xBB, 0xBF, ..] ? 3 : 0 };
        return new MeshComposer(cursor, new SectionReader(cursor).ReadAll()).Compose();
    }

    private static byte[] Load(string path)
    {
        try
        {
            using var file = File.OpenRead(path);
            if (!file.CanSeek)
            {
                throw new MeshException("The mesh is a pipe or a device.", "Save it as an ordinary file.", path);
            }

            if (file.Length > MeshLimits.FileBytes)
            {
                throw new MeshException(
                    $"The file has {file.Length / 1e9:F1} GB, and the limit is {MeshLimits.FileBytes / 1e9} GB.",
                    "Save it as binary (gmsh -bin), or use a coarser mesh.", path);
            }

            var content = HugePages.Uninitialized<byte>((int)file.Length);
            var handle = file.SafeFileHandle;
            Workers.ForRanges(content.Length, 1 << 23, (from, to, _) =>
            {
                while (from < to)
                {
                    from += RandomAccess.Read(handle, content.AsSpan(from..to), from) is > 0 and var count
                        ? count
                        : throw new EndOfStreamException();
                }
            });
            return content;
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException or ArgumentException)
        {
            throw new MeshException(
                "The mesh file does not exist.", "Check the path; in a case file it is relative to that file.", path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            var cause = Directory.Exists(path)
                ? "This is a folder, not a mesh file."
                : $"The mesh file cannot be read: {error.Message}";
            throw new MeshException(cause, "Name a .msh file that you may read.", path);
        }
    }
}
