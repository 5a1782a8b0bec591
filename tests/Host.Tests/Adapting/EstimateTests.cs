using System.Text.Json.Nodes;
using Hemivar.Host.Tests.Cases;

namespace Hemivar.Host.Tests.Adapting;

public sealed class EstimateTests : IDisposable
{
    private const double Factor = 1.5;

    private readonly CaseFolder folder = new();

    /// <summary>The text of an example or of a case with a known answer, for any folder.</summary>
    internal static string CaseText(params string[] path) =>
        File.ReadAllText(Repository.PathOf(path)).Replace("\nmesh: ", $"\nmesh: {Repository.PathOf(path[..^1])}/");

    internal static string Trap(string name) => CaseText("tests", "Host.Tests", "Solving", "Answers", name, "case.yaml");

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(1, "0")]
    [InlineData(1, "2")]
    [InlineData(2, "0")]
    [InlineData(2, "2")]
    public void The_estimate_is_near_the_error_of_the_exact_solution_with_a_free_boundary(int order, string refine)
    {
        var summary = folder.Summary(CaseText("examples", "free-boundary.yaml") + $"order: {order}", "--refine", refine);

        AssertNear((double)summary["error_v"] / (double)summary["norm_v"], summary["estimate"]["relative"]);
        var cells = new VtuFile(Path.Combine(folder.Results, "result.vtu")).Numbers("error_estimate");
        Assert.Equal((double)summary["estimate"]["h_part"], Math.Sqrt(cells.Sum(cell => cell * cell)), 1e-12);
    }

    [Theory]
    [InlineData("p1-2d", 1, "3")]
    [InlineData("p2-2d", 1, "3")]
    [InlineData("p2-2d", 2, "3")]
    [InlineData("p1-3d", 1, "2")]
    [InlineData("p2-3d", 1, "2")]
    public void Each_part_of_the_estimate_is_near_its_error_against_a_fine_reference(string example, int order, string halvings)
    {
        var summary = folder.Summary(CaseText("examples", example + ".yaml") + $"order: {order}", "--epsilon", "1e-3");
        var study = InProcess.Run(
            "study", folder.CasePath, "--levels", "1", "--reference-levels", halvings, "--epsilon", "1e-3",
            "--out", folder.Scratch.PathOf("study"), "--no-report", "--json").Succeeds().Json;
        double Relative(string key) => (double)study["runs"][0][key] / (double)study["reference"]["norm_v"];

        AssertNear(Relative("error_v"), summary["estimate"]["relative"]);
        AssertNear(Relative("h_part_v"), summary["estimate"]["h_part"]);
        AssertNear(Relative("epsilon_part_v"), summary["estimate"]["epsilon_part"]);
    }

    [Theory]
    [InlineData(0.3, false)]
    [InlineData(0.499, true)]
    public void Locking_is_in_the_estimate(double poisson, bool locks)
    {
        // Pure bending, whose strain is smooth even where the cells lock.
        var summary = folder.Summary($$"""
            mesh: {{Repository.PathOf("meshes", "block-2d.msh")}}
            model: plane-strain
            refine: 1
            parameters: {nu: {{poisson}}, a: "-0.001 * x * (y - 0.5)", b: "0.0005 * (x^2 + nu / (1 - nu) * (y - 0.5)^2)"}
            materials: [{law: linear-elastic, young: 1000, poisson: nu}]
            supports: [{where: x < 1e-9, ux: a, uy: b}]
            loads: [{where: x > 2 - 1e-9, traction: ["(0.5 - y) / (1 - nu^2)", 0]}]
            exact: [a, b]
            """);

        AssertNear((double)summary["error_v"] / (double)summary["norm_v"], summary["estimate"]["relative"]);
        Assert.Equal(locks, summary["doubts"].ToJsonString().Contains("the cells lock"));
    }

    [Fact]
    public void A_body_that_only_moves_has_no_error_to_doubt()
    {
        var summary = folder.Summary(CaseFolder.Start + "supports: [{group: left, ux: 0.1 - 0.01 * y, uy: 0.3}]");

        Assert.InRange((double)summary["estimate"]["relative"], 0, 1e-3);
        Assert.Empty(summary["doubts"].AsArray());
    }

    [Fact]
    public void Neither_the_cells_nor_the_greatest_stress_mix_two_materials()
    {
        var result = folder.Solve(Trap("two-material-stress")).Succeeds();
        var stresses = new VtuFile(Path.Combine(folder.Results, "result.vtu")).Numbers("cell_von_mises");

        Assert.Equal([0.088, 200.02], stresses.Select(stress => Math.Round(stress, stress < 1 ? 3 : 2)).Distinct().Order());
        Assert.Matches(@"von Mises +at most 200\.02", result.Output);
        Assert.Matches(@"estimated error +below 0\.001 %", result.Output);
    }

    [Theory]
    [InlineData("sound-hertz-roller", false)]
    [InlineData("unresolved-hertz", true)]
    public void A_history_is_judged_at_its_full_load_and_not_at_its_first_touch(string name, bool isDoubted)
    {
        // The first and the last step press a thousand times less than the second.
        var text = Trap(name).Replace("pressure: 10", "pressure: \"10 * 1000^(-abs(t - 2))\"") + "steps: {count: 3, end: 3}";

        var doubts = folder.Summary(text)["doubts"].AsArray().Select(doubt => $"{doubt["kind"]} {doubt["step"]}").ToList();

        Assert.Equal(isDoubted, doubts.Contains("coarse-mesh 2") && doubts.Contains("few-points 2"));
        Assert.Equal(isDoubted, doubts.Count > 0);
    }

    private static void AssertNear(double error, JsonNode estimate) => Assert.InRange((double)estimate / error, 1 / Factor, Factor);
}
