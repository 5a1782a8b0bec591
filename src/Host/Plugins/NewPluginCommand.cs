using System.CommandLine;
using System.Text;
using System.Text.Json.Nodes;
using Hemivar.Host.Options;
using Hemivar.Messages;
using Hemivar.Plugins;
using Hemivar.Plugins.Loading;

namespace Hemivar.Host.Plugins;

/// <summary><c>hemivar plugin new</c>: writes a small working plugin.</summary>
internal static class NewPluginCommand
{
    public static Command Create()
    {
        var name = new Argument<string>("NAME") { Description = "What a case will call the law, such as soft-layer." };
        var role = new Option<string>("--role")
        {
            Description = "The kind of law; a nonmonotone normal law (potential) by default.",
        }
            .AcceptOnlyFromAmong(
                "penalty", "friction", "potential", "material", "vector-friction",
                "damping", "rate-friction", "wear", "bond", "creep");
        var project = new Option<bool>("--project")
        {
            Description = "Write a class library, which can use packages, instead of one .cs file.",
        };
        var folder = new Option<string>("--out")
        {
            Description = "Where to write it: by default your own plugin folder, or ./NAME for a project.",
            HelpName = "DIR",
        };
        return new Command(
            "new", "Write a small working plugin to start from.") { name, role, project, folder }.OnRun(invocation =>
            Run(
                invocation,
                invocation.Get(name),
                invocation.Get(role) ?? "potential",
                invocation.Get(project),
                invocation.Get(folder)));
    }

    private static int Run(Invocation invocation, string typed, string role, bool isProject, string? folder)
    {
        var name = Spelling.Normalize(typed);
        if (!LawReader.IsLawName(name))
        {
            throw new InputException(
                $"{Spelling.Quote(typed)} cannot be a law's name.",
                "Use words and numbers joined by hyphens, as in 'soft-layer'.");
        }

        folder ??= isProject ? name : PluginFolder.OwnOf(invocation)?.Path ?? ".";
        var files = FilesOf(name, role, isProject).ToDictionary(file => Path.Combine(folder, file.Name), file => file.Content);
        var source = files.Keys.First();
        if (files.Keys.Take(2).FirstOrDefault(Path.Exists) is { } taken)
        {
            throw new InputException(
                new Location(taken),
                "The file exists already, and is left as it is.",
                "Choose another name, or another folder with --out.");
        }

        // A project takes in every .cs file below it, which would turn other plugins into parts of this one.
        if (isProject && Directory.Exists(folder)
            && Directory.EnumerateFiles(folder)
                .FirstOrDefault(file => Path.GetExtension(file) is ".cs" or ".csproj" or ".dll") is { } other)
        {
            throw new InputException(
                new Location(folder),
                $"A project needs a folder of its own, but this one holds {Path.GetFileName(other)}.",
                $"Use --out {Path.Combine(folder, name)}.");
        }

        var catalog = LawCatalog.Open(invocation);
        if (catalog.Laws.FirstOrDefault(law => law.Name == name) is { } known)
        {
            throw new InputException($"There is already a law '{name}', in {known.Plugin.Path}.", "Choose another name.");
        }

        foreach (var (path, content) in files)
        {
            WholeFile.Write(path, stream => stream.Write(content));
        }

        var place = Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder));
        var isFound = catalog.Folders.Any(searched => searched == place || searched == Path.GetDirectoryName(place));
        List<string[]> steps = isProject ? [["Build it:", $"dotnet build {folder}"]] : [];
        steps.Add(["Test it:", $"hemivar plugin test {(isProject ? folder : source)}"]);
        steps.Add(["Use it:", $"{{law: {name}}} in a case{(isFound ? "" : $", with --plugins {folder}")}"]);
        invocation.Terminal.Line($"Wrote {source}. Put your formula in it.");
        invocation.Terminal.Table(steps, "  ");
        invocation.Terminal.Document(new JsonObject { ["format"] = 1, ["law"] = name, ["files"] = Json.Array(files.Keys) });
        return ExitCode.Done;
    }

    private static IEnumerable<(string Name, byte[] Content)> FilesOf(string name, string role, bool isProject)
    {
        var version = PluginLoadContext.Contracts.Version!.ToString(3);
        yield return ($"{name}.cs", Fill($"{role}.cs"));
        if (isProject)
        {
            var package = Path.Combine("sdk", $"Hemivar.Contracts.{version}.nupkg");
            yield return ($"{name}.csproj", Fill("project.csproj"));
            yield return (package, File.ReadAllBytes(Path.Combine(AppContext.BaseDirectory, package)));
        }

        // The suffix keeps the class apart from its own members and from the types of Contracts, whatever the law is called.
        byte[] Fill(string template)
        {
            using var reader = new StreamReader(
                typeof(NewPluginCommand).Assembly.GetManifestResourceStream($"Templates.{template}")!);
            return Encoding.UTF8.GetBytes(new StringBuilder(reader.ReadToEnd())
                .Replace("LAW_NAME", name)
                .Replace(
                    "CLASS_NAME",
                    string.Concat(name.Split('-').Select(word => char.ToUpperInvariant(word[0]) + word[1..])) + "Plugin")
                .Replace("CONTRACTS_VERSION", version)
                .ToString());
        }
    }
}
