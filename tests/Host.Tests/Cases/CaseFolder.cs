using System.Text;
using System.Text.Json.Nodes;

namespace Hemivar.Host.Tests.Cases;

/// <summary>
/// A scratch folder with two small meshes. block.msh is the rectangle 2 x 1 in 4 x 2 squares of two triangles, with the curves left (1),
/// right, bottom, top, middle (x = 1) and unused (empty), the point corner (1), and the surfaces soft (1, x &lt; 1) and hard.
/// cube.msh is one unit hexahedron with the surfaces bottom and top.
/// </summary>
internal sealed class CaseFolder : IDisposable
{
    /// <summary>A valid start for a case, three lines long.</summary>
    public const string Start = "mesh: block.msh\nmodel: plane-strain\nmaterials: [{law: linear-elastic, young: 1000, poisson: 0.25}]\n";

    /// <summary>A case that uses most of the format.</summary>
    public const string Full = """
        mesh: block.msh
        model: plane-strain
        parameters: {load: 3, half_load: load / 2}
        materials:
          - {group: soft, law: linear-elastic, young: 1000, poisson: 0.3}
          - {group: hard, law: linear-elastic, young: 5000, poisson: 0.3}
        supports:
          - {group: left}
        loads:
          - {body-force: [0, -0.5]}
          - {group: top, traction: [half_load, "-load * x"]}
          - {where: "x > 2 - 1e-9", pressure: 2}
        contact:
          - group: bottom
            obstacle: {shape: plane, point: [0, -0.001], normal: [0, 1]}
            laws:
              - {law: signorini}
              - {law: penetration-friction, bound: "12 * max(r, 0)"}
        epsilon: 1.0e-4
        probes: {tip: [2, 1]}

        """;

    private const string Cube = """
        $MeshFormat
        2.2 0 8
        $EndMeshFormat
        $PhysicalNames
        2
        2 1 "bottom"
        2 2 "top"
        $EndPhysicalNames
        $Nodes
        8
        1 0 0 0
        2 1 0 0
        3 1 1 0
        4 0 1 0
        5 0 0 1
        6 1 0 1
        7 1 1 1
        8 0 1 1
        $EndNodes
        $Elements
        3
        1 3 2 1 1 1 2 3 4
        2 3 2 2 2 5 6 7 8
        3 5 2 1 1 1 2 3 4 5 6 7 8
        $EndElements

        """;

    public CaseFolder()
    {
        Scratch.Write("block.msh", Block());
        Scratch.Write("cube.msh", Cube);
    }

    public ScratchFolder Scratch { get; } = new();

    public string CasePath => Scratch.PathOf("case.yaml");

    public string Results => Scratch.PathOf("out");

    /// <summary>The names of the files in <see cref="Results"/>, in order.</summary>
    public string[] ResultFiles => [.. Directory.GetFiles(Results).Select(Path.GetFileName).Order(StringComparer.Ordinal)];

    public static string Block()
    {
        static int Node(int i, int j) => 1 + i + 5 * j;
        List<string> elements = [$"15 2 1 1 {Node(0, 0)}"];
        for (var j = 0; j < 2; j++)
        {
            elements.AddRange(new[] { (Tag: 1, I: 0), (Tag: 2, I: 4), (Tag: 5, I: 2) }.Select(line => $"1 2 {line.Tag} {line.Tag} {Node(line.I, j)} {Node(line.I, j + 1)}"));
        }

        for (var i = 0; i < 4; i++)
        {
            elements.AddRange([$"1 2 3 3 {Node(i, 0)} {Node(i + 1, 0)}", $"1 2 4 4 {Node(i, 2)} {Node(i + 1, 2)}"]);
            for (var j = 0; j < 2; j++)
            {
                var start = $"2 2 {1 + i / 2} {1 + i / 2} {Node(i, j)}";
                elements.AddRange([$"{start} {Node(i + 1, j)} {Node(i + 1, j + 1)}", $"{start} {Node(i + 1, j + 1)} {Node(i, j + 1)}"]);
            }
        }

        string[] names = ["0 1 \"corner\"", "1 1 \"left\"", "1 2 \"right\"", "1 3 \"bottom\"", "1 4 \"top\"", "1 5 \"middle\"", "1 6 \"unused\"", "2 1 \"soft\"", "2 2 \"hard\""];
        static string Section(string name, IReadOnlyCollection<string> lines) => $"${name}\n{lines.Count}\n{string.Join('\n', lines)}\n$End{name}\n";
        return "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n"
            + Section("PhysicalNames", names)
            + Section("Nodes", [.. Enumerable.Range(0, 15).Select(node => $"{node + 1} {node % 5 * 0.5} {node / 5 * 0.5} 0")])
            + Section("Elements", [.. elements.Select((element, index) => $"{index + 1} {element}")]);
    }

    public CommandResult Solve(string text, params string[] options) => Solve(Encoding.UTF8.GetBytes(text), options);

    public CommandResult Solve(byte[] content, params string[] options)
    {
        File.WriteAllBytes(CasePath, content);
        return InProcess.Run(["solve", CasePath, "--out", Results, "--no-report", .. options]);
    }

    public JsonNode Summary(string text, params string[] options) => Solve(text, [.. options, "--json"]).Succeeds().Json;

    public void Dispose() => Scratch.Dispose();
}
