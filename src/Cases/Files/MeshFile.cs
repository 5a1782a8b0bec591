using Hemivar.Meshes;
using Hemivar.Meshes.Gmsh;

namespace Hemivar.Cases.Files;

/// <summary>Loads a mesh from a .msh file, or from a .geo file by running Gmsh.</summary>
public static class MeshFile
{
    public static bool IsGeometry(string path) => path.EndsWith(".geo", StringComparison.OrdinalIgnoreCase);

    /// <exception cref="MeshException">
    /// There is no usable mesh, or the file is a .geo and Gmsh may not or cannot be run.
    /// </exception>
    public static Mesh Load(string path, bool runGmsh, CancellationToken cancellation = default)
    {
        if (!IsGeometry(path) || !File.Exists(path))
        {
            return GmshReader.Read(path);
        }

        return runGmsh
            ? GmshProgram.Mesh(path, Environment.GetEnvironmentVariable("PATH") ?? "", cancellation)
            : throw new MeshException(
                "A .geo file is a script that can run any command, so it is not meshed unasked.",
                "If you trust it, add --run-gmsh. Or mesh it yourself with 'gmsh -3' and name the .msh file.",
                path);
    }
}
