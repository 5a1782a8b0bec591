using System.CommandLine;
using System.Text.Json.Nodes;
using Hemivar.Cases.Authoring;
using Hemivar.Cases.Files;
using Hemivar.Host.Options;
using Hemivar.Messages;

namespace Hemivar.Host.Meshing;

/// <summary>hemivar init: a first case file for a mesh.</summary>
internal static class InitCommand
{
    public static Command Create()
    {
        var input = new MeshArgument();
        var output = new Option<string>("--out")
        {
            Description = "The case file to write; by default the mesh's name with .yaml, in the current folder.",
            HelpName = "FILE",
        };
        return input.AddTo(new Command("init", "Write a commented case file for a mesh's groups.") { output }).OnRun(invocation =>
        {
            var meshPath = input.PathIn(invocation);
            var mesh = input.Load(invocation);
            var target = invocation.Get(output) is { Length: > 0 } given
                ? given
                : Path.GetFileNameWithoutExtension(meshPath) + ".yaml";
            if (Path.Exists(target))
            {
                throw new InputException(
                    new Location(target),
                    "This already exists, and init replaces nothing.",
                    "Remove it, or name another file with --out.");
            }

            var relative = Path.GetRelativePath(Path.GetDirectoryName(Path.GetFullPath(target))!, meshPath)
                .Replace(Path.DirectorySeparatorChar, '/');
            WholeFile.WriteText(target, new CaseTemplate(mesh).Fill(relative));
            invocation.Terminal.Line($"Wrote {target}. Its supports, loads and contact are a first guess: edit them, then run");
            invocation.Terminal.Line(
                "  hemivar solve "
                + $"{(target.Contains(' ') ? $"\"{target}\"" : target)}{(MeshFile.IsGeometry(meshPath) ? " --run-gmsh" : "")}");
            invocation.Terminal.Document(new JsonObject { ["format"] = 1, ["case"] = target });
            return ExitCode.Done;
        });
    }
}
