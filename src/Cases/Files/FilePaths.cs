using Hemivar.Messages;

namespace Hemivar.Cases.Files;

/// <summary>Finds the files that a case names.</summary>
public static class FilePaths
{
    /// <summary>The path of a file named in a case, where either kind of slash separates folders.</summary>
    public static string Beside(string casePath, string written, Location location)
    {
        if (written.Any(char.IsControl))
        {
            throw new InputException(
                location,
                "Inside double quotes a backslash starts an escape, which has changed this path.",
                "Write the path with /, or in single quotes.");
        }

        return Path.Combine(Path.GetDirectoryName(casePath) ?? "", written.Replace('\\', '/'));
    }

    /// <summary>Refuses a path that leads out of a folder, by itself or through a link, and a file that would run Gmsh.</summary>
    public static void RequireInside(string folder, string path, Location location)
    {
        var root = Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder));
        var step = Path.GetFullPath(path);
        while (step is not null && step != root && new FileInfo(step).LinkTarget is null)
        {
            step = Path.GetDirectoryName(step);
        }

        if (step != root)
        {
            throw new InputException(
                location,
                "The path leads outside the job's folder, or through a link.",
                "Send the file with the case, and name it by a relative path without '..'.");
        }

        if (MeshFile.IsGeometry(path))
        {
            throw new InputException(
                location,
                "A .geo file can run commands, so it is not accepted here.",
                "Mesh it with Gmsh, and send the .msh file.");
        }
    }

    /// <summary>Refuses a path at which there is no file, naming a neighbour with a like name.</summary>
    public static void RequireFile(string path, string what, Location? location)
    {
        if (File.Exists(path))
        {
            return;
        }

        if (Directory.Exists(path))
        {
            throw new InputException(location, $"'{path}' is a folder, not a {what}.", "Name the file itself.");
        }

        var folder = Path.GetDirectoryName(path) is { Length: > 0 } parent ? parent : ".";
        var neighbours = Directory.Exists(folder)
            ? new DirectoryInfo(folder).EnumerateFiles().Take(10_000).Select(file => file.Name).Order()
            : null;
        var remedy = neighbours is null
            ? $"There is no folder '{folder}'."
            : $"{Spelling.Suggest(Path.GetFileName(path), neighbours)}Check its name.";
        throw new InputException(
            location,
            $"The {what} '{path}' does not exist.",
            location is { Line: > 0 } ? $"{remedy} The path is relative to the case file." : remedy);
    }
}
