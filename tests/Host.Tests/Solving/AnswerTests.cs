using System.Text.Json.Nodes;

namespace Hemivar.Host.Tests.Solving;

/// <summary>
/// Awkward situations, run as a user would. Each folder under Answers has cases whose headings say where the right answer comes
/// from, and expected.json with a list of runs:
///
///     options, case, command   what to run; by default, solve case.yaml
///     exit                     the exit code, or a list of those that are fair; by default 0
///     values                   {path in the JSON: [value, absolute tolerance]}
///     doubt                    kinds of which one must be raised, or [] for none at all; with values too, either will do
///     warns, says              a phrase among the warnings, or in the error
/// </summary>
public class AnswerTests
{
    private static readonly string Root = Repository.PathOf("tests", "Host.Tests", "Solving", "Answers");

    public static TheoryData<string, int> Runs =>
    [
        .. from folder in Directory.GetDirectories(Root).Select(Path.GetFileName)
           from index in Enumerable.Range(0, RunsIn(folder).Count)
           select (folder, index),
    ];

    [Theory]
    [MemberData(nameof(Runs))]
    public void The_answer_is_right_or_in_doubt(string folder, int index)
    {
        var expected = RunsIn(folder)[index];
        var result = Run(folder, expected);
        Assert.True(Listed(expected["exit"] ?? 0).Contains($"{result.ExitCode}"), $"Exit code {result.ExitCode}: {result.Error}");
        Assert.Contains((string)expected["says"] ?? "", result.Error.ReplaceLineEndings(" "));
        if (result.ExitCode != 0)
        {
            return;
        }

        Assert.Contains((string)expected["warns"] ?? "", string.Join(' ', Listed(result.Json["warnings"])));
        var raised = result.Json["doubts"].AsArray().Select(doubt => (string)doubt["kind"]).ToList();
        if (expected["doubt"] is JsonArray kinds)
        {
            if (raised.Intersect(Listed(kinds)).Any())
            {
                return;
            }

            Assert.True(kinds.Count == 0 ? raised.Count == 0 : expected["values"] is not null, $"Doubts: {result.Json["doubts"]}");
        }

        foreach (var (path, pair) in expected["values"]?.AsObject() ?? [])
        {
            var found = path.Split('.').Aggregate(result.Json, (node, key) => node is JsonArray list ? list[int.Parse(key)] : node[key]);
            var isRight = JsonNode.DeepEquals(found, pair[0])
                || (found.AsValue().TryGetValue(out double number) && Math.Abs(number - (double)pair[0]) <= (double)pair[1]);
            Assert.True(isRight, $"{path} is {found}, not {pair[0]} ± {pair[1]}.");
        }
    }

    [Fact]
    public void A_huge_load_on_a_support_hides_no_other_force_from_the_terminal()
    {
        using var scratch = new ScratchFolder();
        var path = Path.Combine(Root, "load-on-support", "case.yaml");
        var printed = InProcess.Run("solve", path, "--set", "P=1e12", "--out", scratch.Root, "--no-report").Succeeds().Output;

        Assert.Contains("force (-0.29048, 3.9183)", printed);
    }

    private static JsonArray RunsIn(string folder) =>
        JsonNode.Parse(File.ReadAllText(Path.Combine(Root, folder, "expected.json")))["runs"].AsArray();

    private static IEnumerable<string> Listed(JsonNode node) => node is JsonArray list ? list.Select(item => $"{item}") : [$"{node}"];

    private static CommandResult Run(string folder, JsonNode expected)
    {
        using var scratch = new ScratchFolder();
        var command = (string)expected["command"] ?? "solve";
        var options = Listed(expected["options"] ?? new JsonArray())
            .Select(option => Path.Exists(Inside(option)) ? Inside(option) : option);
        string[] output = command == "check" ? [] : ["--out", scratch.Root, "--no-report"];
        return InProcess.Run([command, Inside((string)expected["case"] ?? "case.yaml"), "--json", .. options, .. output]);

        string Inside(string name) => Path.Combine(Root, folder, name);
    }
}
