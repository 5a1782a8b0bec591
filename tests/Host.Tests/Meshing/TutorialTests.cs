using System.Diagnostics;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Hemivar.Host.Tests.Meshing;

public class TutorialTests
{
    [Fact]
    public void The_tutorial_runs_as_written_and_gives_the_answers_it_states()
    {
        var programs = new Dictionary<string, string> { ["gmsh"] = OutsideProgram.Require("gmsh"), ["pvpython"] = OutsideProgram.Require("pvpython") };
        using var folder = new ScratchFolder();
        var page = File.ReadAllText(Repository.PathOf("docs", "tutorial.md"));
        var printed = "";
        foreach (Match block in Regex.Matches(page, @"(?:Save this as `(?<file>[^`]+)`:\s+```\w+|```sh)\n(?<text>.*?)```", RegexOptions.Singleline))
        {
            if (block.Groups["file"].Success)
            {
                folder.Write(block.Groups["file"].Value, block.Groups["text"].Value);
                continue;
            }

            foreach (var words in block.Groups["text"].Value.Trim().Split('\n').Select(line => line.Split(' ')))
            {
                var start = words[0] == "hemivar" ? Executable.StartInfo(words[1..]) : new ProcessStartInfo(programs[words[0]], words[1..]);
                start.WorkingDirectory = folder.Root;
                printed += CommandResult.Of(start).Succeeds().Output;
            }
        }

        JsonNode Tread(string run) => JsonNode.Parse(File.ReadAllText(folder.PathOf("results", run, "summary.json")))["contact"][0];
        double Force(string run, int axis) => (double)Tread(run)["force"][axis];

        Assert.Contains(FormattableString.Invariant($"({Force("tyre", 0):F1}, {Force("tyre", 1):F1}) N"), page);
        Assert.All(["stick", "slip"], state => Assert.True((int)Tread("tyre")["points"][state] > 5));
        Assert.Equal(-0.4, Force("sliding", 0) / Force("sliding", 1), 1e-8);
        Assert.All([0, 1], axis => Assert.Equal(1, Force("fine", axis) / Force("tyre", axis), 0.01));
        var result = new VtuFile(folder.PathOf("results", "tyre", "result.vtu"));
        var reach = result.Vectors("Points").Zip(result.Vectors("displacement"), (x, u) => x.X + u.X).Max();
        Assert.Contains(FormattableString.Invariant($"The tyre now reaches to x = {reach:F1}"), printed);
    }
}
