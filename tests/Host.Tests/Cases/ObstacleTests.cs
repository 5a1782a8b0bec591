using System.Text.Json.Nodes;

namespace Hemivar.Host.Tests.Cases;

public sealed class ObstacleTests : IDisposable
{
    private const string Held = CaseFolder.Start + "supports: [{group: bottom}]\n";
    private const string Platen = "shape: plane, point: [0, 1], normal: [0, -1]";

    private const string Punch = Held + """
        refine: 2
        parameters: {load: 8}
        contact:
          - group: top
            obstacle: {shape: sphere, center: [0.9, 21], radius: 20, ux: 0.002 * t, fy: -load * t}
            sliding: large
            laws: [{law: signorini}, {law: coulomb, mu: 0.4}]

        """;

    private readonly CaseFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData($"obstacle: {{{Platen}, uy: -0.1, fy: -1}}", "both 'uy' and 'fy'")]
    [InlineData($"obstacle: {{{Platen}, uz: 1}}", "has no 'uz'")]
    [InlineData($"obstacle: {{{Platen}, fz: 1}}", "has no 'fz'")]
    [InlineData($"obstacle: {{{Platen}, fy: -x}}", "cannot depend on position")]
    [InlineData($"obstacle: {{{Platen}, fx: 1}}", "nothing holds the obstacle of 'top' in x")]
    [InlineData($"obstacle: {{{Platen}, ux: 1 / (x - 1)}}", "gives infinity")]
    [InlineData($"obstacle: {{{Platen}}}, sliding: finite", "small, large")]
    [InlineData($"obstacle: {{{Platen}}}, sliding: large, distance: 0", "cannot go with a given 'distance'")]
    [InlineData("sliding: large", "needs a rigid obstacle")]
    public void A_mistake_is_refused_at_its_line_by_solve_and_by_check(string keys, string cause)
    {
        folder.Solve(Held + $"contact: [{{group: top, {keys}, laws: [{{law: signorini}}]}}]").Exits(2, "case.yaml:5:", cause);
        InProcess.Run("check", folder.CasePath).Exits(2, cause);
    }

    [Fact]
    public void A_radial_force_on_a_body_of_revolution_is_refused() => folder
        .Solve(Held.Replace("plane-strain", "axisymmetric")
            + $"contact: [{{group: top, obstacle: {{{Platen}, fx: 1}}, laws: [{{law: tied}}]}}]")
        .Exits(2, "radial forces cancel");

    [Fact]
    public void A_punch_under_a_force_works_with_check_starts_study_and_sweep()
    {
        var summary = folder.Summary(Punch, "--starts", "4");
        Assert.Equal(-8, (double)summary["contact"][0]["force"][1], 1e-7);
        Assert.Equal(0.002, (double)summary["contact"][0]["obstacle_displacement"][0], 1e-15);
        Assert.Single(summary["starts"]["solutions"].AsArray());

        Assert.Contains("A force drives the obstacle of 'top'", InProcess.Run("check", folder.CasePath).Succeeds().Output);
        InProcess.Run("study", folder.CasePath, "--refine", "0", "--levels", "2", "--out", folder.Scratch.PathOf("study"))
            .Succeeds();
        InProcess.Run("sweep", folder.CasePath, "--set", "load=4,8", "--out", folder.Scratch.PathOf("sweep")).Succeeds();
    }

    [Fact]
    public void A_run_that_failed_at_too_great_a_force_keeps_the_obstacle_of_its_earlier_steps()
    {
        var result = folder.Solve(
            Held + $"steps: 4\ncontact: [{{group: top, obstacle: {{{Platen}, fx: 1.1 * t, fy: -2}}, "
                + $"laws: [{{law: signorini}}, {{law: coulomb, mu: 0.5}}]}}]",
            "--json").Exits(3, "more than the contact laws can hold");

        Assert.Equal(
            [0.275, 0.55, 0.825],
            result.Json["steps"].AsArray().Select(step => Math.Round((double)step["contact"][0]["force"][0], 7)));
    }

    [Theory]
    [InlineData("{law: signorini}", -0.001, "5 points pressed", "adhesion")]
    [InlineData("{law: normal-formula, pressure: 100 * r}", 0.001, "5 points bonded", "slip")]
    [InlineData("{law: normal-formula, pressure: 100 * r}", 0.001, "adhesion at most 0.09", "pressure at most")]
    [InlineData("{law: fremond, normal-stiffness: 100, shear-stiffness: 100, energy: 1, viscosity: 1}", 0.001, "5 points bonded", "slip")]
    [InlineData("{law: signorini}, {law: fremond, normal-stiffness: 1, shear-stiffness: 9, energy: 1, viscosity: 1}", -0.001, "bonded", "slip")]
    [InlineData("{law: tied}", 0.001, "5 points joined", "stick")]
    [InlineData("{law: signorini}, {law: coulomb, mu: 0.001}", -0.001, " slip", "pressed")]
    public void The_terminal_says_what_the_points_do(string laws, double lift, string said, string unsaid)
    {
        var output = folder.Solve(Held + $"steps: 1\ncontact: [{{group: top, obstacle: {{{Platen}, uy: {lift}}}, laws: [{laws}]}}]")
            .Succeeds().Output;

        Assert.Contains(said, output);
        Assert.Contains($"obstacle moved by (0, {lift})", output);
        Assert.DoesNotContain(unsaid, output);
    }

    // A ball of radius 20 dents the block by 0.005, over a half-width of 0.3. Each case is run in two systems of units.
    [Theory]
    [InlineData("shape: sphere, center: [L, 21 * L], radius: 20 * L, uy: -0.005 * L, ux: 0.03 * L * t", "", null)]
    [InlineData("shape: sphere, center: [L, 21 * L], radius: 20 * L, uy: -0.005 * L, ux: 0.4 * L * t", "", "large-sliding")]
    [InlineData("shape: sphere, center: [L, 21 * L], radius: 20 * L, uy: -0.005 * L, ux: 0.4 * L * t", "sliding: large, ", null)]
    [InlineData("shape: sphere, center: [L, (21 - 0.005 * t) * L], radius: 20 * L", "", null)]
    [InlineData("shape: sphere, center: [(1 + 0.01 * t) * L, 20.995 * L], radius: 20 * L", "", "not-dragged")]
    [InlineData("shape: formula, level-set: (1 - 0.005 * t + (x / L - 1)^2 / 40) * L - y", "", null)]
    [InlineData("shape: formula, level-set: (0.995 + (x / L - 1 - 0.01 * t)^2 / 40) * L - y", "", "not-dragged")]
    [InlineData("shape: formula, level-set: (0.998 + 0.5 * abs(x / L - 1.02)) * L - y", "", "between-points")]
    [InlineData("shape: formula, level-set: (0.998 + 0.5 * abs(x / L - 1)) * L - y", "", null)]
    [InlineData("shape: formula, level-set: \"max(0.998 * L - y, abs(x - L) - 0.41 * L)\"", "", null)]
    [InlineData("shape: formula, level-set: \"max(0.998 * L - y, abs(x - L) - 0.5 * L)\"", "", null)]
    [InlineData("shape: formula, level-set: (1.001 - 0.003 * exp(-((x / L - 1.03) / 0.005)^2)) * L - y", "", "between-points")]
    [InlineData("shape: formula, level-set: (0.999 + 0.002 * cos(32 * pi * x / L)) * L - y", "", "between-points")]
    [InlineData("shape: plane, point: [0.001 * L * t, (1 - 0.005 * t) * L], normal: [0, -1]", "", "not-dragged")]
    [InlineData("shape: plane, point: [\"0.01 * L * min(3 * t, 1)\", 0.995 * L], normal: [0, -1]", "", "not-dragged")]
    [InlineData("shape: plane, point: [0, (1 - 0.005 * t) * L], normal: [0, -1]", "", null)]
    [InlineData("shape: sphere, center: [1.03 * L, 1.008 * L], radius: 0.01 * L", "", "between-points")]
    public void The_doubts_about_an_obstacle_do_not_depend_on_the_units(string obstacle, string keys, string? doubt)
    {
        foreach (var (length, young) in new[] { ("1", "1000"), ("1e-6", "2e11") })
        {
            var summary = folder.Summary(Held.Replace("young: 1000", $"young: {young}") + $"""
                refine: 3
                scale: {length}
                parameters:
                  L: {length}
                steps: 3

                """ + $"contact: [{{group: top, obstacle: {{{obstacle}}}, {keys}"
                + "laws: [{law: signorini}, {law: coulomb, mu: 0.3}]}]");
            Assert.Equal(doubt is null ? [] : [doubt], GeometricDoubts(summary));
        }
    }

    private static string[] GeometricDoubts(JsonNode summary) =>
    [
        .. summary["doubts"].AsArray().Select(doubt => (string)doubt["kind"])
            .Where(kind => kind is "large-sliding" or "between-points" or "faceted" or "not-dragged"),
    ];
}
