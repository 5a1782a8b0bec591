using System.Text.Json.Nodes;
using Hemivar.Contracts;

namespace Hemivar.Host.Tests.Solving;

/// <summary>
/// Whole solves against the answers of a separate solver of the same discrete problems. Each folder under Reference has a case,
/// its mesh, the displacement of every node and the contact forces.
/// </summary>
public class ReferenceCaseTests
{
    private static readonly string Root = Repository.PathOf("tests", "Host.Tests", "Solving", "Reference");

    public static TheoryData<string> Cases => [.. Directory.GetDirectories(Root).Select(Path.GetFileName)];

    [Theory]
    [MemberData(nameof(Cases))]
    public void The_answer_is_that_of_a_separate_solver(string name)
    {
        using var scratch = new ScratchFolder();
        var summary = InProcess.Run("solve", Path.Combine(Root, name, "case.yaml"), "--out", scratch.Root, "--no-report", "--json").Succeeds().Json;
        var expected = JsonNode.Parse(File.ReadAllText(Path.Combine(Root, name, "expected.json")));
        var (contact, expectedContact) = (summary["contact"][0], expected["contact"][0]);
        var force = expectedContact["force"].AsArray().Select(component => (double)component).ToArray();
        Assert.Equal(1, (double)summary["norm_v"] / (double)expected["norm_v"], 1e-6);
        Assert.Equal(1, (double)contact["max_pressure"] / (double)expectedContact["max_pressure"], 1e-4);
        JsonAssert.Vector(force, contact["force"], 1e-5 * force.Max(Math.Abs));

        var body = new VtuFile(scratch.PathOf("result.vtu"));
        var (points, displacements) = (body.Vectors("Points"), body.Vectors("displacement"));
        var rows = File.ReadLines(Path.Combine(Root, name, "displacement.csv")).Skip(1).Select(line => Array.ConvertAll(line.Split(','), double.Parse)).ToList();
        Assert.Equal(rows.Count, points.Length);
        foreach (var row in rows)
        {
            var (position, displacement) = (Padded(row[..force.Length]), Padded(row[force.Length..]));
            var node = Array.FindIndex(points, point => (point - position).Length < 1e-8);
            Assert.InRange((displacements[node] - displacement).Length, 0, 1e-6 * (double)summary["max_displacement"]);
        }

        // With nodal quadrature the vertices of the contact file are the contact points, on the body's own nodes.
        var facets = new VtuFile(scratch.PathOf("contact.vtu"));
        Assert.Equal((double)contact["max_pressure"], facets.Numbers("pressure").Max(), 1e-12);
        Assert.Equal(facets.Vectors("Points").Select(vertex => displacements[Array.IndexOf(points, vertex)]), facets.Vectors("displacement"));
    }

    private static Vector3D Padded(double[] components) => new(components[0], components[1], components.ElementAtOrDefault(2));
}
