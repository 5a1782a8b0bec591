using System.Globalization;
using System.Text.Json.Nodes;
using Hemivar.Host.Tests.Cases;
using Hemivar.Host.Tests.Plots;
using Hemivar.Reports.Pages;
using Hemivar.Reports.Plots;
using Hemivar.Reports.Results;

namespace Hemivar.Host.Tests.Reports;

/// <summary>The tables and the plots of a solve. The block is 2 x 1, with young = 1000 and no lateral contraction, so every number is exact.</summary>
public sealed class StepResultTests : IDisposable
{
    private const string Block = "mesh: block.msh\nmodel: plane-stress\nmaterials: [{law: linear-elastic, young: 1000, poisson: 0}]\n";
    private const string Floor = "{group: bottom, obstacle: {shape: plane, point: [0, 0], normal: [0, 1]}, laws: [{law: signorini}]}";

    private readonly CaseFolder folder = new();

    /// <summary>The block on a floor, under a pressure that rises to 4.</summary>
    public static string Pressed(int steps) => Block + $$"""
        supports: [{group: left, ux: 0}]
        loads: [{group: top, pressure: 4 * t}]
        contact: [{{Floor}}]
        steps: {count: {{steps}}, write-every: 1000}
        """;

    public void Dispose() => folder.Dispose();

    // The force is 3 x 2 x 4 t in each, and the displacement 0.004 t.
    [Theory]
    [InlineData("loads: [{group: top, pressure: 4 * t}]", "", "pressure.top", "inward", 1)]
    [InlineData("loads: [{group: top, traction: [0, -4 * t]}]", "", "load.top", "y", -1)]
    [InlineData("loads: [{group: top, force: [0, -24 * t]}]", "", "load.top", "y", -1)]
    [InlineData("", ", {group: top, uy: -0.004 * t}", "support.top", "y", -1)]
    public void Whatever_drives_the_body_has_its_curve_of_force_against_displacement(
        string loads, string supports, string source, string direction, int sign)
    {
        folder.Report(Block + $"thickness: 3\nsupports: [{{group: left, ux: 0}}{supports}]\n{loads}\ncontact: [{Floor}]\nsteps: {{count: 2}}");

        AssertCurve(source, direction, sign);
    }

    [Theory]
    [InlineData("point: [0, 1], uy: -0.004 * t")]
    [InlineData("point: [0, 1], fy: -24 * t")]
    [InlineData("point: [0, 1 - 0.004 * t]")]
    public void So_has_an_obstacle_however_it_is_moved(string motion)
    {
        folder.Report(Block + $$"""
            thickness: 3
            supports: [{group: left, ux: 0}, {group: bottom, uy: 0}]
            contact: [{group: top, obstacle: {shape: plane, normal: [0, -1], {{motion}}}, laws: [{law: signorini}]}]
            steps: {count: 2}
            """);

        AssertCurve("obstacle.top", "y", -1);
    }

    [Fact]
    public void A_state_is_a_column_of_both_tables_and_has_its_plots()
    {
        folder.Report(Pressed(steps: 2).Replace("laws:", "state: {dose: {rate: p}}, laws:"));

        // Backward Euler with p = 2 and then 4, for half a unit of time each.
        Assert.All(Rows("contact.csv"), row => Assert.Equal(3, Number(row["state.dose"]), 1e-8));
        Assert.Equal(1, Number(Rows("steps.csv")[0]["contact.bottom.state.dose.max"]), 1e-8);
        Assert.All(["state-dose-bottom", "steps-contact-bottom-state-dose"], name => Assert.Contains("dose on bottom", Read($"figures/{name}.tex")));
    }

    [Fact]
    public void The_rows_of_the_contact_points_add_up_to_the_force_of_the_summary()
    {
        folder.Report(ReportCases.Block("{law: signorini}, {law: coulomb, mu: 0.3}", "thickness: 3").Replace("refine: 3", "refine: 1"));
        var (rows, contact) = (Rows("contact.csv"), JsonNode.Parse(Read("summary.json"))["contact"][0]);

        double[] force = [.. "xy".Select(axis => rows.Sum(row =>
            Number(row["weight"]) * (Number(row[$"friction_traction_{axis}"]) - Number(row["pressure"]) * Number(row[$"normal_{axis}"]))))];

        JsonAssert.Vector(force, contact["force"], 1e-12);
        Assert.All(contact["points"].AsObject(), count => Assert.Equal((int)count.Value, rows.Count(row => row["status"] == count.Key)));
    }

    [Fact]
    public void The_report_of_a_long_run_is_no_larger_than_that_of_a_short_one()
    {
        var shorter = new FileInfo(folder.Report(Pressed(steps: 61))).Length;

        var longer = new FileInfo(folder.Report(Pressed(steps: 400))).Length;

        Assert.InRange(longer, 0, 1.2 * shorter);
        Assert.Equal(400, Rows("steps.csv").Count);
    }

    [Fact]
    public void A_jump_breaks_the_curve_and_is_marked()
    {
        var table = new StepTable();
        table.Write(Stream.Null, Enumerable.Range(1, 4).Select(step => $$"""
            {"step": {{step}}, "time": {{step}}, "dt": 1, "max_displacement": {{step}}, "doubts": [{{(step == 3 ? "\"jump\"" : "")}}],
             "strokes": [{"source": "support", "group": "top", "displacement": [{{step}}], "force": [{{(step < 3 ? step : 0)}}]}]}
            """));

        var plot = (Plot)Assert.Single(new StepPlots(table, []).ForceAgainstDisplacement()).Chart;

        Assert.Equal([new(2, 2), new(3, 0), PlotPoint.Gap], plot.Series.Single(series => series.Name == "jump").Points);
        Assert.Equal(2, new Drawing(plot.ToSvg()).Lines(PlotStyle.Blue).Count);
    }

    [Fact]
    public void A_later_solve_removes_its_figures_and_tables_but_none_that_was_edited_copied_or_not_ours()
    {
        folder.Report(Pressed(steps: 2));
        var figures = Path.Combine(folder.Results, "figures");
        File.Copy(Path.Combine(figures, "residual.svg"), Path.Combine(figures, "copy.svg"));
        File.WriteAllText(Path.Combine(figures, "residual.tex"), Read("figures/residual.tex").Replace("relative residual", "defect"));
        File.WriteAllText(Path.Combine(figures, "photo.png"), "mine");
        File.WriteAllText(Path.Combine(folder.Results, "contact.csv"), "my measurements");

        folder.Report(Block + "supports: [{group: left}]");

        Assert.Equal(
            ["copy.svg", "photo.png", "residual.svg", "residual.tex", "residual.tex.1.bak"],
            Directory.GetFiles(figures).Select(Path.GetFileName).Order());
        Assert.Equal(["contact.csv.1.bak"], Directory.GetFiles(folder.Results, "*.csv*").Select(Path.GetFileName));
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private void AssertCurve(string source, string direction, int sign)
    {
        var rows = Rows("steps.csv");
        Assert.Equal([0.5, 1], rows.Select(row => Number(row["time"])));
        Assert.All(rows, row =>
        {
            Assert.Equal(sign * 24 * Number(row["time"]), Number(row[$"{source}.force_{direction}"]), 1e-8);
            Assert.Equal(sign * 0.004 * Number(row["time"]), Number(row[$"{source}.displacement_{direction}"]), 1e-11);
        });
        var curve = Assert.Single(Directory.GetFiles(Path.Combine(folder.Results, "figures"), "force-displacement-*.tex"));
        Assert.Contains($"(0,0) ({sign * 0.004},{sign * 24})", File.ReadAllText(curve));
    }

    private string Read(string name) => File.ReadAllText(Path.Combine(folder.Results, name));

    private List<Dictionary<string, string>> Rows(string name)
    {
        var lines = Read(name).TrimEnd().Split('\n').Select(line => line.Split(',')).ToList();
        return lines[1..].ConvertAll(cells => lines[0].Zip(cells).ToDictionary());
    }
}
