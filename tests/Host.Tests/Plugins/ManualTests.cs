using System.CommandLine.Parsing;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Hemivar.Host.Tests.Plugins;

public sealed partial class ManualTests : IDisposable
{
    private static readonly (string Role, string Title)[] Chapters =
        [("penalty", "Penalty operators P"), ("convex", "Convex functionals φ"), ("potential", "Nonconvex potentials j"), ("material", "Materials F")];

    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    /// <summary>Each listing is written to the file named just before it. Each command is run, and must print the lines shown under it.</summary>
    [Fact]
    public void The_tutorial_works_as_written()
    {
        File.Copy(Repository.PathOf("meshes", "block-2d.msh"), scratch.PathOf("block-2d.msh"));
        foreach (Match block in Block().Matches(File.ReadAllText(Repository.PathOf("docs", "plugins.md"))))
        {
            var text = block.Groups["text"].Value;
            if (block.Groups["language"].Value == "console")
            {
                Assert.All(("\n" + text).Split("\n$ hemivar ")[1..], command => Execute(command.Split('\n', StringSplitOptions.RemoveEmptyEntries)));
            }
            else
            {
                Assert.InRange(File.ReadAllLines(scratch.Write(block.Groups["file"].Value, text)).Length, 1, 25);
            }
        }

        var summary = JsonNode.Parse(File.ReadAllText(scratch.PathOf("solved", "summary.json")));
        Assert.Equal(["glue", "grip", "rock", "stop"], summary["plugins"].AsArray().Select(plugin => (string)plugin["name"]).Order());
        var contact = new VtuFile(scratch.PathOf("solved", "contact.vtu"));
        Assert.All(contact.Numbers("penetration").Zip(contact.Numbers("pressure")), point =>
        {
            var (r, depth) = (point.First, Math.Max(point.First - 0.01, 0));
            Assert.Equal(r < 0 ? 50 * r * Math.Exp(1 + 100 * r) : (depth + 1000 * depth * depth) / 1e-4, point.Second, 1e-6);
        });
        Assert.InRange(contact.Numbers("pressure").Min(), -0.5, -0.05);
        Assert.InRange(contact.Numbers("penetration").Max(), 0.0101, 0.02);
        GeneratedFile.AssertCurrent(File.ReadAllText(scratch.PathOf("results", "laws", "glue.svg")), "docs", "images", "laws", "tutorial-glue.svg");
        GeneratedFile.AssertCurrent(File.ReadAllText(scratch.PathOf("results", "laws", "tape.svg")), "docs", "images", "laws", "tutorial-tape.svg");
        var pulls = File.ReadLines(scratch.PathOf("results", "laws", "tape-response.csv")).Skip(1).Select(line => -double.Parse(line.Split(',')[4]));
        Assert.Equal([0.5, 1 / Math.E, 0.5 / Math.E], pulls, (expected, actual) => Math.Abs(expected - actual) < 1e-12);
    }

    [Fact]
    public void The_page_of_laws_is_what_the_plugins_declare()
    {
        var laws = InProcess.Run("laws", "--json", "--graphs", scratch.Root).Succeeds().Json.AsArray();
        List<string> lines =
        [
            "# Bundled laws", "",
            "<!-- Generated from the plugins. To change it, edit them and run: HEMIVAR_UPDATE_DOCS=1 dotnet test tests/Host.Tests --filter ManualTests -->", "",
            "p is the pressure on the body, r the penetration, s the length of the slip, and τ the friction stress. Any number may be a formula in",
            "x, y, z, t and a contact's [states](contact-memory.md). Each graph shows the example above it. `hemivar laws NAME` prints the same for any law, and you can [write your own](plugins.md).", "",
            "| law | role | acts on | plugin |", "| --- | --- | --- | --- |",
            .. laws.Select(law => $"| [`{law["name"]}`](#{law["name"]}) | {law["role"]} | {law["acts_on"]} | {law["plugin"]} |"),
            .. Chapters.SelectMany(chapter => laws.Where(law => (string)law["role"] == chapter.Role).SelectMany(Entry).Prepend($"\n## {chapter.Title}")),
        ];

        GeneratedFile.AssertCurrent(string.Join('\n', lines) + "\n", "docs", "laws.md");
        Assert.All(laws, law => GeneratedFile.AssertCurrent(File.ReadAllText(scratch.PathOf((string)law["graph"])), "docs", "images", "laws", (string)law["graph"]));
    }

    [GeneratedRegex(@"(?:`(?<file>[^`\n]+)`:\n\n)?```(?<language>\w+)\n(?<text>.*?)```", RegexOptions.Singleline)]
    private static partial Regex Block();

    private static IEnumerable<string> Entry(JsonNode law) =>
    [
        "", $"### {law["name"]}", "", Plain(law["description"]), "", $"    {law["formula"]}", "",
        .. law["parameters"].AsArray().Count == 0 ? [] : law["parameters"].AsArray().Select(Row)
            .Prepend("| parameter | meaning | unit | range | default |\n| --- | --- | --- | --- | --- |").Append(""),
        .. (bool)law["needs_steps"] ? [$"It needs [steps](steps.md).{string.Concat(law["states"].AsArray().Select(State))}", ""] : Array.Empty<string>(),
        $"```yaml\n- {law["example"]}\n```", "", $"![The graph of {law["name"]}](images/laws/{law["graph"]})",
    ];

    private static string Row(JsonNode parameter)
    {
        var variables = parameter["variables"].AsArray() is { Count: > 0 } names ? $", as a formula in {string.Join(", ", names)}" : "";
        var fallback = parameter["default"] is { } value ? $"`{value.ToJsonString().Replace(",", ", ", StringComparison.Ordinal)}`" : (bool)parameter["required"] ? "required" : "optional";
        return $"| `{parameter["name"]}` | {Plain(parameter["description"])}{variables} | {parameter["unit"]} | {parameter["range"]} | {fallback} |";
    }

    private static string State(JsonNode state) => $" State `{state["name"]}`: {Plain(state["description"])}.";

    private static string Plain(JsonNode text) => ((string)text).Replace("*", "\\*", StringComparison.Ordinal);

    // The command runs in this process, so its paths are made absolute, and the output's relative again.
    private void Execute(string[] lines)
    {
        List<string> arguments = [.. CommandLineParser.SplitCommandLine(lines[0])];
        if (arguments is ["plugin", "test", ..])
        {
            arguments.AddRange(["--out", "results/laws"]);
        }

        var result = InProcess.Run([.. arguments.Select((argument, index) =>
            Path.GetExtension(argument) is ".cs" or ".csv" or ".yaml" || (index > 0 && arguments[index - 1] is "--out" or "--plugins") ? scratch.PathOf(argument) : argument)]);

        result.Exits(lines.Any(line => line.Contains("FAIL", StringComparison.Ordinal)) ? 4 : 0);
        var output = result.Output.Replace(scratch.Root + Path.DirectorySeparatorChar, "", StringComparison.Ordinal).Replace('\\', '/');
        Assert.All(lines[1..], line => Assert.True(output.Contains(line, StringComparison.Ordinal), $"No \"{line}\" in:\n{output}"));
    }
}
