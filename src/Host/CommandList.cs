using System.CommandLine;

namespace Hemivar.Host;

/// <summary>
/// The subcommands, in the order of the help. Every run creates them all, so creating one must load and compute nothing.
/// </summary>
internal static class CommandList
{
    public static Command[] Create() =>
    [
        Solving.SolveCommand.Create(),

        Solving.CheckCommand.Create(),

        Solving.StudyCommand.Create(),

        Solving.SweepCommand.Create(),

        Meshing.MeshCommand.Create(),
        Meshing.InitCommand.Create(),
        Meshing.ExamplesCommand.Create(),

        Plugins.LawsCommand.Create(),
        Plugins.PluginCommand.Create(),
        Plugins.SchemaCommand.Create(),

        Lab.ServeCommand.Create(),
        Lab.SubmitCommand.Create(),
    ];
}
