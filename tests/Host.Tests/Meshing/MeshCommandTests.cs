using System.Text.Json.Nodes;
using Hemivar.Cases.Files;
using Hemivar.Meshes;

namespace Hemivar.Host.Tests.Meshing;

public sealed class MeshCommandTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public static TheoryData<string> Geometries => [.. Directory.GetFiles(Repository.PathOf("meshes"), "*.geo").Select(Path.GetFileName).Order()];

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Mesh_reports_counts_groups_and_bodies_that_touch_without_being_joined()
    {
        var run = InProcess.Run("mesh", Pitfall("unfused.msh"), "--json").Exits(0, "3 nodes lie on other nodes");
        var report = run.Json;

        Assert.Equal((2, 24, 28, 3), ((int)report["dimension"], (int)report["nodes"], (int)report["cells"]["tri3"], (int)report["coincident_nodes"]));
        Assert.Equal(2, (double)report["measure"], 1e-14);
        Assert.True(JsonNode.DeepEquals(JsonNode.Parse("""{"dimension": 1, "tag": 3, "name": "base", "elements": 2}"""), report["groups"][0]));
        Assert.Equal([0.0, 1], report["bodies"].AsArray().Select(body => (double)body["bounds"]["min"][1]));
        Assert.Matches(@"bodies +1\n", InProcess.Run("mesh", Pitfall("fused.msh")).Succeeds().Output);
    }

    [Fact]
    public void Mesh_writes_the_cells_and_the_boundary_groups_for_ParaView()
    {
        InProcess.Run("mesh", Pitfall("names-utf8-crlf.msh"), "--out", folder.PathOf("groups.vtu")).Succeeds();
        var quality = new VtuFile(folder.PathOf("groups.vtu")).Numbers("quality");

        Assert.Equal((22, 8), (quality.Count(value => value is > 0.5 and <= 1), quality.Count(double.IsNaN)));
        Assert.Contains("Name=\"Curve 2 接触面 $top, 1\"", File.ReadAllText(folder.PathOf("groups.vtu")));
        InProcess.Run("mesh", Pitfall("fused.msh"), "--out", folder.PathOf("fused.msh")).Exits(2, "does not end in .vtu");
    }

    [Fact]
    public void A_truncated_mesh_exits_2_with_its_file_and_line() =>
        InProcess.Run("mesh", folder.Write("cut.msh", "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n3\n1 0 0")).Exits(2, "cut.msh:6", "truncated");

    [Theory]
    [InlineData("meshes/piston-3d.msh", "Gamma1", 2)]
    [InlineData("tests/Meshes.Tests/Pitfalls/names-utf8-crlf.msh", "Auflager süd", 0)]
    [InlineData("tests/Meshes.Tests/Pitfalls/saveall-22.msh", "x <", 1)]
    public void Init_writes_a_case_that_solves_as_it_stands_and_with_its_options_switched_on(string source, string support, int contactCount)
    {
        var (mesh, path) = (folder.PathOf("my mesh #1.msh"), folder.PathOf("cases", "first.yaml"));
        File.Copy(Repository.PathOf(source), mesh);
        InProcess.Run("init", mesh, "--out", path).Succeeds();
        var summary = InProcess.Run("solve", path, "--out", folder.PathOf("out"), "--no-report", "--json").Succeeds().Json;

        Assert.StartsWith(support, (string)summary["supports"][0]["group"]);
        Assert.Equal(contactCount, summary["contact"].AsArray().Count);
        Assert.Equal(-2, (double)summary["load_force"].AsArray()[^1], 1e-12);

        string[] options = ["order", "steps", "probes", "obstacle", "- {body-force", "- {law: coulomb"];
        var lines = File.ReadAllLines(path).Select(line => options.Any(option => line.TrimStart().StartsWith("# " + option, StringComparison.Ordinal)) ? line.Remove(line.IndexOf('#'), 2) : line);
        InProcess.Run("check", folder.Write("cases/second.yaml", string.Join('\n', lines))).Succeeds();
    }

    [Fact]
    public void Init_and_examples_replace_no_file()
    {
        var mine = folder.Write("examples/hertz.yaml", "mine");

        InProcess.Run("init", Pitfall("fused.msh"), "--out", mine).Exits(2, "already exists");
        InProcess.Run("examples", "--out", folder.Root).Exits(0, "hertz.yaml differs");
        Assert.Equal("mine", File.ReadAllText(mine));
        Assert.Equal(File.ReadAllBytes(Repository.PathOf("meshes", "strip.msh")), File.ReadAllBytes(folder.PathOf("meshes", "strip.msh")));
    }

    [Fact]
    public void A_geo_file_is_run_only_when_asked_and_leaves_nothing_behind()
    {
        var geometry = folder.Write("block.geo", File.ReadAllText(Repository.PathOf("meshes", "block-2d.geo")) + "Printf(\"ran\") > \"trace.txt\";\n");
        var path = folder.Write("case.yaml", File.ReadAllText(Repository.PathOf("examples", "hemivariational.yaml")).Replace("../meshes/block-2d.msh", "block.geo"));

        InProcess.Run("mesh", geometry).Exits(2, "--run-gmsh");
        InProcess.Run("solve", path, "--out", folder.PathOf("out")).Exits(2, "--run-gmsh");
        Assert.False(File.Exists(folder.PathOf("trace.txt")));
        Assert.Contains("https://gmsh.info", Assert.Throws<MeshException>(() => GmshProgram.Mesh(geometry, folder.Root, default)).Remedy);

        OutsideProgram.Require("gmsh");
        var summary = InProcess.Run("solve", path, "--run-gmsh", "--out", folder.PathOf("out"), "--no-report", "--json").Succeeds().Json;
        Assert.Equal(-3.06, (double)summary["contact"][0]["force"][0], 0.05);
        Assert.Equal(["block.geo", "case.yaml", "trace.txt"], Directory.GetFiles(folder.Root).Select(Path.GetFileName).Order());
    }

    [Theory]
    [InlineData("Rectangle(1) = {0, 0, 0, 1, 1}; Mesh 2; SetOrder 2;", "tri6")]
    [InlineData("Box(1) = {0, 0, 0, 1, 1, 1}; Mesh 3; SetOrder 2;", "tet10")]
    [InlineData("Box(1) = {0, 0, 0, 1, 1, 1}; Mesh 2;", "tet4")]
    [InlineData("Rectangle(1) = {0, 0, 0, 1, 1}; Mesh 1;", "tri3")]
    public void A_geo_file_keeps_the_cells_that_it_makes_itself(string script, string cells)
    {
        OutsideProgram.Require("gmsh");
        var path = folder.Write("own.geo", $"SetFactory(\"OpenCASCADE\"); Mesh.CharacteristicLengthMin = 0.5;\n{script}\n");

        var survey = InProcess.Run("mesh", path, "--run-gmsh", "--json").Succeeds().Json;

        Assert.Equal(cells, Assert.Single(survey["cells"].AsObject()).Key);
    }

    [Theory]
    [InlineData("Point(1) = {0, 0, 0};\nLine(1) = {1 2};\n", "bad.geo:2: error: Gmsh reports: syntax error")]
    [InlineData("Point(1) = {0, 0, 0};\nPoint(2) = {1, 0, 0};\nLine(1) = {1, 2};\n", "only lines")]
    public void A_fault_in_a_geo_file_is_reported_against_that_file(string text, string message)
    {
        OutsideProgram.Require("gmsh");
        InProcess.Run("mesh", folder.Write("bad.geo", text), "--run-gmsh").Exits(2, "bad.geo", message);
    }

    [Theory]
    [MemberData(nameof(Geometries))]
    public void Each_bundled_mesh_has_the_shape_and_the_groups_of_its_geo_file(string name)
    {
        OutsideProgram.Require("gmsh");
        var path = Repository.PathOf("meshes", name);
        var (fresh, stored) = (new MeshSurvey(MeshFile.Load(path, runGmsh: true)), new MeshSurvey(MeshFile.Load(Path.ChangeExtension(path, ".msh"), runGmsh: false)));
        static IEnumerable<(string, BoundingBox)> Sides(Mesh mesh) =>
            mesh.Groups.Where(group => group.Dimension < mesh.Dimension).Select(group => (group.Name, BoundingBox.Around(mesh.Nodes, group.Elements.Nodes)));

        Assert.Equal(stored.Measure, fresh.Measure, 1e-4);
        Assert.Equal(Sides(stored.Mesh), Sides(fresh.Mesh));
    }

    private static string Pitfall(string name) => Repository.PathOf("tests", "Meshes.Tests", "Pitfalls", name);
}
