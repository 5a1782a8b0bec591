using System.Text.Json.Nodes;
using System.Xml.Linq;
using Hemivar.Host.Tests.Cases;
using Hemivar.Messages;
using Hemivar.Reports.Results;

namespace Hemivar.Host.Tests.Results;

public sealed class ResultFilesTests : IDisposable
{
    private const string Plain = CaseFolder.Start + "supports: [{group: left}]\n";

    // Even the coarsest mesh is exact for this stress, and so raises no doubt.
    private const string Uniform = CaseFolder.Start + """
        supports: [{group: left, ux: 0}, {group: bottom, uy: 0}]
        loads: [{group: top, pressure: 3.5}, {group: right, traction: [1, 0]}]
        """;

    // The body rests on its obstacle alone, and is pulled off it once t passes 0.6.
    private const string Lifted = CaseFolder.Start + """
        supports: [{group: left, ux: 0}]
        loads: [{group: top, pressure: 0.6 - t}]
        contact: [{group: bottom, laws: [{law: signorini}]}]

        """;

    private readonly CaseFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void The_printed_document_is_the_summary_file()
    {
        var result = folder.Solve(CaseFolder.Full + "order: 2\nrefine: 1", "--json").Succeeds();
        Assert.Equal(Read("summary.json"), result.Output);
        Assert.Empty(result.Error);
        Assert.Equal(["contact.csv", "contact.vtu", "result.vtu", "summary.json"], folder.ResultFiles);
        Assert.Equal(["Elasticity", "Friction", "Signorini"], result.Json["plugins"].AsArray().Select(plugin => (string)plugin["name"]).Order());
        Assert.All(result.Json["plugins"].AsArray(), plugin => Assert.NotEmpty((string)plugin["hash"]));
    }

    [Fact]
    public void A_person_reads_the_main_figures()
    {
        var result = folder.Solve(Uniform, "--progress", "lines").Exits(0, "progress: reading the mesh\n");
        Assert.StartsWith("Solved case: 30 unknowns", result.Output);
        Assert.Matches(@"loads +force \(1, -7\)", result.Output);
    }

    [Fact]
    public void Steps_are_a_series_whose_last_is_the_result()
    {
        var summary = folder.Summary(Lifted + "steps: {count: 2, end: 0.5}");
        var sets = XDocument.Parse(Read("result.pvd")).Descendants("DataSet").Select(set => ((double)set.Attribute("timestep"), (string)set.Attribute("file")));
        Assert.Equal([(0.25, "result-step-0001.vtu"), (0.25, "contact-step-0001.vtu"), (0.5, "result-step-0002.vtu"), (0.5, "contact-step-0002.vtu")], sets);
        Assert.Equal(Read("result-step-0002.vtu"), Read("result.vtu"));
        JsonAssert.Vector([0, 0.7], summary["steps"][0]["contact"][0]["force"], 1e-9);
        JsonAssert.Vector([0, 0.2], summary["contact"][0]["force"], 1e-9);
    }

    [Fact]
    public void A_failed_solve_leaves_nothing_that_passes_for_a_result()
    {
        folder.Solve(CaseFolder.Full + "steps: 3").Succeeds();
        var result = folder.Solve(Lifted + "steps: 2", "--json").Exits(3, "step 2 of 2", "not-converged.vtu");
        Assert.False((bool)result.Json["converged"]);
        Assert.Equal(result.Output, Read("summary.json"));
        Assert.Equal(["contact-step-0001.vtu", "incomplete.pvd", "not-converged-contact.vtu", "not-converged.vtu", "result-step-0001.vtu", "steps.csv", "summary.json"], folder.ResultFiles);
    }

    [Fact]
    public void An_earlier_run_s_files_go_and_the_user_s_stay()
    {
        InProcess.Run("solve", folder.Scratch.Write("case.yaml", CaseFolder.Full + "steps: 2"), "--out", folder.Results).Succeeds();
        Assert.Contains("report.html", folder.ResultFiles);
        File.Copy(Path.Combine(folder.Results, "result.vtu"), Path.Combine(folder.Results, "result-step-best.vtu"));
        folder.Scratch.Write("out/notes.txt", "mine");
        folder.Scratch.Write("out/.hemivar-0123.tmp", "left by a killed run");
        Assert.Empty(folder.Solve(Plain).Succeeds().Error);
        Assert.Equal(["notes.txt", "result-step-best.vtu", "result.vtu", "summary.json"], folder.ResultFiles);
    }

    [Fact]
    public void A_user_s_file_with_a_result_s_name_is_set_aside()
    {
        folder.Scratch.Write("out/summary.json", "mine");
        folder.Scratch.Write("out/summary.json.1.bak", "mine too");
        folder.Solve(Plain).Exits(0, "kept as 'summary.json.2.bak'");
        Assert.Equal(("mine too", "mine"), (Read("summary.json.1.bak"), Read("summary.json.2.bak")));
        Assert.Single(JsonNode.Parse(Read("summary.json"))["warnings"].AsArray());
    }

    [Fact]
    public void Bad_input_and_an_interruption_lose_no_earlier_result()
    {
        folder.Solve(CaseFolder.Full).Succeeds();
        var earlier = Read("summary.json");
        InProcess.Run([], new CancellationToken(canceled: true), "solve", folder.CasePath, "--out", folder.Results).Exits(130, "Interrupted");
        folder.Solve(CaseFolder.Full.Replace("left", "lft")).Exits(2);
        Assert.Equal(earlier, Read("summary.json"));
        Assert.Equal(["contact.csv", "contact.vtu", "result.vtu", "summary.json"], folder.ResultFiles);
    }

    [Fact]
    public void Two_solves_do_not_share_a_folder()
    {
        using var first = new ResultFolder(folder.Results, new(TextWriter.Null, TextWriter.Null));
        folder.Solve(Plain).Exits(2, "Another command is writing");
    }

    [Fact]
    public void A_file_in_the_folder_s_place_is_refused_and_kept()
    {
        folder.Scratch.Write("out", "mine");
        folder.Solve(Plain).Exits(2, "cannot be written", "--out");
        Assert.Equal("mine", File.ReadAllText(folder.Results));
    }

    [Fact]
    public void A_write_that_fails_leaves_the_old_file_and_no_draft()
    {
        var path = folder.Scratch.Write("out/table.csv", "old");
        Assert.Throws<IOException>(() => WholeFile.Write(path, stream =>
        {
            stream.Write(new byte[1 << 20]);
            throw new IOException("The disk is full.");
        }));
        Assert.Equal("old", Read("table.csv"));
        Assert.Equal(["table.csv"], folder.ResultFiles);
    }

    [Fact]
    public void Results_go_under_the_case_s_name_by_default()
    {
        folder.Scratch.Write("my beam.yaml", Plain);
        var start = Executable.StartInfo("solve", "my beam.yaml", "--no-report");
        start.WorkingDirectory = folder.Scratch.Root;
        CommandResult.Of(start).Succeeds();
        Assert.True(File.Exists(folder.Scratch.PathOf("results", "my beam", "result.vtu")));
    }

    private string Read(string name) => File.ReadAllText(Path.Combine(folder.Results, name));
}
