using System.Text.Json.Nodes;

namespace Hemivar.Host.Tests.Studies;

public sealed class StepStudyTests
{
    // A dashpot of τ = 0.5 times the spring, under a held pull of 2: the strain is 0.002 (1 - exp(-2t)) on every mesh.
    private const string Creep = """
        mesh: block.msh
        model: plane-strain
        materials: [{law: kelvin-voigt, young: 1000, poisson: 0, viscosity-lambda: 0, viscosity-mu: 250}]
        supports: [{group: left}]
        loads: [{where: x > 1.999, traction: [2, 0]}]
        steps: {count: 30, end: 6}

        """;

    private static readonly string[] Small = ["--levels", "2", "--reference-levels", "1", "--epsilon", "0"];

    [Theory]
    [InlineData("")]
    [InlineData("exact: [\"0.002 * (1 - exp(-2 * t)) * x\", 0]")]
    public void The_error_due_to_k_is_that_of_backward_Euler_at_its_greatest(string exact)
    {
        using var folder = new StudyFolder(Creep + exact);
        var study = folder.Summary(Small);
        double[] times = [.. study["steps"]["times"].AsArray().GetValues<double>()];

        Assert.Equal((20, 6), (times.Length, times[^1]));
        Assert.InRange((double)study["orders"]["k"]["v"], 0.92, 1);
        Assert.Equal([30, 60, 120, 240, 30, 60, 120, 240], Runs(study).Select(run => (int)run["steps"]));
        Assert.All(Runs(study), run =>
        {
            var k = (double)run["k"];
            var expected = 0.002 * Math.Sqrt(2) * times.Max(t => Math.Pow(1 + 2 * k, -t / k) - Math.Exp(-2 * t));
            Assert.Equal(expected, (double)run["k_part_v"], 0.03 * expected);
            Assert.Equal(expected, (double)run["error_v"], (exact == "" ? 0.03 : 1e-8) * expected);
            Assert.InRange((double)run["h_part_v"], 0, 0.03 * expected);
        });
    }

    [Fact]
    public void With_contact_the_parts_bound_the_error_and_the_results_without_k_stay_the_same()
    {
        using var folder = new StudyFolder(
            StudyFolder.Case.Replace("linear-elastic", "kelvin-voigt, viscosity-lambda: 100, viscosity-mu: 300")
            + "steps: {times: [0.25, 0.5, 1]}");
        var plain = folder.Summary([.. Small, "--step-levels", "1"]);
        var result = folder.Study([.. Small, "--step-levels", "3"]).Succeeds();
        var study = JsonNode.Parse(folder.Read("study.json"));

        Assert.Null(plain["steps"]);
        Assert.Equal(plain["runs"].ToJsonString(), study["runs"].ToJsonString());
        Assert.Equal([0.5, 0.25, 0.125], Runs(study).Take(3).Select(run => (double)run["k"]));
        Assert.All(Runs(study), run =>
        {
            var (ofH, ofK) = ((double)run["h_part_v"], (double)run["k_part_v"]);
            Assert.InRange((double)run["error_v"], Math.Abs(ofH - ofK), ofH + ofK);
            Assert.InRange(ofK / ofH, 0.01, 1);
        });
        Assert.Contains("order in k", result.Output);
        Assert.Contains(@"order in $k$", folder.Read("study.tex"));
        Assert.Contains("The part of the error due to k", folder.Read("report.html"));
        Assert.Contains("time step k", folder.Read("part-k.svg"));
        Assert.StartsWith("level,h,k,steps,error_v,", folder.Read("study-steps.csv"));
        Assert.Equal(1 + 6, folder.Read("study-steps.csv").TrimEnd().Split('\n').Length);
        Assert.Equal((int)study["solves"], (int)folder.Summary([.. Small, "--step-levels", "3"])["reused"]);
    }

    [Fact]
    public void Steps_that_change_nothing_have_no_order_and_a_case_without_steps_has_none_to_refine()
    {
        using var folder = new StudyFolder(StudyFolder.Case.Replace(", {law: tresca, bound: 0.3}", "") + "steps: 2");
        var study = folder.Summary(Small);
        Assert.Null(study["orders"]["k"]);
        Assert.Contains("does not depend on k", (string)study["steps"]["description"]);
        Assert.DoesNotContain("settle", study["warnings"].ToJsonString());

        folder.Scratch.Write("case.yaml", StudyFolder.Case);
        folder.Study("--step-levels", "3").Exits(2, "no steps to refine");
    }

    // The pull grows with every step that is taken, however short.
    [Fact]
    public void A_solution_that_does_not_settle_is_told_and_a_failed_solve_leaves_a_gap()
    {
        using var folder = new StudyFolder(Creep.Replace("[2, 0]", "[\"0.1 / dt\", 0]").Replace("count: 30", "count: 2"));
        folder.Study([.. Small, "--no-report"]).Exits(0, "does not settle");

        folder.Scratch.Write("case.yaml", Creep.Replace("[2, 0]", "[\"sqrt(dt - 0.5)\", 0]").Replace("count: 30", "count: 2"));
        var study = folder.Study([.. Small, "--json"]).Exits(2, "level 1, k = 0.375").Json;
        Assert.Equal([true, true, true, false], Runs(study).Take(4).Select(run => (bool)run["converged"]));
        Assert.All(Runs(study), run => Assert.Null(run["k_part_v"]));
    }

    private static JsonArray Runs(JsonNode study) => study["steps"]["runs"].AsArray();
}
