namespace Hemivar.Host.Tests.Cases;

/// <summary>Each key and option has its stated effect, checked against values known in closed form.</summary>
public sealed class CaseMeaningTests : IDisposable
{
    private const string Clamped = CaseFolder.Start + "supports: [{group: left}]\n";
    private const string Squeezed = CaseFolder.Start + """
        parameters: {load: 2}
        supports: [{group: left, ux: 0}, {group: bottom, uy: 0}]
        loads: [{group: top, pressure: load}]
        probes: {tip: [2, 1]}

        """;

    private readonly CaseFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("plane-stress", 2 * 0.25 * 2e-3, -2e-3)]
    [InlineData("plane-strain", 2 * 0.25 * 1.25 * 2e-3, -(1 - 0.0625) * 2e-3)]
    [InlineData("axisymmetric", 2 * 0.25 * 2e-3, -2e-3)]
    public void The_model_decides_a_uniform_squeeze(string model, double x, double y) =>
        JsonAssert.Vector([x, y], folder.Summary(Squeezed.Replace("plane-strain", model))["probes"]["tip"]["displacement"], 1e-13);

    [Theory]
    [InlineData("{group: top, traction: [1, -x]}", 2, -2)]
    [InlineData("{group: top, where: x <= 1, pressure: 3}", 0, -3)]
    [InlineData("{group: [top, right, 4], pressure: 1}", -1, -2)]
    [InlineData("{where: x + y >= 2.5, pressure: 1}", -0.5, -0.5)]
    [InlineData("{group: right, pressure: 1, traction: [0, 5]}", -1, 5)]
    [InlineData("{group: middle, traction: [0, 5]}", 0, 5)]
    [InlineData("{body-force: [1, y]}", 2, 1)]
    [InlineData("{group: hard, where: y <= 0.5, body-force: [0, 1]}", 0, 0.5)]
    public void A_load_acts_where_it_is_put(string load, double x, double y) =>
        JsonAssert.Vector([-x, -y], folder.Summary($"{Clamped}loads: [{load}]")["supports"][0]["force"], 1e-9);

    [Fact]
    public void A_support_may_be_a_point_and_have_a_name()
    {
        var summary = folder.Summary(CaseFolder.Start + "supports: [{group: corner, ux: 0, name: pin}, {where: y < 1e-9, uy: 0}]\nloads: [{group: right, pressure: 3}]");
        Assert.Equal(["pin", "y < 1e-9"], summary["supports"].AsArray().Select(support => (string)support["group"]));
        JsonAssert.Vector([3, 0], summary["supports"][0]["force"], 1e-9);
    }

    [Theory]
    [InlineData("", 30)]
    [InlineData("order: 2", 90)]
    [InlineData("refine: 1", 90)]
    [InlineData("refine: 1\norder: 2", 306)]
    [InlineData("refine: 1", 306, "--refine", "2")]
    [InlineData("refine: 1", 30, "--refine", "0")]
    public void Order_and_refinement_set_the_unknowns(string keys, int unknowns, params string[] options) =>
        Assert.Equal(unknowns, (int)folder.Summary(Squeezed + keys, options)["dofs"]);

    [Fact]
    public void Options_replace_the_case_s_values()
    {
        var summary = folder.Summary(
            Squeezed.Replace("block.msh", "missing.msh") + "epsilon: 1",
            "--mesh", folder.Scratch.PathOf("block.msh"), "--set", "load=2*4", "--epsilon", "load * h^2", "--refine", "1");
        JsonAssert.Vector([0, 16], summary["supports"][1]["force"], 1e-9);
        Assert.Equal(8 * 0.125, (double)summary["epsilon"], 1e-14);
        Assert.Equal(8, (double)summary["parameters"]["load"]);
    }

    [Fact]
    public void A_setting_that_changes_nothing_gets_a_warning()
    {
        folder.Solve(Squeezed + "steps: 2").Exits(0, "case.yaml:8:8: No formula uses t");
        folder.Solve(Squeezed.Replace("pressure: load", "pressure: 1"), "--set", "load=5").Exits(0, "uses the parameter 'load'");
        Assert.Empty(folder.Solve(Squeezed + "steps: 2", "--set", "load=5 * t").Succeeds().Error);
    }

    [Fact]
    public void Errors_are_measured_against_the_exact_displacement()
    {
        var summary = folder.Summary(CaseFolder.Start + "supports: [{where: 1, ux: x, uy: 0}]\nexact: [x, 3]");
        Assert.Equal(0, (double)summary["error_v"], 1e-12);
        Assert.Equal(3 * Math.Sqrt(2), (double)summary["error_l2"], 1e-12);
    }

    [Theory]
    [InlineData("{shape: plane, point: [0, 0, 0.01], normal: [0, 0, 5]}", 1e-9)]
    [InlineData("{shape: formula, level-set: 3 * (z - 0.01)}", 1e-9)]
    [InlineData("{shape: sphere, center: [0.5, 0.5, 0.01 - 1e6], radius: 1e6}", 1e-3)]
    [InlineData("{shape: cylinder, center: [0.5, 7, 0.01 - 1e6], axis: [0, 2, 0], radius: 1e6}", 1e-3)]
    public void Each_shape_of_obstacle_presses_on_a_cube(string obstacle, double tolerance)
    {
        var summary = folder.Summary($$"""
            mesh: cube.msh
            materials: [{law: linear-elastic, young: 1000, poisson: 0}]
            supports: [{group: top}]
            contact: [{group: bottom, obstacle: {{obstacle}}, quadrature: gauss, laws: [{law: signorini}]}]
            epsilon: 0.001
            """);
        JsonAssert.Vector([0, 0, 5], summary["contact"][0]["force"], tolerance);
    }
}
