using System.Diagnostics;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Hemivar.Server.Tests;

public sealed class SubmitTests : IDisposable
{
    private const string Case = "my cases/größe.yaml";

    private readonly Lab lab;
    private readonly Member member;
    private readonly ScratchFolder here = new();
    private readonly ScratchFolder laptop = new();

    public SubmitTests(SharedLab lab)
    {
        (this.lab, member) = (lab, lab.AddMember());
        Write("meshes/square.msh", Sample.Mesh);
        WriteCase(Sample.Clamped);
    }

    public void Dispose()
    {
        here.Dispose();
        laptop.Dispose();
    }

    [Fact]
    public async Task A_submitted_solve_equals_a_local_one_and_replaces_an_earlier_run()
    {
        WriteCase(Sample.Clamped + "\nsteps: 2");
        AssertSameAsLocal(0, "solve", Case, "--refine", "2", "--set", "load=3 * t", "--epsilon", "h^2 / 1000", "--json");
        Assert.True(File.Exists(laptop.PathOf("results", "größe", "result.pvd")));

        WriteCase(Sample.Clamped);
        var remote = AssertSameAsLocal(0, "solve", Case, "--no-report");

        Assert.Contains(Path.Combine("results", "größe"), remote.Output);
        Assert.Equal(["contact.csv", "contact.vtu", "result.vtu", "summary.json"], FilesOf(laptop).Keys.Select(Path.GetFileName).Where(name => name is not ("square.msh" or "größe.yaml")));
        var recorded = JsonNode.Parse(File.ReadAllText(here.PathOf("results", "größe", "summary.json")))["plugins"].AsArray();
        Assert.Equal(recorded.Select(plugin => new JobPlugin((string)plugin["name"], (string)plugin["version"], (string)plugin["hash"])).OrderBy(plugin => plugin.Name), (await member.ListAsync())[0].Plugins);
    }

    [Fact]
    public async Task A_doubt_is_recorded_with_the_job_and_strict_ends_with_5_after_the_results_have_come()
    {
        AssertSameAsLocal(5, "solve", Case, "--set", "load=300", "--strict", "--linear-solver", "direct", "--no-report");

        Assert.Contains((await member.ListAsync()).Single().Doubts, doubt => doubt.Kind == "large-strain");
    }

    [Fact]
    public void An_adapted_mesh_comes_back_and_outlasts_a_job_that_uses_it()
    {
        AssertSameAsLocal(0, "solve", Case, "--adapt", "0.3", "--out", "fine", "--no-report");

        member.Run(laptop, "submit", Case, "--mesh", "fine/adapted.msh", "--out", "fine", "--no-report").Succeeds();

        Assert.True(File.Exists(laptop.PathOf("fine", "adapted.msh")));
    }

    [Fact]
    public void A_submitted_check_equals_a_local_one() => AssertSameAsLocal(0, "check", Case, "--refine", "1");

    [Fact]
    public void A_submitted_study_equals_a_local_one_also_on_meshes_of_one_name()
    {
        Write("finer/square.msh", Sample.Mesh.Replace("\n4\n1 0 0 0", "\n5\n5 0.5 0.5 0\n1 0 0 0").Replace("$Elements\n5", "$Elements\n7")
            .Replace("4 2 2 4 1 1 2 3\n5 2 2 4 1 1 3 4", "4 2 2 4 1 1 2 5\n5 2 2 4 1 2 3 5\n6 2 2 4 1 3 4 5\n7 2 2 4 1 4 1 5"));

        AssertSameAsLocal(0, "study", Case, "--meshes", "meshes/square.msh,finer/square.msh", "--epsilon", "h/1000", "--epsilon", "0");
    }

    [Fact]
    public void A_submitted_sweep_equals_a_local_one_and_replaces_an_earlier_one()
    {
        WriteCase(Sample.Case);
        foreach (var folder in new[] { here, laptop })
        {
            folder.Write("grid/sweep.json", """{"generator": "Hemivar 1.0.0", "files": ["plots/old.svg", "../meshes/square.msh"]}""");
            folder.Write("grid/sweep.csv", "My own table");
            folder.Write("grid/plots/old.svg", "");
            folder.Write("grid/plots/mine.svg", "");
        }

        AssertSameAsLocal(0, "sweep", Case, "--set", "load=1,2", "--out", "grid", "--json").Exits(0, "kept as 'sweep.csv.1.bak'");
        Assert.False(File.Exists(laptop.PathOf("grid/plots/old.svg")));
        Assert.True(File.Exists(laptop.PathOf("meshes/square.msh")));
    }

    [Fact]
    public void Mistakes_are_reported_as_they_are_locally_with_the_paths_that_the_user_gave()
    {
        WriteCase(Sample.Clamped.Replace("poisson: 0.3", "poisson: 0.5") + "\nepsilom: 1");
        AssertSameAsLocal(2, "solve", Case, "--json").Exits(2, $"{Case}:5:", "epsilom");

        WriteCase(Sample.Clamped);
        Write("meshes/cut.mesh", Sample.Mesh[..150]);
        AssertSameAsLocal(2, "solve", Case, "--mesh", "meshes/cut.mesh").Exits(2, "meshes/cut.mesh");
        AssertSameAsLocal(2, "solve", "missing.yaml");
    }

    [Fact]
    public void No_solution_and_a_faulty_law_keep_their_exit_codes()
    {
        WriteCase(Sample.Case);
        AssertSameAsLocal(3, "solve", Case, "--set", "load=-1", "--no-report");

        WriteCase(Sample.That(Misdeed.Throws));
        member.Run(laptop, "submit", Case).Exits(4, "unruly", "As asked.");
    }

    [Fact]
    public async Task A_detached_job_is_fetched_later()
    {
        var id = member.Run(laptop, "submit", Case, "--detach", "--name", "Friday's run", "--no-report").Succeeds().Output.Trim();
        Assert.False(Directory.Exists(laptop.PathOf("results")));

        Assert.Contains("later", member.Run(laptop, "submit", "fetch", id, "--out", "later").Succeeds().Output);

        Assert.Equal(await member.Http.GetByteArrayAsync($"jobs/{id}/files/result.vtu"), File.ReadAllBytes(laptop.PathOf("later", "result.vtu")));
        Assert.Equal("Friday's run", (await member.ListAsync()).Single().Name);
        lab.AddMember().Run(laptop, "submit", "fetch", id).Exits(2, "You have no job");
    }

    [Fact]
    public async Task Progress_is_shown_and_an_interruption_cancels_the_job()
    {
        WriteCase(Sample.That(Misdeed.NeverEnds));
        var start = member.Command(laptop, "submit", Case, "--progress", "lines");
        start.RedirectStandardError = true;
        using var client = Process.Start(start);
        while (await client.StandardError.ReadLineAsync() is var line and not "progress: reading the mesh")
        {
            Assert.StartsWith("progress: ", line);
        }

        Lab.Signal("TERM", client.Id);
        await client.WaitForExitAsync();

        Assert.Equal(130, client.ExitCode);
        Assert.Equal(JobState.Cancelled, (await member.ListAsync()).Single().State);
    }

    [Fact]
    public void The_saved_token_is_used_for_its_own_host_only()
    {
        CommandResult Run(params string[] options)
        {
            var start = member.Command(laptop, ["submit", Case, "--detach", .. options]);
            (start.Environment["HEMIVAR_SERVER"], start.Environment["HEMIVAR_TOKEN"], start.Environment["HEMIVAR_HOME"]) = ("", "", laptop.Root);
            return CommandResult.Of(start);
        }

        Run().Exits(2, "No lab host is named", "lab.yaml");
        laptop.Write("lab.yaml", $"server: {lab.Url}\ntoken: {member.Token}\n");
        Run().Succeeds();
        Run("--server", $"{lab.Url}/another").Exits(2, "There is no token for");
        Run("--server", "lab:8750").Exits(2, "not a host's address");
        laptop.Write("lab.yaml", $"server: {lab.Url}\ntoken: hv_old\n");
        Run().Exits(2, "revoked");
    }

    [Theory]
    [InlineData("solve", "--run-gmsh", "Mesh the .geo file here")]
    [InlineData("solve", "--plugins=meshes", "only the plugins that are installed there")]
    [InlineData("solve", "--mesh=part.geo", "can run commands")]
    [InlineData("solve", "--resume", "resumes its jobs by itself")]
    [InlineData("sweep", "--slurm", "the administrator decides")]
    public void What_cannot_run_on_the_host_is_refused_with_a_remedy(string kind, string option, string phrase)
    {
        laptop.Write("part.geo", "");

        member.Run(laptop, "submit", kind, Case, option, "--set", "load=1").Exits(2, phrase);
    }

    [Fact]
    public void An_option_before_the_kind_is_not_passed_over() => member.Run(laptop, "submit", "--refine", "2", "solve", Case).Exits(2, "--refine stands before 'solve'");

    [Theory]
    [InlineData(JobKind.Solve)]
    [InlineData(JobKind.Check)]
    [InlineData(JobKind.Study)]
    [InlineData(JobKind.Sweep)]
    public void The_host_takes_exactly_the_options_that_submit_offers(JobKind kind)
    {
        string[] clientOnly = ["out", "name", "detach", "server", "trust", "help", "plugins", "progress", "confine"];

        var offered = Regex.Matches(Executable.Run("submit", ApiJson.Word(kind), "--help").Output, @"^  (?:-., )*--([a-z-]+)", RegexOptions.Multiline).Select(match => match.Groups[1].Value);

        Assert.Equal(JobOption.All.Where(option => option.Kinds.Contains(kind)).Select(option => option.Name).Order(), offered.Except(clientOnly).Order());
    }

    /// <summary>Masks the times in JSON, in prose, in sweep.csv, and in a report's tables, where only the doubts follow them.</summary>
    private static string WithoutTimes(string text) => Regex.Replace(text, """(?<="seconds": )(\{[^}]*\}|[\d.e-]+)|[\d.]+(?= m?s\b|,runs/|</td>(<td>[a-z ,-]*</td>)?</tr>)""", "TIME");

    private static SortedDictionary<string, string> FilesOf(ScratchFolder folder) => new(Directory.GetFiles(folder.Root, "*", SearchOption.AllDirectories)
        .ToDictionary(file => Path.GetRelativePath(folder.Root, file), file => WithoutTimes(File.ReadAllText(file, System.Text.Encoding.Latin1))), StringComparer.Ordinal);

    private void Write(string name, string text)
    {
        here.Write(name, text);
        laptop.Write(name, text);
    }

    private void WriteCase(string text) => Write(Case, text.Replace("square.msh", "../meshes/square.msh"));

    private CommandResult AssertSameAsLocal(int exitCode, params string[] arguments)
    {
        var local = member.Run(here, arguments).Exits(exitCode);
        var remote = member.Run(laptop, ["submit", .. arguments]).Exits(exitCode);

        Assert.Equal(WithoutTimes(local.Output), WithoutTimes(remote.Output));
        Assert.Equal(local.Error, remote.Error);
        var (expected, actual) = (FilesOf(here), FilesOf(laptop));
        Assert.Equal(expected.Keys, actual.Keys);

        // What a study or sweep keeps in order to resume holds times and full paths.
        Assert.All(expected.Where(file => !Regex.IsMatch(file.Key, @"(\.run|log\.txt|run\.json)$")), file => Assert.Equal(file.Value, actual[file.Key]));
        return remote;
    }
}
