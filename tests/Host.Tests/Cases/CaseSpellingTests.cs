using System.Text;
using System.Text.Json.Nodes;

namespace Hemivar.Host.Tests.Cases;

/// <summary>However a case is saved or spelt, the result is the same to the last digit.</summary>
public sealed class CaseSpellingTests : IDisposable
{
    private readonly CaseFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("utf-8", true, "\n")]
    [InlineData("utf-8", false, "\r\n")]
    [InlineData("utf-8", false, "\r")]
    [InlineData("utf-16", true, "\r\n")]
    [InlineData("utf-16", false, "\n")]
    [InlineData("utf-16BE", true, "\n")]
    [InlineData("utf-16BE", false, "\n")]
    [InlineData("utf-32", true, "\n")]
    [InlineData("latin1", false, "\r\n")]
    public void Encodings_and_line_ends_do_not_matter(string name, bool marked, string lineEnd)
    {
        var encoding = Encoding.GetEncoding(name);
        byte[] content = [.. marked ? encoding.GetPreamble() : [], .. encoding.GetBytes($"# in µm\n{CaseFolder.Full}".Replace("\n", lineEnd))];
        AssertSame(folder.Solve(content, "--json").Succeeds().Json);
    }

    [Theory]
    [InlineData("materials:", "MATERIALS:", "young", "Young", "signorini", "SIGNORINI", "plane-strain", "Plane_Strain", "shape: plane", "Shape: Plane")]
    [InlineData("body-force", "body_force", "linear-elastic", "Linear_Elastic", "{load: 3", "{LOAD: 3")]
    [InlineData("1000", "1e3", "5000", "5E+3", "-0.5", "-.5", "pressure: 2", "pressure: +2.", "0.3", "'0.3'")]
    [InlineData("{group: left}", "{group: [left, corner], ux: 0, uy: 0}", "group: hard", "group: [2]")]
    [InlineData("- {group: soft,", "- &soft {group: soft,", "law: linear-elastic, young: 5000, poisson: 0.3", "<<: *soft, Young: 5000")]
    [InlineData("1000, poisson: 0.3", "1000, poisson: &nu 0.3", "5000, poisson: 0.3", "5000, poisson: *nu")]
    [InlineData("mesh:", "---\nmesh:", "probes: {tip: [2, 1]}", "probes:\n  tip:\n    - 2\n    - 1\n...")]
    [InlineData("[0, 1]", "[0,1]", "supports:\n  - {group: left}", "supports: {group: left}")]
    [InlineData("{load: 3, half_load: load / 2}", "{half_load: load / 2, down: -load * x, load: 3}", "\"-load * x\"", "down")]
    [InlineData("group: soft", "where: x < 1.001", "group: hard", "where: x > 0.999", "where: \"x > 2 - 1e-9\"", "group: right")]
    [InlineData("epsilon: 1.0e-4", "epsilon:\t1.0e-4\t# after a tab\n\t")]
    [InlineData(": ", ":\u00a0", "  - ", "\u00a0\u00a0-\t")]
    [InlineData("probes:", "# was\u2028refine: 1\u2029order: 2\u0085thickness: 3\nprobes:")]
    public void Spellings_do_not_matter(params string[] replacements)
    {
        var text = replacements.Chunk(2).Aggregate(CaseFolder.Full, (changed, pair) =>
        {
            Assert.Contains(pair[0], changed);
            return changed.Replace(pair[0], pair[1]);
        });
        AssertSame(folder.Summary(text));
    }

    [Theory]
    [InlineData("my meshes/the block.msh")]
    [InlineData(@"my meshes\the block.msh")]
    [InlineData(@"'.\my meshes\the block.msh'")]
    [InlineData(@"""my meshes\\the block.msh""")]
    public void Paths_may_have_spaces_and_backslashes(string path)
    {
        folder.Scratch.Write("my meshes/the block.msh", CaseFolder.Block());
        AssertSame(folder.Summary(CaseFolder.Full.Replace("block.msh", path)));
    }

    [Fact]
    public void Group_names_may_be_any_text()
    {
        const string Name = "Γ₃ côté, 底 😀";
        folder.Scratch.Write("named.msh", CaseFolder.Block().Replace("bottom", Name));
        var summary = folder.Summary(CaseFolder.Full.Replace("block.msh", "named.msh").Replace("bottom", Name));
        Assert.Equal(Name, (string)summary["contact"][0]["group"]);
        AssertSame(summary);
    }

    [Fact]
    public void The_system_locale_does_not_matter()
    {
        var start = Executable.StartInfo("solve", folder.Scratch.Write("case.yaml", CaseFolder.Full), "--out", folder.Results, "--json", "--no-report");
        start.Environment["LC_ALL"] = "tr_TR.ISO-8859-9";
        AssertSame(CommandResult.Of(start).Succeeds().Json);
    }

    [Fact]
    public void JSON_is_a_case_too_even_with_tabs()
    {
        const string Text = "{\n\t\"mesh\":\"block.msh\",\"model\":\"plane-stress\",\n\t\"materials\":[{\"law\":\"linear-elastic\",\"young\":1,\"poisson\":0}],\n"
            + "\t\"supports\":[{\"where\":\"1\",\"ux\":\"x/8\",\"uy\":0}],\"probes\":{\"p\":[1,0.5]}\n}";
        JsonAssert.Vector([0.125, 0], folder.Summary(Text)["probes"]["p"]["displacement"], 1e-12);
    }

    private void AssertSame(JsonNode summary)
    {
        var expected = folder.Summary(CaseFolder.Full);
        Assert.Equal(expected["probes"].ToJsonString(), summary["probes"].ToJsonString());
        Assert.Equal((double)expected["norm_v"], (double)summary["norm_v"]);
    }
}
