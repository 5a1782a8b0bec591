using System.Text.Json.Nodes;

namespace Hemivar.Host.Tests.Cases;

public sealed class ForceAndUnitTests : IDisposable
{
    private const string Bar = "mesh: block.msh\nmodel: plane-stress\nmaterials: [{law: linear-elastic, young: 1000, poisson: 0}]\n";

    private readonly CaseFolder folder = new();

    [Theory]
    [InlineData("", 6.0 * 2 / 1000)]
    [InlineData("order: 2\n", 6.0 * 2 / 1000)]
    [InlineData("thickness: 4\n", 6.0 / 4 * 2 / 1000)]
    [InlineData("scale: 1e-3\nthickness: 500\n", 6.0 / 500 * 2 / 1000)]
    public void A_force_on_facets_stretches_a_bar_by_F_L_over_E_A(string keys, double stretch)
    {
        var summary = folder.Summary(Bar + keys + "supports: [{group: left}]\nloads: [{group: right, force: [6, 0]}]");

        Assert.Equal(stretch, (double)summary["max_displacement"], stretch * 1e-9);
        Assert.Equal(6, X(summary["load_force"]), 1e-10);
        Assert.Equal(-6, X(summary["supports"][0]["force"]), 1e-8);
    }

    [Fact]
    public void A_thickness_multiplies_the_forces_of_a_pressure_and_leaves_the_stress()
    {
        var summary = folder.Summary(Bar + """
            thickness: 5
            supports: [{group: left, ux: 0}]
            loads: [{group: top, pressure: 3}]
            contact: [{group: bottom, laws: [{law: signorini}]}]
            """);

        Assert.Equal(3 * 2 * 5, (double)summary["contact"][0]["force"][1], 1e-8);
        Assert.Equal(3, (double)summary["contact"][0]["max_pressure"], 1e-8);
    }

    [Fact]
    public void A_scale_comes_before_every_position_in_the_case()
    {
        var summary = folder.Summary(Bar + """
            scale: 10
            supports: [{group: left}]
            loads: [{where: "x > 20 - 1e-9", traction: [1, 0]}]
            probes: {middle: [10, 5]}
            """);

        Assert.Equal(10.0 / 1000, X(summary["probes"]["middle"]["displacement"]), 1e-12);
    }

    [Fact]
    public void A_force_on_a_point_counts_once_however_often_it_is_named()
    {
        var summary = folder.Summary(Bar + """
            supports: [{group: right}]
            loads: [{group: [corner, corner], force: ["0.5 * t", 0]}]
            steps: {count: 2, end: 2}
            """);

        Assert.Equal(-0.5, X(summary["steps"][0]["supports"][0]["force"]), 1e-9);
        Assert.Equal(-1, X(summary["supports"][0]["force"]), 1e-9);
    }

    [Fact]
    public void In_axisymmetry_a_force_is_spread_by_area_over_the_full_turn()
    {
        var summary = folder.Summary(
            Bar.Replace("plane-stress", "axisymmetric") + "supports: [{group: bottom, uy: 0}]\nloads: [{group: top, force: [0, 8]}]");

        Assert.Equal(8 / (Math.PI * 4) / 1000, (double)summary["max_displacement"], 1e-12);
    }

    [Fact]
    public void A_force_on_a_face_of_a_solid_is_a_uniform_traction()
    {
        var summary = folder.Summary("""
            mesh: cube.msh
            order: 2
            scale: 2
            materials: [{law: linear-elastic, young: 1000, poisson: 0}]
            supports: [{group: bottom}]
            loads: [{group: top, force: [0, 0, 8]}]
            """);

        Assert.Equal(8.0 / 4 * 2 / 1000, (double)summary["max_displacement"], 1e-12);
    }

    [Theory]
    [InlineData("plane-stress", "scale: 0", "'scale' cannot be 0")]
    [InlineData("plane-stress", "thickness: -1", "'thickness' cannot be -1")]
    [InlineData("axisymmetric", "thickness: 2", "has no 'thickness'")]
    [InlineData("axisymmetric", "loads: [{group: left, force: [0, 1]}]", "on the axis")]
    [InlineData("plane-stress", "loads: [{group: [corner, top], force: [0, 1]}]", "differ in dimension")]
    [InlineData("plane-stress", "loads: [{group: top, force: [0, 1], pressure: 1}]", "cannot have both")]
    [InlineData("plane-stress", "loads: [{group: top, force: [0, x]}]", "The variable x has no value here")]
    public void What_cannot_work_is_refused(string model, string keys, string cause)
    {
        var result = folder.Solve(Bar.Replace("plane-stress", model) + "supports: [{group: right}]\n" + keys);

        Assert.Equal(2, result.ExitCode);
        Assert.Contains(cause, result.Error, StringComparison.Ordinal);
    }

    public void Dispose() => folder.Dispose();

    private static double X(JsonNode vector) => (double)vector[0];
}
