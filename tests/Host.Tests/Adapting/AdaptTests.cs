using System.Text.Json.Nodes;
using Hemivar.Host.Tests.Cases;
using static Hemivar.Host.Tests.Adapting.EstimateTests;

namespace Hemivar.Host.Tests.Adapting;

public sealed class AdaptTests : IDisposable
{
    private const double Modulus = 210000 / (1 - 0.3 * 0.3);
    private const string Steel = "materials: [{law: linear-elastic, young: 210000, poisson: 0.3}]";

    // In metres from a mesh in millimetres, with a cut, a material with memory, steps and a penalty that is far too soft.
    private const string Involved = """
        mesh: block.msh
        model: plane-stress
        scale: 1e-3
        thickness: 2
        order: 2
        materials: [{law: kelvin-voigt, young: 1000, poisson: 0.3, viscosity-lambda: 50, viscosity-mu: 50, thermal-strain: 1e-4}]
        supports: [{group: left}, {group: right}]
        loads: [{group: top, force: [0, -0.01 * t]}]
        contact: [{group: middle, cut: true, laws: [{law: signorini}]}]
        steps: 2

        """;

    private readonly CaseFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(1, "0.025", 0.9)]
    [InlineData(2, "0.002", 1.7)]
    public void P2_converges_at_the_optimal_order_where_uniform_refinement_does_not(int order, string tolerance, double least)
    {
        var path = folder.Scratch.Write("case.yaml", CaseText("examples", "p2-2d.yaml") + $"order: {order}");
        var adapt = InProcess.Run(
            "study", path, "--adapt", tolerance, "--levels", "3", "--reference-levels", $"{3 - order}", "--epsilon", "0",
            "--out", folder.Results, "--json").Succeeds().Json["adapt"];

        Assert.True((bool)adapt["reached"]);
        Assert.True((double)adapt["order"] >= least && (double)adapt["uniform_order"] < least, adapt.ToJsonString());
        Assert.All(adapt["rounds"].AsArray(), round => Assert.InRange((double)round["estimate"] / (double)round["error"], 1 / 1.5, 1.5));
        Assert.Contains("optimal order", File.ReadAllText(Path.Combine(folder.Results, "report.html")));
    }

    [Fact]
    public void Hertzs_peak_is_found_from_a_mesh_on_which_one_node_carries_the_load() =>
        AssertPeak(Math.Sqrt(200 * Modulus / (Math.PI * 10)), 0.02, folder.Summary(Trap("unresolved-hertz"), "--adapt", "0.02"));

    [Fact]
    public void So_is_that_of_two_meshed_rollers() => AssertPeak(Math.Sqrt(200 * Modulus / 2 / (Math.PI * 6)), 0.02, folder.Summary($$"""
        mesh: {{MeshPath("rollers")}}
        model: plane-strain
        order: 2
        adapt: 0.02
        {{Steel}}
        supports: [{group: symmetry, ux: 0}, {group: base, uy: 0}]
        loads: [{group: top, pressure: 10}]
        contact: [{group: upper, against: lower, laws: [{law: signorini}]}]
        """));

    [Fact]
    public void And_that_of_a_ball()
    {
        var force = 2 * Math.PI * 100;
        var radius = Math.Cbrt(3 * force * 10 / (4 * Modulus));

        AssertPeak(1.5 * force / (Math.PI * radius * radius), 0.05, folder.Summary($$"""
            mesh: {{MeshPath("ball")}}
            order: 2
            adapt: {tolerance: 0.08}
            {{Steel}}
            supports: [{where: x < 1e-9, ux: 0}, {where: y < 1e-9, uy: 0}]
            loads: [{where: z > 10 - 1e-9, pressure: 2}]
            contact: [{group: skin, obstacle: {shape: plane, point: [0, 0, 0], normal: [0, 0, 1]}, laws: [{law: signorini}]}]
            """));
    }

    [Fact]
    public void The_written_mesh_gives_the_same_answer_and_outlives_a_solve_into_its_folder()
    {
        var adapted = folder.Summary(Involved, "--adapt", "0.05", "--epsilon", "1e-5");
        var mesh = Path.Combine(folder.Results, "adapted.msh");
        var again = folder.Summary(Involved, "--mesh", mesh, "--epsilon", $"{(double)adapted["epsilon"]:R}");

        Assert.True((bool)adapted["adapt"]["reached"]);
        Assert.InRange((double)adapted["epsilon"], 0, 1e-6);
        Assert.InRange((double)adapted["estimate"]["relative"], 0.01, 0.05);
        Assert.Equal((int)adapted["dofs"], (int)again["dofs"]);
        Assert.Equal(1, (double)again["norm_v"] / (double)adapted["norm_v"], 1e-8);
        Assert.True(File.Exists(mesh));
        folder.Solve(Involved).Succeeds();
        Assert.DoesNotContain(folder.ResultFiles, name => name.StartsWith("adapted", StringComparison.Ordinal));
    }

    [Fact]
    public void Max_unknowns_stops_it_with_a_doubt()
    {
        var text = CaseText("examples", "p2-2d.yaml") + "adapt: {tolerance: 0.01, max-unknowns: 2e3}";
        var summary = folder.Solve(text, "--strict", "--json").Exits(5, "max-unknowns").Json;

        Assert.False((bool)summary["adapt"]["reached"]);
        Assert.InRange((int)summary["dofs"], 1500, 2000);
    }

    [Fact]
    public void A_point_support_that_carries_load_stops_it_with_the_place()
    {
        var text = CaseFolder.Start + "supports: [{group: corner}, {group: right, ux: 0}]\nloads: [{group: top, pressure: 1}]";

        folder.Solve(text, "--adapt", "0.1").Exits(0, "concentrated on a point", "E-0");
    }

    [Theory]
    [InlineData("adapt: 2", "case.yaml:5", "such as 0.02")]
    [InlineData("adapt: {max-unknowns: 1000}", "case.yaml:5", "tolerance")]
    [InlineData("adapt: {tolerance: 0.1, max-unknown: 5}", "case.yaml:5", "max-unknowns")]
    [InlineData("adapt: 0.1\nloads: [{group: corner, force: [1, 0]}]", "case.yaml:6", "infinite energy")]
    public void What_cannot_be_adapted_is_refused(string lines, string place, string phrase) =>
        folder.Solve(CaseFolder.Start + "supports: [{group: right}]\n" + lines).Exits(2, place, phrase);

    [Fact]
    public void Other_cells_than_simplices_are_refused_with_the_way_to_mesh() =>
        folder.Solve($"mesh: cube.msh\n{Steel}\nsupports: [{{group: bottom}}]", "--adapt", "0.1").Exits(2, "--adapt", "hex8", "Recombine");

    private static string MeshPath(string name) => Repository.PathOf("tests", "Host.Tests", "Adapting", name + ".msh");

    private static void AssertPeak(double expected, double tolerance, JsonNode summary)
    {
        Assert.True((bool)summary["adapt"]["reached"]);
        Assert.Empty(summary["doubts"].AsArray());
        Assert.Equal(1, (double)summary["contact"][0]["max_pressure"] / expected, tolerance);
    }
}
