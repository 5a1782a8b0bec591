using Hemivar.Host.Tests.Cases;

namespace Hemivar.Host.Tests.Solving;

/// <summary>How each command shows a doubt. The case is a bar whose strain is the parameter.</summary>
public sealed class DoubtCommandTests : IDisposable
{
    private const string Bar = CaseFolder.Start + """
        parameters: {strain: 0.3}
        supports: [{group: left, ux: 0}, {group: bottom, uy: 0}, {group: right, ux: 2 * strain}]
        """;

    private readonly CaseFolder folder = new();

    public DoubtCommandTests() => File.WriteAllText(folder.CasePath, Bar);

    [Fact]
    public void An_answer_that_rounding_would_swallow_is_no_solution_and_no_fault_of_the_input()
    {
        var result = folder.Solve("""
            mesh: block.msh
            model: plane-strain
            materials:
              - {group: soft, law: linear-elastic, young: 1, poisson: 0.3}
              - {group: hard, law: linear-elastic, young: 1e20, poisson: 0.3}
            supports: [{group: left}]
            loads: [{group: right, traction: [0, 0.001]}]
            """).Exits(3);

        Assert.Contains("rounding leaves no digit", result.Error);
    }

    [Fact]
    public void A_material_that_resists_no_shear_is_a_fault_of_the_input()
    {
        folder.Scratch.Write("Fluid.cs", """
            using Hemivar.Contracts;
            [Law("fluid", Role.Material, "σ = tr ε I")]
            public sealed class Fluid : Material
            {
                public override bool IsLinear => true;
                public override SymmetricTensor Stress(SymmetricTensor strain) => strain.Trace * SymmetricTensor.Identity;
            }
            """);
        const string sheared = """
            mesh: block.msh
            model: plane-strain
            materials: [{law: fluid}]
            supports: [{group: bottom}]
            loads: [{group: top, traction: [0.001, 0]}]
            """;

        var result = folder.Solve(sheared, "--plugins", Path.GetDirectoryName(folder.CasePath)).Exits(2);

        Assert.Contains("can move without resistance, since the material 'fluid'", result.Error);
    }

    [Fact]
    public void A_doubt_stands_first_and_strict_exits_5_after_writing_the_results()
    {
        var result = folder.Solve(Bar, "--strict").Exits(5);

        Assert.StartsWith("1 doubt", result.Output);
        Assert.Contains("large-strain", result.Output);
        Assert.Contains("result.vtu", folder.ResultFiles);
        folder.Solve(Bar).Succeeds();
        Assert.Empty(folder.Summary(Bar, "--strict", "--set", "strain=0.01")["doubts"].AsArray());
    }

    [Fact]
    public void A_sweep_has_a_column_of_doubts()
    {
        Run("sweep", "--set", "strain=0.01,0.3", "--strict").Exits(5);
        Assert.Equal(["", "large-strain"], Column("sweep.csv"));
    }

    [Fact]
    public void A_study_has_a_column_of_doubts_and_raises_those_of_its_best_run()
    {
        var study = Run("study", "--levels", "2", "--reference-levels", "1", "--epsilon", "0", "--strict", "--json").Exits(5).Json;

        Assert.Equal("large-strain", (string)Assert.Single(study["doubts"].AsArray())["kind"]);
        Assert.Equal(["large-strain", "large-strain"], Column("study.csv"));
    }

    public void Dispose() => folder.Dispose();

    private CommandResult Run(string command, params string[] options) =>
        InProcess.Run([command, folder.CasePath, "--out", folder.Results, "--no-report", .. options]);

    private IEnumerable<string> Column(string file)
    {
        var rows = File.ReadLines(Path.Combine(folder.Results, file)).Select(line => line.Split(',')).ToList();
        var fromEnd = rows[0].Length - Array.IndexOf(rows[0], "doubts");
        return rows.Skip(1).Select(row => row[^fromEnd]);
    }
}
