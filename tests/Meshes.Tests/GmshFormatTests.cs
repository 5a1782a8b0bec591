using System.Diagnostics;
using System.Text;
using System.Text.Json.Nodes;
using Hemivar.Meshes.Gmsh;

namespace Hemivar.Meshes.Tests;

public class GmshFormatTests
{
    private static readonly JsonNode Expected = JsonNode.Parse(File.ReadAllText(Pitfall("expected.json")));

    public static TheoryData<string> UsablePitfalls =>
        [.. Expected.AsObject().Where(entry => entry.Value["unusable"] is null && entry.Key != "plane-xz.msh").Select(entry => entry.Key)];

    internal static string Pitfall(string name) => Repository.PathOf("tests", "Meshes.Tests", "Pitfalls", name);

    [Theory]
    [MemberData(nameof(StructuredMeshes.AllTypes), MemberType = typeof(StructuredMeshes))]
    public void Every_layout_of_the_format_gives_the_same_mesh_to_the_last_bit(CellType type)
    {
        var mesh = StructuredMeshes.Unit(type, 2, TopologyTests.Bend);
        foreach (var format in MshWriter.Formats)
        {
            foreach (var tagStep in new[] { 1, format is { Version: MshVersion.V41, SizeBytes: 8 } ? 10_000_000_019 : 1_000_003 })
            {
                var read = GmshReader.Read(new MshWriter(format, tagStep).Write(mesh), "test.msh");
                AssertSame(mesh, read, withNames: format.Version != MshVersion.V1);
                Assert.Empty(read.Warnings);
            }
        }
    }

    [Theory]
    [MemberData(nameof(StructuredMeshes.AllTypes), MemberType = typeof(StructuredMeshes))]
    public void Inverted_cells_among_others_are_turned_round(CellType type)
    {
        var (mesh, mixed) = (StructuredMeshes.Unit(type, 2, TopologyTests.Bend), StructuredMeshes.Unit(type, 2, TopologyTests.Bend));
        for (var cell = 0; cell < mesh.CellCount; cell += 3)
        {
            Array.ConvertAll(mesh.ShapeOf(cell).Mirrored, node => mesh.NodesOf(cell)[node]).CopyTo(mixed.Cells.Nodes, mesh.Cells.Starts[cell]);
        }

        AssertSame(mesh, GmshReader.Read(new MshWriter(new(MshVersion.V41)).Write(mixed), "test.msh"));
    }

    [Fact]
    public void Text_reads_the_same_however_it_was_saved()
    {
        var mesh = StructuredMeshes.Unit(CellType.Tri3, 2);
        foreach (var version in new[] { MshVersion.V2, MshVersion.V41 })
        {
            var text = Encoding.UTF8.GetString(new MshWriter(new(version)).Write(mesh));
            string[] spellings =
            [
                text.Replace("\n", "\r\n"), text.Replace('\n', '\r'), text.Replace("\n", " \t\n\n  "), text.Replace(' ', '\t'), text.TrimEnd(), "\uFEFF" + text,
                text.Replace("0.5", "+5.E-01"), text.Replace("0.5", ".5"), text.Replace("\"", ""), text.Replace("0.5 ", "0.5\n"),
                $"made by hand\n$Comments\n$Nodes\n$EndNodes\n$EndComments\n{text}$NodeData\n1\n\"$u\"\n$EndNodeData\n$Notes\n$EndNote\n{text}",
            ];
            Assert.All(spellings, spelling => AssertSame(mesh, GmshReader.Read(Encoding.UTF8.GetBytes(spelling), "test.msh")));
            Assert.All([Encoding.Unicode, Encoding.BigEndianUnicode], encoding => AssertSame(mesh, GmshReader.Read(encoding.GetBytes("\uFEFF" + text), "test.msh")));

            var latin = GmshReader.Read(Encoding.Latin1.GetBytes(text.Replace("left", "süd")), "test.msh");
            Assert.Equal("süd", latin.Groups[0].Name);
            Assert.Contains("Latin-1", Assert.Single(latin.Warnings));
        }
    }

    [Fact]
    public void Long_blocks_read_the_same_on_all_cores_and_their_faults_keep_their_lines()
    {
        var mesh = StructuredMeshes.Unit(CellType.Tri3, 110, TopologyTests.Bend);
        foreach (var version in new[] { MshVersion.V40, MshVersion.V41 })
        {
            var lines = Encoding.UTF8.GetString(new MshWriter(new(version)).Write(mesh)).Split('\n');
            var faulty = lines.Length - 9000;
            Mesh Read(Func<string, string> change, string ending = "\n") =>
                GmshReader.Read(Encoding.UTF8.GetBytes(string.Join(ending, lines.Select((line, index) => index == faulty ? change(line) : line))), "test.msh");

            AssertSame(mesh, Read(line => line, "\r\n"));
            AssertSame(mesh, Read(line => line + "\n"));
            AssertSame(mesh, Read(line => line.Replace(' ', '\n')));
            Assert.Equal(faulty + 1, Assert.Throws<MeshException>(() => Read(line => line[..line.LastIndexOf(' ')])).Line);
            Assert.Equal(faulty + 1, Assert.Throws<MeshException>(() => Read(line => line + "00000")).Line);
            Assert.Equal(faulty + 1, Assert.Throws<MeshException>(() => Read(_ => "7 1 1 2")).Line);
        }
    }

    [Theory]
    [MemberData(nameof(UsablePitfalls))]
    public void Pitfall_meshes_read_as_gmsh_reads_them(string name)
    {
        var (mesh, expected) = (GmshReader.Read(Pitfall(name)), Expected[name]);

        Assert.Equal(((int)expected["dimension"], (int)expected["nodes"]), (mesh.Dimension, mesh.Nodes.Length));
        Assert.Equal(expected["cells"].AsObject().Select(cell => (cell.Key, (int)cell.Value)), mesh.Cells.DistinctTypes().Select(type => (ReferenceCell.Of(type).Name, mesh.Cells.CountOf(type))));
        Assert.Equal((double)expected["measure"], RefinementTests.Measure(mesh), 1e-9);

        // Gmsh makes up unnamed groups for the boundaries between partitions.
        var groups = expected["groups"].AsArray().Where(group => group["name"] is not null || !name.StartsWith("partitioned", StringComparison.Ordinal));
        Assert.Equal(
            groups.Select(group => ((int)group["dimension"], (int)group["tag"], (string)group["name"], (int)group["elements"])),
            mesh.Groups.Where(group => group.ElementCount > 0).Select(group => (group.Dimension, group.Tag, group.Name, group.ElementCount)));
    }

    [Theory]
    [InlineData("one-face-only-3d.msh", "Physical Volume")]
    [InlineData("plane-z5.msh", "z = 5")]
    public void A_flat_mesh_off_the_plane_is_read_as_2D_with_a_warning(string name, string warning)
    {
        var mesh = GmshReader.Read(Pitfall(name));
        Assert.Contains(warning, Assert.Single(mesh.Warnings));
        Assert.All(mesh.Nodes, node => Assert.Equal(0, node.Z));
    }

    [Theory]
    [InlineData("-format msh1")]
    [InlineData("-format msh22 -bin")]
    [InlineData("-format msh22 -bin -save_parametric")]
    [InlineData("-format msh22 -part 3")]
    [InlineData("-format msh40 -save_parametric")]
    [InlineData("-format msh40 -part 3")]
    [InlineData("-format msh41 -bin -save_parametric -save_all")]
    [InlineData("-format msh41 -bin -part 3 -part_ghosts")]
    public void Gmsh_itself_gives_the_same_curved_body_in_every_format(string options)
    {
        using var folder = new ScratchFolder();

        // The surface and the volume share tag 1, which the faces between partitions inherit.
        var geometry = folder.Write("cylinder.geo", """
            SetFactory("OpenCASCADE");
            Cylinder(1) = {0, 0, 0, 0, 0, 1, 1};
            Mesh.MeshSizeMax = 0.5;
            Physical Surface(1) = {2};
            Physical Volume(1) = {1};
            """);
        CommandResult.Of(new ProcessStartInfo(OutsideProgram.Require("gmsh"), [geometry, "-3", "-order", "2", .. options.Split(' ')])).Succeeds();
        var mesh = GmshReader.Read(folder.PathOf("cylinder.msh"));

        Assert.Equal([CellType.Tet10], mesh.Cells.DistinctTypes());
        Assert.Equal(Math.PI, RefinementTests.Measure(mesh), 1e-3);
        Assert.Empty(mesh.Warnings);
        Assert.Equal([(2, 1), (3, 1)], mesh.Groups.Select(group => (group.Dimension, group.Tag)));
        Assert.Equal(mesh.NodesWhere(node => node.Z > 1 - 1e-9), mesh.Topology.NodesOf(mesh.Groups[0]));
    }

    [Fact]
    public void One_file_of_a_split_mesh_is_read_with_a_warning()
    {
        using var folder = new ScratchFolder();
        string[] arguments = [Repository.PathOf("meshes", "block-2d.geo"), "-2", "-part", "2", "-part_split", "-part_ghosts", "-o", folder.PathOf("block.msh")];
        CommandResult.Of(new ProcessStartInfo(OutsideProgram.Require("gmsh"), arguments)).Succeeds();

        Assert.Contains("only some partitions", Assert.Single(GmshReader.Read(folder.PathOf("block_1.msh")).Warnings));
    }

    [Theory]
    [InlineData("-part 2 -part_split", "block_1.msh", 1)]
    [InlineData("-part 3 -part_split -part_ghosts -bin", "block_3.msh", 1)]
    [InlineData("-part 3", "block.msh", 0)]
    public void So_is_one_of_version_2_but_not_a_whole_mesh_with_partitions(string options, string file, int warnings)
    {
        using var folder = new ScratchFolder();
        string[] arguments = [Repository.PathOf("meshes", "block-2d.geo"), "-2", "-format", "msh2", "-o", folder.PathOf("block.msh")];
        CommandResult.Of(new ProcessStartInfo(OutsideProgram.Require("gmsh"), [.. arguments, .. options.Split(' ')])).Succeeds();

        Assert.Equal(warnings, GmshReader.Read(folder.PathOf(file)).Warnings.Count(warning => warning.Contains("only some partitions")));
    }

    private static void AssertSame(Mesh expected, Mesh read, bool withNames = true)
    {
        string Describe(PhysicalGroup group) => $"{group.Dimension} {group.Tag} {(withNames ? group.Name : "")} {string.Join(' ', group.Cells)}; {string.Join(' ', group.Elements.Nodes)}";
        Assert.Equal(expected.Nodes, read.Nodes);
        Assert.Equal(expected.Cells.Types, read.Cells.Types);
        Assert.Equal(expected.Cells.Nodes, read.Cells.Nodes);
        Assert.Equal(expected.Groups.Select(Describe), read.Groups.Select(Describe));
    }
}
