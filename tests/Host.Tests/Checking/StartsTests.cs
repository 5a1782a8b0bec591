using System.Text.Json.Nodes;
using Hemivar.Contracts;
using Hemivar.Meshes;
using Hemivar.Meshes.Gmsh;

namespace Hemivar.Host.Tests.Checking;

public sealed class StartsTests : IDisposable
{
    private static readonly string Example = Repository.PathOf("examples", "two-solutions.yaml");
    private static readonly Mesh Square = GmshReader.Read(Repository.PathOf("meshes", "square-2d.msh"));

    private readonly ScratchFolder folder = new();

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void The_example_breaks_the_smallness_condition_and_has_both_solutions_known_by_hand(int seed)
    {
        Assert.False((bool)InProcess.Run("check", Example, "--json").Succeeds().Json["smallness"]["holds"]);
        var solutions = Solutions("--starts", "20", "--seed", $"{seed}");
        var fields = Array.ConvertAll(solutions, solution => new VtuFile(folder.PathOf((string)solution["file"])).Vectors("displacement"));

        foreach (var (opening, energy) in new[] { (0.0006, 0.0036), (0.003, 0.004) })
        {
            var (_, solution) = Assert.Single(fields.Zip(solutions), pair =>
                pair.First.Zip(Square.Nodes).All(node => (node.First - new Vector3D(0, opening + (0.003 - opening) * node.Second.Y, 0)).Length < 1e-11));
            Assert.Equal(energy, (double)solution["energy"], 1e-11);
        }

        Assert.All(fields, field => Assert.InRange(Imbalance(field), 0, 1e-8));
        Assert.Equal(File.ReadAllBytes(folder.PathOf("result.vtu")), File.ReadAllBytes(folder.PathOf("result-solution-1.vtu")));
    }

    [Fact]
    public void The_same_seed_gives_the_same_search_and_a_later_solve_leaves_none_of_its_files()
    {
        Assert.Equal(Starts(), Starts());
        Solve().Succeeds();
        Assert.Empty(Directory.GetFiles(folder.Root, "*solution*"));
        Solve("--seed", "2").Exits(2, "--starts");
        Solve("--starts", "0").Exits(2, "from 1 to");

        string[] Starts() => Array.ConvertAll(Solutions("--starts", "8"), solution => solution["starts"].ToJsonString());
    }

    public void Dispose() => folder.Dispose();

    // The greatest force left at a free node, by hand: σ = 1000 ε in each triangle, and the bond at the ends of each edge of the base.
    private static double Imbalance(Vector3D[] displacement)
    {
        var force = new Vector3D[displacement.Length];
        for (var cell = 0; cell < Square.CellCount; cell++)
        {
            var nodes = Square.NodesOf(cell).ToArray();
            var opposite = Array.ConvertAll([0, 1, 2], corner => Square.Nodes[nodes[(corner + 2) % 3]] - Square.Nodes[nodes[(corner + 1) % 3]]);
            var area = opposite[0].Cross(opposite[1]).Z / 2;
            var gradients = Array.ConvertAll(opposite, edge => new Vector3D(-edge.Y, edge.X, 0) / (2 * area));
            foreach (var (a, b) in Enumerable.Range(0, 9).Select(pair => (pair / 3, pair % 3)))
            {
                var moved = displacement[nodes[b]];
                force[nodes[a]] += 500 * area * (gradients[a].Dot(gradients[b]) * moved + gradients[a].Dot(moved) * gradients[b]);
            }
        }

        foreach (var ends in Square.FacetsOn("Gamma3").Select(Square.NodesOf))
        {
            var half = (Square.Nodes[ends[0]] - Square.Nodes[ends[1]]).Length / 2;
            Assert.All(ends, node => Assert.True(displacement[node].Y > 0));
            Array.ForEach(ends, node => force[node] += new Vector3D(0, half * Math.Max(0, 4 - 4000 * Math.Abs(displacement[node].Y - 0.001)), 0));
        }

        return Square.NodesWhere(point => point.Y < 1).Max(node => force[node].Length);
    }

    private CommandResult Solve(params string[] options) => InProcess.Run(["solve", Example, "--out", folder.Root, "--no-report", "--json", .. options]);

    private JsonNode[] Solutions(params string[] options) => [.. Solve(options).Exits(0, "distinct solutions").Json["starts"]["solutions"].AsArray()];
}
