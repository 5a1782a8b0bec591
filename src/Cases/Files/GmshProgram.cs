using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;
using Hemivar.Meshes;
using Hemivar.Meshes.Gmsh;

namespace Hemivar.Cases.Files;

/// <summary>
/// Runs the user's own Gmsh on a .geo file. The mesh goes to a temporary folder, so no file of the user's is replaced.
/// </summary>
public static partial class GmshProgram
{
    private const int MostWarnings = 5;

    /// <summary>
    /// Runs after the user's script, and meshes unless that has. 'gmsh -3' would throw away a mesh that the script made, with its
    /// order and its refinement. 'Mesh 3' meshes every dimension that the geometry has.
    /// </summary>
    private const string MeshUnlessMeshed = """
        hemivarVolumes() = Volume{:};
        hemivarSolids = Mesh.NbTetrahedra + Mesh.NbHexahedra + Mesh.NbPrisms + Mesh.NbPyramids;
        hemivarFaces = Mesh.NbTriangles + Mesh.NbQuadrangles;
        If (hemivarSolids == 0 && (hemivarFaces == 0 || #hemivarVolumes() > 0))
          Mesh 3;
        EndIf

        """;

    public static Mesh Mesh(string geometry, string searchPath, CancellationToken cancellation)
    {
        var program = Find(searchPath) ?? throw new MeshException(
            "Meshing a .geo file needs the program gmsh, which is not on the PATH.",
            "Install it from https://gmsh.info, or with 'apt install gmsh', 'brew install gmsh' or 'pip install gmsh'.",
            geometry);
        var folder = Directory.CreateTempSubdirectory("hemivar-gmsh-");
        try
        {
            var output = Path.Combine(folder.FullName, "mesh.msh");
            var warnings = Run(program, geometry, output, cancellation);
            var mesh = Read(output, geometry);
            return new Mesh(mesh.Dimension, mesh.Nodes, mesh.Cells, mesh.Groups) { Warnings = [.. warnings, .. mesh.Warnings] };
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    // Process.Start alone would also take a program of that name from the current folder.
    private static string? Find(string searchPath) => searchPath.Split(Path.PathSeparator)
        .Where(Path.IsPathFullyQualified)
        .SelectMany(folder =>
            (OperatingSystem.IsWindows() ? ["gmsh.exe", "gmsh.bat"] : new[] { "gmsh" })
                .Select(name => Path.Combine(folder, name)))
        .FirstOrDefault(File.Exists);

    private static List<string> Run(string program, string geometry, string output, CancellationToken cancellation)
    {
        var ending = Path.ChangeExtension(output, ".geo");
        File.WriteAllText(ending, MeshUnlessMeshed);
        var start = new ProcessStartInfo(
            program, [Path.GetFullPath(geometry), ending, "-save", "-format", "msh41", "-v", "2", "-nopopup", "-o", output])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        using var process = Start(start, geometry);
        using var stop = cancellation.Register(() => process.Kill(entireProcessTree: true));
        process.StandardInput.Close();
        process.BeginOutputReadLine();
        var log = process.StandardError.ReadToEnd();
        process.WaitForExit();
        cancellation.ThrowIfCancellationRequested();

        var messages = Message().Matches(log).ToLookup(match => match.Groups["kind"].Value);
        if (messages["Error"].FirstOrDefault() is { } error)
        {
            var hasPlace = error.Groups["file"].Success;
            throw new MeshException(
                $"Gmsh reports: {error.Groups["text"].Value.Trim().TrimEnd('.')}.",
                "Correct the geometry; opening it in Gmsh shows all messages.",
                hasPlace && error.Groups["file"].Value != Path.GetFullPath(geometry) ? error.Groups["file"].Value : geometry,
                hasPlace ? int.Parse(error.Groups["line"].Value, CultureInfo.InvariantCulture) : null);
        }

        return process.ExitCode == 0 && File.Exists(output)
            ? [.. messages["Warning"].Take(MostWarnings).Select(match => $"Gmsh: {match.Groups["text"].Value.Trim()}")]
            : throw new MeshException(
                $"Gmsh ended with exit code {process.ExitCode} and gave no mesh.",
                "Run 'gmsh -3' on the file to see why, and remove any Exit from it.",
                geometry);
    }

    private static Process Start(ProcessStartInfo start, string geometry)
    {
        try
        {
            return Process.Start(start)!;
        }
        catch (Win32Exception error)
        {
            throw new MeshException(
                $"Gmsh could not be started: {error.Message}.", "Install it again from https://gmsh.info.", geometry);
        }
    }

    private static Mesh Read(string output, string geometry)
    {
        try
        {
            return GmshReader.Read(output);
        }
        catch (MeshException error)
        {
            throw new MeshException($"Gmsh's mesh of this geometry cannot be used. {error.Cause}", error.Remedy, geometry);
        }
    }

    [GeneratedRegex(
        @"^(?<kind>Error|Warning) *: ('(?<file>.*)', line (?<line>[0-9]{1,9}) ?: )?(?<text>.*)$", RegexOptions.Multiline)]
    private static partial Regex Message();
}
