using System.Text.Json.Nodes;
using Hemivar.Meshes;

namespace Hemivar.Host.Tests.Studies;

/// <summary>The convergence theorem, on the bundled examples. The modulus is 1000, so ε = 0.001 h is the path ε = h in the body's own units.</summary>
public sealed class TheoremTests : IDisposable
{
    private static readonly string[] Constants = ["1e-2", "1e-3", "1e-4", "1e-5", "1e-6", "1e-7", "1e-8", "0"];
    private static readonly string[] Paths = ["0.001*h", "0.001*h^2", "0.001*sqrt(h)"];

    private readonly ScratchFolder folder = new();

    [Theory]
    [InlineData("p1-2d")]
    [InlineData("p2-2d")]
    [InlineData("p1-3d")]
    public void The_error_falls_when_h_and_epsilon_both_shrink_and_stalls_when_one_does(string name)
    {
        var study = Study(name, name == "p1-3d" ? ["--levels", "3", "--mesh", CoarsePiston()] : ["--levels", "4"], [.. Constants, .. Paths]);
        var finest = (int)study["runs"].AsArray()[^1]["level"];
        Assert.Equal("unique", (string)study["uniqueness"]["verdict"]);

        foreach (var path in Paths)
        {
            AssertFalls([.. Enumerable.Range(0, finest + 1).Select(level => Value(level, path))], 0.95, Math.Pow(0.8, finest));
        }

        // The zigzag shrinks ε and h in turn.
        AssertFalls([.. Enumerable.Range(0, 2 * finest + 1).Select(step => Value(step / 2, Constants[(step + 1) / 2]))], 1.02, 0.35);

        // With h alone the error settles on the part due to ε, which does not fall; with ε alone, on the part due to h.
        var floor = Value(finest, "1e-2", "epsilon_part_v");
        Assert.All(Enumerable.Range(0, finest), level => Assert.True(Value(level, "1e-2", "epsilon_part_v") <= floor));
        Assert.InRange(Value(finest, "1e-2") / floor, 0.9, 1.1);
        Assert.True(Value(finest, "1e-2") > 2 * Value(finest, "0"));
        Assert.All(Constants[3..], epsilon => Assert.InRange(Value(0, epsilon) / Value(0, epsilon, "h_part_v"), 0.98, 1.02));
        Assert.True(Value(0, "1e-8") > 2 * Value(finest, "0"));

        Assert.All(study["orders"]["levels"].AsArray(), level =>
            Assert.All(["v", "l2", "violation"], measure => Assert.InRange((double)level[measure], 0.97, 1.01)));
        Assert.All(study["runs"].AsArray(), run => Assert.InRange(
            (double)run["error_v"] - (double)run["h_part_v"], -(double)run["epsilon_part_v"] - 1e-15, (double)run["epsilon_part_v"] + 1e-15));

        double Value(int level, string path, string key = "error_v") =>
            (double)study["runs"].AsArray().Single(run => (int)run["level"] == level && (string)run["path"] == path)[key];
    }

    [Fact]
    public void The_order_in_h_is_one_on_an_exact_solution_with_a_free_boundary()
    {
        var study = Study("free-boundary", ["--levels", "4"], ["0", "1e-4*h^2"]);
        InProcess.Run("solve", Repository.PathOf("examples", "free-boundary.yaml"), "--refine", "3", "--out", folder.PathOf("solve"), "--no-report").Succeeds();

        Assert.Equal("exact", (string)study["reference"]["kind"]);
        Assert.All(study["orders"]["paths"].AsArray(), path => Assert.InRange((double)path["v"], 0.97, 1.03));
        Assert.InRange((double)study["orders"]["h"]["l2"], 1.85, 2.1);

        // The solver finds the edge of contact by itself, to within a cell.
        var contact = new VtuFile(folder.PathOf("solve", "contact.vtu"));
        var closed = contact.Vectors("Points").Zip(contact.Numbers("pressure")).Where(point => point.Second > 0).Select(point => point.First.X);
        Assert.Equal(1 / Math.Sqrt(5), closed.Where(x => x > 0).Min(), 0.025);
    }

    [Fact]
    public void A_penalty_with_exponent_two_has_order_one_half()
    {
        using var study = new StudyFolder(StudyFolder.Case.Replace("gap: 0.01", "gap: 0.01, exponent: 2"));
        Assert.InRange((double)study.Summary("--levels", "1", "--epsilon", "1e-10,1e-11,1e-12")["orders"]["epsilon"]["v"], 0.49, 0.51);
    }

    public void Dispose() => folder.Dispose();

    private static void AssertFalls(double[] errors, double eachStep, double inAll)
    {
        var trace = string.Join(", ", errors);
        Assert.All(errors.Zip(errors[1..]), pair => Assert.True(pair.Second < eachStep * pair.First, trace));
        Assert.True(errors[^1] < inAll * errors[0], trace);
    }

    private JsonNode Study(string example, string[] options, string[] epsilons) => InProcess.Run(
        [
            "study", Repository.PathOf("examples", example + ".yaml"), "--reference-levels", "1", "--epsilon", string.Join(',', epsilons),
            "--out", folder.PathOf("study"), "--no-report", "--json", .. options,
        ]).Succeeds().Json;

    // The example's own mesh leaves no time for three levels and a reference. Here the base lies under the loaded end, so that the part
    // due to ε outweighs that due to h on meshes this coarse.
    private string CoarsePiston()
    {
        var mesh = StructuredMeshes.Box(CellType.Tet4, 4, 2, 2, 2, 1, 1);
        return folder.Write("piston.msh", StudyFolder.MeshText(
            mesh,
            ("Gamma1", mesh.FacetsOn("left")),
            ("Gamma2", mesh.FacetsOn("top")),
            ("Gamma3_1", mesh.FacetsWhere(point => point is { Z: 0, X: >= 1 })),
            ("Gamma3_2", mesh.FacetsWhere(point => point is { Z: 0, X: <= 1 }))));
    }
}
