namespace Hemivar.Host.Tests.Solving;

public class ThreadCountTests
{
    [Theory]
    [InlineData("p1-3d", "1")]
    [InlineData("p2-2d", "4")]
    public void Results_are_the_same_to_the_last_bit_for_any_number_of_threads(string example, string refine)
    {
        using var scratch = new ScratchFolder();

        var results = Array.ConvertAll(["1", "3"], threads =>
        {
            Executable.Run("solve", Repository.PathOf("examples", example + ".yaml"), "--refine", refine, "--threads", threads, "--out", scratch.PathOf(threads), "--no-report").Succeeds();
            return File.ReadAllBytes(scratch.PathOf(threads, "result.vtu")).Concat(File.ReadAllBytes(scratch.PathOf(threads, "contact.vtu"))).ToArray();
        });

        Assert.Equal(results[0], results[1]);
    }

    // The mesh has enough cells, and the floor enough points, for their loops to be shared.
    [Fact]
    public void So_is_a_history_of_plasticity_relaxation_heat_and_wear()
    {
        using var folder = new Cases.CaseFolder();
        folder.Scratch.Write("case.yaml", """
            mesh: block.msh
            model: plane-strain
            refine: 4
            materials:
              - {group: soft, law: von-mises, young: 1000, poisson: 0.3, yield: 4, hardening: 0.3}
              - {group: hard, law: prony, young: 1000, poisson: 0.3, terms: [[0.5, 3]], thermal-strain: "1e-3 * t * x"}
            supports: [{group: top, ux: "0.004 * t", uy: -0.004}]
            contact:
              - group: bottom
                state: {worn: {rate: "0.01 * p * ds / dt"}}
                laws: [{law: signorini, gap: worn}, {law: coulomb, mu: 0.2}]
            steps: {count: 2, write-every: 2}
            """);
        var results = Array.ConvertAll(["1", "3"], threads =>
        {
            Executable.Run("solve", folder.CasePath, "--threads", threads, "--out", folder.Results, "--no-report").Succeeds();
            return Directory.GetFiles(folder.Results, "*.vtu").Order().SelectMany(File.ReadAllBytes).ToArray();
        });

        Assert.Equal(results[0], results[1]);
        Assert.True(new VtuFile(Path.Combine(folder.Results, "result.vtu")).Numbers("equivalent-plastic-strain").Max() > 1e-4);
    }
}
