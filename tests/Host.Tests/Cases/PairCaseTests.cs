using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Hemivar.Host.Tests.Cases;

/// <summary>Pairs and cuts as a user writes them, through every command.</summary>
public sealed class PairCaseTests : IDisposable
{
    private const string Halves = CaseFolder.Start + "supports: [{group: left}, {group: right, ux: 0.003, uy: 0}]\n";
    private const string Bond = "{law: normal-table, points: [[-1, -500], [0, 0]]}";

    private static readonly string[] Samples =
    [
        .. Regex.Matches(File.ReadAllText(Repository.PathOf("docs", "bodies.md")), "```yaml\n(.*?)```", RegexOptions.Singleline)
            .Select(match => match.Groups[1].Value),
    ];

    private readonly CaseFolder folder = new();

    public PairCaseTests() => File.Copy(Repository.PathOf("meshes", "shaft-and-hub.msh"), Mesh);

    private static string PressFit => Samples[0];

    private string Mesh => folder.Scratch.PathOf("shaft-and-hub.msh");

    public void Dispose() => folder.Dispose();

    [Fact]
    public void The_press_fit_of_the_manual_has_Lames_force_and_both_surfaces_in_its_results()
    {
        var summary = folder.Summary(PressFit + "probes: {joint: [20, 0]}");
        var surfaces = new VtuFile(Path.Combine(folder.Results, "contact.vtu"));

        Assert.Equal("bore", (string)summary["contact"][0]["against"]);
        Assert.Equal(-627.8, (double)summary["contact"][0]["force"][0], 0.05);
        Assert.Contains("'joint' lies where two surfaces meet", (string)Assert.Single(summary["warnings"].AsArray()));
        Assert.Equal(33 + 25, surfaces.Vectors("Points").Length);
        Assert.All(surfaces.Numbers("pressure"), pressure => Assert.Equal(31.39, pressure, 0.3));
    }

    [Theory]
    [InlineData("against: bore", "against: rim", "sets 'rim' against itself", "a physical group of its own")]
    [InlineData("against: bore", "against: [rim, bore]", "16 facets of 'rim' against themselves", "'where'")]
    [InlineData("against: bore", "against: null", "'against'", "key: value")]
    [InlineData("against: bore", "against: vertical", "nowhere faces", "'hemivar mesh' lists")]
    [InlineData("against: bore", "against: hub", "wrong dimension", "rim, bore")]
    [InlineData("against: bore", "cut: true", "lie on the outer boundary", "need 'against' instead")]
    [InlineData("against: bore", "against: bore, cut: true", "both 'against' and 'cut'", "two items")]
    [InlineData("distance: -0.02", "obstacle: {shape: sphere, center: [0, 0], radius: 1}",
        "'against' and 'obstacle'", "two items")]
    [InlineData("signorini", "tied", "'distance' beside it would do nothing", "a normal law with friction")]
    [InlineData("  - {group: vertical, ux: 0}\n", "", "nothing holds the body around (20, 20", "Add a support")]
    public void A_mistake_gets_its_cause_and_its_remedy(string right, string wrong, string cause, string remedy) =>
        folder.Solve(PressFit.Replace(right, wrong)).Exits(2, cause, remedy);

    // The bar and the bond are springs in series: 0.003 = σ (2 / 1000 + 1 / 500).
    [Theory]
    [InlineData("group: middle")]
    [InlineData("where: abs(x - 1) < 1e-9")]
    public void A_bond_on_a_cut_is_a_spring_between_the_halves(string place)
    {
        var text = Halves.Replace("0.25", "0") + $"contact: [{{{place}, cut: true, laws: [{Bond}]}}]";
        var summary = folder.Summary(text, "--refine", "1");

        Assert.Equal(45 + 5, (int)summary["nodes"]);
        Assert.Equal(-0.75, (double)summary["contact"][0]["min_pressure"], 1e-9);
        Assert.Equal(0.75, (double)summary["contact"][0]["force"][0], 1e-9);
        Assert.Equal(-0.375, (double)summary["contact"][0]["moment"], 1e-9);
        Assert.Equal(0.375, (double)summary["supports"][0]["moment"], 1e-9);
        Assert.Empty(summary["doubts"].AsArray());
    }

    // With ν = 0 the softest opening is a uniform strain e in both halves, so λ = 2 e² / (2 e)². The bond falls by 20 / 0.028.
    [Fact]
    public void Check_takes_the_eigenvalues_of_the_jump_and_starts_find_the_bond_whole_and_broken()
    {
        var text = Halves.Replace("0.25", "0").Replace("0.003", "0.035") + Samples[1].Replace("seam", "middle");
        var starts = folder.Summary(text, "--starts", "8")["starts"];
        var check = InProcess.Run("check", folder.CasePath, "--json").Succeeds().Json;

        Assert.Equal(0.5, (double)check["contact"][0]["eigenvalues"]["normal"], 1e-6);
        Assert.Equal(2 * 20 / 0.028, (double)check["smallness"]["left"], 1e-2);
        Assert.InRange(starts["solutions"].AsArray().Count, 2, 8);
    }

    [Fact]
    public void Mesh_lists_the_surfaces_that_face_each_other_and_init_proposes_their_contact()
    {
        var pair = Assert.Single(InProcess.Run("mesh", Mesh, "--json").Succeeds().Json["facing"].AsArray());
        InProcess.Run("init", Mesh, "--out", folder.CasePath).Succeeds();
        var summary = folder.Summary(File.ReadAllText(folder.CasePath));

        Assert.Equal(("rim", "bore"), ((string)pair["group"], (string)pair["against"]));
        Assert.Equal(10 * Math.PI, (double)pair["area"], 1e-3);
        Assert.Equal("bore", (string)Assert.Single(summary["contact"].AsArray())["against"]);
        Assert.DoesNotContain("beyond its constraint", summary["warnings"].ToJsonString());
    }

    [Fact]
    public void A_study_refines_a_cut_and_finds_the_first_order()
    {
        var text = CaseFolder.Start + $$"""
            supports: [{group: left}]
            loads: [{body-force: [1, 0]}]
            contact: [{group: middle, cut: true, laws: [{{Bond}}, {law: tresca, bound: 1}]}]
            """;
        File.WriteAllText(folder.CasePath, text.Replace("0.25", "0"));
        var study = Run("study", "--levels", "3", "--epsilon", "0");

        Assert.Equal(1, (double)study["orders"]["h"]["v"], 0.1);
    }

    [Fact]
    public void A_sweep_varies_the_interference()
    {
        File.WriteAllText(folder.CasePath, PressFit.Replace("-0.02", "-fit") + "parameters: {fit: 0}");
        Run("sweep", "--set", "fit=0.01,0.04");

        var rows = File.ReadAllLines(Path.Combine(folder.Results, "sweep.csv")).Select(line => line.Split(',')).ToList();
        var column = Array.IndexOf(rows[0], "contact.rim.force_x");
        Assert.All([(1, -313.9), (2, -1255.6)], run =>
            Assert.Equal(run.Item2, (double)JsonNode.Parse(rows[run.Item1][column]), 0.1));
    }

    private JsonNode Run(string command, params string[] options) =>
        InProcess.Run([command, folder.CasePath, "--out", folder.Results, "--no-report", "--json", .. options]).Succeeds().Json;
}
