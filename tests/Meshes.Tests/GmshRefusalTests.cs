using System.Text;
using Hemivar.Contracts;
using Hemivar.Meshes.Gmsh;

namespace Hemivar.Meshes.Tests;

public class GmshRefusalTests
{
    private const string Square = """
        $MeshFormat
        2.2 0 8
        $EndMeshFormat
        $PhysicalNames
        1
        2 1 "body"
        $EndPhysicalNames
        $Nodes
        6
        1 0 0 0
        2 1 0 0
        3 1 1 0
        4 0 1 0
        5 2 0.5 0
        6 3 3 0
        $EndNodes
        $Elements
        2
        7 3 2 1 1 1 2 3 4
        8 2 2 1 1 2 5 3
        $EndElements

        """;

    [Theory]
    [InlineData("2.2 0 8", "3 0 8", 2, "Version 3.0")]
    [InlineData("2.2 0 8", "2,2 0 8", 2, "as in '4.1 0 8'")]
    [InlineData("2.2 0 8", "2.2 1 8", 2, "says binary")]
    [InlineData("2.2 0 8", "2.2 1 4", 2, "numbers of 4 bytes")]
    [InlineData("\"body\"", "\"body", 6, "name in quotes")]
    [InlineData("$Nodes\n6", "$Nodes\n7", 16, "less than its counts announce")]
    [InlineData("$Nodes\n6", "$Nodes\n5", 15, "more than its counts announce")]
    [InlineData("$Nodes\n6", "$Nodes\n-6", 9, "negative")]
    [InlineData("$Nodes\n6", "$Nodes\n40000000", 9, "too short")]
    [InlineData("$Nodes\n6", "$Nodes\n99999999999", 9, "limit leaves room for 50,000,000")]
    [InlineData("$EndNodes\n", "", 16, "not closed")]
    [InlineData("2 1 0 0", "2 1 0", 11, "too few or too many numbers")]
    [InlineData("2 1 0 0", "2 1 0 0 0", 11, "too few or too many numbers")]
    [InlineData("0.5", "0,5", 14, "decimal point")]
    [InlineData("0.5", "nan", 14, "NaN")]
    [InlineData("0.5", "1e999", 14, "Infinity")]
    [InlineData("6 3 3 0", "2 3 3 0", 15, "Node 2 is listed twice")]
    [InlineData("2 5 3\n", "2 9 3\n", 20, "Element 8 uses node 9")]
    [InlineData("8 2 2", "8 21 2", 20, "order 3")]
    [InlineData("8 2 2", "8 18 2", 20, "second-order prisms")]
    [InlineData("8 2 2", "8 999 2", 20, "no element type 999")]
    [InlineData("1 2 3 4", "1 2 4 3", 19, "Element 7 (a quad4 near (0.5, 0.5, 0)) is tangled")]
    [InlineData("1 2 3 4", "1 2 3 3", 19, "repeats a node")]
    [InlineData("5 2 0.5", "5 1 0.5", 20, "has no area")]
    [InlineData("5 2 0.5", "5 0.7 0.5", 20, "overlap")]
    [InlineData("5 3\n$EndElements\n", "5", 20, "truncated")]
    public void A_fault_is_refused_with_its_line_and_cause(string sound, string faulty, int line, string cause)
    {
        var refusal = Refusal(Square.ReplaceLineEndings("\n").Replace(sound, faulty));

        Assert.Contains(cause, refusal.Message);
        Assert.Equal(("test.msh", line), (refusal.File, refusal.Line));
    }

    [Theory]
    [InlineData("", "empty")]
    [InlineData("Point(1) = {0, 0, 0};\n", "not a Gmsh mesh")]
    [InlineData("(0 \"made by Fluent\")\n", "Fluent")]
    [InlineData("(1 \"meshio 5.0.0\")\n(2 2)\n", "--output-format gmsh22")]
    [InlineData("\u001f\u008b\b", "compressed")]
    [InlineData("version https://git-lfs.github.com/spec/v1\n", "git lfs pull")]
    [InlineData("$MeshFormat\n4.1 0 8\n$EndMeshFormat\n$Nodes\n0 0 18446744073709551615 0\n$EndNodes\n", "before it was meshed")]
    public void A_file_that_is_no_mesh_is_called_what_it_is(string content, string message) => Assert.Contains(message, Refusal(content).Message);

    [Theory]
    [InlineData("boundary-groups-only-2d.msh", "Add a Physical Surface")]
    [InlineData("boundary-groups-only-3d.msh", "gmsh -3")]
    [InlineData("plane-xz.msh", "the xz plane")]
    [InlineData("missing.msh", "does not exist")]
    [InlineData(".", "a folder")]
    public void A_file_without_a_body_to_solve_on_gets_its_remedy(string name, string message) =>
        Assert.Contains(message, Assert.Throws<MeshException>(() => GmshReader.Read(GmshFormatTests.Pitfall(name))).Message);

    [Fact]
    public void A_file_cut_off_anywhere_in_its_data_is_called_truncated()
    {
        foreach (var format in MshWriter.Formats)
        {
            var whole = new MshWriter(format).Write(StructuredMeshes.Unit(CellType.Tri3, 1));
            for (var length = 13; length < whole.AsSpan().LastIndexOf((byte)'$') + 4; length++)
            {
                Assert.Contains("truncated", Assert.Throws<MeshException>(() => GmshReader.Read(whole[..length], "test.msh")).Cause);
            }
        }
    }

    [Theory]
    [MemberData(nameof(StructuredMeshes.AllTypes), MemberType = typeof(StructuredMeshes))]
    public void A_node_moved_through_its_neighbours_tangles_the_mesh(CellType type)
    {
        var mesh = StructuredMeshes.Unit(type, 2, point => point is (0.5, 0.5, 0 or 0.5) ? point + new Vector3D(1.3, 0.1, 0) : point);
        foreach (var format in new MshFormat[] { new(MshVersion.V41), new(MshVersion.V2, IsBinary: true) })
        {
            Assert.Contains("tangled", Assert.Throws<MeshException>(() => GmshReader.Read(new MshWriter(format).Write(mesh), "test.msh")).Cause);
        }
    }

    [Fact]
    public void A_quadrangle_with_a_slightly_reflex_corner_is_read_with_a_warning() =>
        Assert.Contains("element 7", Assert.Single(GmshReader.Read(Encoding.UTF8.GetBytes(Square.Replace("4 0 1 0", "4 0.55 0.45 0")), "test.msh").Warnings));

    [Fact]
    public void A_linear_cell_beside_a_quadratic_one_is_refused()
    {
        var text = Square.ReplaceLineEndings("\n").Replace("$Nodes\n6\n", "$Nodes\n9\n7 1.5 0.25 0\n8 1.5 0.75 0\n9 1 0.5 0\n").Replace("8 2 2 1 1 2 5 3", "8 9 2 1 1 2 5 3 7 8 9");
        Assert.Contains("one order", Refusal(text).Remedy);
    }

    [Fact]
    public void Groups_far_larger_than_the_file_are_refused()
    {
        var text = Encoding.UTF8.GetString(new MshWriter(new(MshVersion.V41)).Write(StructuredMeshes.Unit(CellType.Tri3, 20)));
        Assert.Contains("more than 64 physical groups", Refusal(text.Replace(" 1 10 0\n", $" 1000 {string.Join(' ', Enumerable.Range(1, 1000))} 0\n")).Cause);
    }

    [Fact]
    public void Seeded_mutations_give_only_sound_meshes_or_clear_refusals()
    {
        var random = new Random(2024);
        byte[][] samples =
        [
            .. Directory.GetFiles(GmshFormatTests.Pitfall(""), "*.msh").Order().Select(File.ReadAllBytes),
            .. MshWriter.Formats.SelectMany(format => new[] { CellType.Quad8, CellType.Pyramid5 }.Select(type => new MshWriter(format).Write(StructuredMeshes.Unit(type, 1)))),
        ];
        var (accepted, trials) = (0, 20_000);
        for (var trial = 0; trial < trials; trial++)
        {
            var content = samples[trial % samples.Length];
            for (var count = random.Next(1, 4); count > 0; count--)
            {
                content = Mutate(content, random);
            }

            var allocated = GC.GetAllocatedBytesForCurrentThread();
            Mesh mesh = null;
            var error = Record.Exception(() => mesh = GmshReader.Read(content, "test.msh"));
            Assert.True(GC.GetAllocatedBytesForCurrentThread() - allocated < 5_000_000, $"Trial {trial} took too much memory.");
            Assert.True(error is null or MeshException { File: "test.msh", Cause.Length: > 10, Remedy.Length: > 10 }, $"Trial {trial}: {error}");
            if (mesh is not null)
            {
                accepted++;
                Assert.Equal(mesh.Nodes.Length, mesh.Cells.Nodes.Distinct().Count());
                Assert.True(mesh.AllCells().All(cell => MeshQuality.MeasureOf(mesh, cell) > 0), $"Trial {trial} has an inverted cell.");
            }
        }

        Assert.InRange(accepted, trials / 50, trials / 2);
    }

    private static byte[] Mutate(byte[] content, Random random)
    {
        string[] words = ["-1", "0", "1", "4", "15", "49999999", "2147483647", "-2147483648", "9223372036854775807", "-9223372036854775808", "1e308", "nan", "$Nodes\n", "$End", "\"", "\n", " "];
        var at = random.Next(content.Length);
        var end = Math.Min(content.Length, at + random.Next(1, 60));
        var wordEnd = Math.Min(content.Length, at + Math.Max(0, content.AsSpan(at).IndexOfAny(" \n"u8)));
        return content.Length == 0 ? content : random.Next(7) switch
        {
            0 => [.. content[..at], (byte)random.Next(256), .. content[(at + 1)..]],
            1 => [.. content[..at], (byte)random.Next('0', '9' + 1), .. content[(at + 1)..]],
            2 => [.. content[..at], (byte)(content[at] ^ (1 << random.Next(8))), .. content[(at + 1)..]],
            3 => [.. content[..at], .. content[end..]],
            4 => [.. content[..end], .. content[at..]],
            5 => [.. content[..at], .. BitConverter.GetBytes(random.GetItems([-1, int.MaxValue, int.MinValue, 40_000_000], 1)[0]), .. content[Math.Min(content.Length, at + 4)..]],
            _ => [.. content[..at], .. Encoding.UTF8.GetBytes(words[random.Next(words.Length)]), .. content[wordEnd..]],
        };
    }

    private static MeshException Refusal(string content) => Assert.Throws<MeshException>(() => GmshReader.Read(Encoding.Latin1.GetBytes(content), "test.msh"));
}
