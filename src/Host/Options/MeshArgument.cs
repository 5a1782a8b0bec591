using System.CommandLine;
using Hemivar.Cases.Files;
using Hemivar.Meshes;

namespace Hemivar.Host.Options;

/// <summary>The mesh file that a command takes as its argument, with the flag that lets it be a .geo.</summary>
internal sealed class MeshArgument
{
    private readonly Argument<string> file = new("FILE") { Description = "A Gmsh .msh file, or a .geo file with --run-gmsh." };
    private readonly Option<bool> runGmsh = RunGmshOption();

    public static Option<bool> RunGmshOption() => new("--run-gmsh")
    {
        Description = "Mesh a .geo file with Gmsh. A .geo file can run any command, so use this only on files you trust.",
    };

    public Command AddTo(Command command)
    {
        command.Add(file);
        command.Add(runGmsh);
        return command;
    }

    public string PathIn(Invocation invocation) => invocation.Get(file);

    /// <summary>Reads the mesh and passes on its warnings.</summary>
    public Mesh Load(Invocation invocation)
    {
        var mesh = MeshFile.Load(PathIn(invocation), invocation.Get(runGmsh), invocation.Cancellation);
        foreach (var warning in mesh.Warnings)
        {
            invocation.Terminal.Warn(warning);
        }

        return mesh;
    }
}
