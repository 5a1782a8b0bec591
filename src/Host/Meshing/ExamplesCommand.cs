using System.CommandLine;
using System.Text;
using System.Text.Json.Nodes;
using Hemivar.Host.Options;
using Hemivar.Messages;

namespace Hemivar.Host.Meshing;

/// <summary>
/// hemivar examples: lists the examples that are built into the program, and writes them out with their meshes.
/// </summary>
internal static class ExamplesCommand
{
    public static Command Create()
    {
        var output = new Option<string>("--out")
        {
            Description = "Write the folders examples/ and meshes/ into this folder.",
            HelpName = "DIR",
        };
        return new Command("examples", "List the examples, or write them out with their meshes.") { output }.OnRun(invocation =>
        {
            var (terminal, folder) = (invocation.Terminal, invocation.Get(output));
            var files = BundledFiles();
            var examples = files.Where(file => file.Path.EndsWith(".yaml", StringComparison.Ordinal))
                .Select(file =>
                    (Name: Path.GetFileNameWithoutExtension(file.Path),
                        Title: Encoding.UTF8.GetString(file.Content).Split('\n')[0].Trim('#', ' ', '\r'), file.Path))
                .ToList();
            if (folder is not null)
            {
                files.ForEach(file => WriteIfMissing(Path.Combine(folder, file.Path), file.Content, terminal));
            }

            terminal.Table(examples.Select(example => new[] { example.Name, example.Title }));
            terminal.Line(folder is null
                ? "\nWrite them out with: hemivar examples --out DIR"
                : "\nEach file opens with its problem and its answer. Try: "
                    + $"hemivar solve {Path.Combine(folder, "examples", "p2-2d.yaml")}");
            terminal.Document(new JsonObject
            {
                ["format"] = 1,
                ["examples"] = Json.Array(examples, example => new JsonObject
                {
                    ["name"] = example.Name,
                    ["title"] = example.Title,
                    ["case"] = folder is null ? null : Path.Combine(folder, example.Path),
                }),
            });
            return ExitCode.Done;
        });
    }

    private static List<(string Path, byte[] Content)> BundledFiles()
    {
        var assembly = typeof(ExamplesCommand).Assembly;
        var names = assembly.GetManifestResourceNames().Where(name => name.Split('/')[0] is "examples" or "meshes")
            .Order(StringComparer.Ordinal);
        return [.. names.Select(name =>
        {
            using var stream = assembly.GetManifestResourceStream(name)!;
            var content = new byte[stream.Length];
            stream.ReadExactly(content);
            return (name, content);
        })];
    }

    private static void WriteIfMissing(string path, byte[] content, Terminal terminal)
    {
        if (!File.Exists(path))
        {
            WholeFile.Write(path, stream => stream.Write(content));
        }
        else if (!File.ReadAllBytes(path).AsSpan().SequenceEqual(content))
        {
            terminal.Warn($"{path} differs from the bundled file, and was kept. Remove it to get the original back.");
        }
    }
}
