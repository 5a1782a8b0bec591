using System.Text.Json.Nodes;
using Hemivar.Host.Tests.Cases;
using Hemivar.Meshes;

namespace Hemivar.Host.Tests.Studies;

/// <summary>A scratch folder with a small case to study.</summary>
internal sealed class StudyFolder : IDisposable
{
    public const string Case = CaseFolder.Start + """
        parameters: {load: 3}
        supports: [{group: left}]
        loads: [{group: top, traction: [1, "-load * x"]}]
        contact:
          - group: bottom
            laws: [{law: signorini, gap: 0.01}, {law: tresca, bound: 0.3}]

        """;

    private readonly CaseFolder folder = new();

    public StudyFolder(string text = Case) => Scratch.Write("case.yaml", text);

    public ScratchFolder Scratch => folder.Scratch;

    public string Results => folder.Results;

    public Dictionary<string, string> Environment { get; init; } = [];

    /// <summary>A mesh of linear simplices in Gmsh's format 2.2, with these groups of facets.</summary>
    public static string MeshText(Mesh mesh, params (string Name, Facet[] Facets)[] groups)
    {
        var (facetType, cellType) = mesh.Dimension == 2 ? (1, 2) : (2, 4);
        var elements = groups.SelectMany((group, index) => group.Facets.Select(facet => (Type: facetType, Tag: index + 1, Nodes: mesh.NodesOf(facet))))
            .Concat(mesh.AllCells().Select(cell => (Type: cellType, Tag: 99, Nodes: mesh.NodesOf(cell).ToArray())));
        return "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n"
            + Section("PhysicalNames", [.. groups.Select((group, index) => $"{mesh.Dimension - 1} {index + 1} \"{group.Name}\"")])
            + Section("Nodes", [.. mesh.Nodes.Select((node, index) => $"{index + 1} {node.X} {node.Y} {node.Z}")])
            + Section("Elements", [.. elements.Select((element, index) => $"{index + 1} {element.Type} 2 {element.Tag} {element.Tag} {string.Join(' ', element.Nodes.Select(node => node + 1))}")]);

        static string Section(string name, string[] lines) => $"${name}\n{lines.Length}\n{string.Join('\n', lines)}\n$End{name}\n";
    }

    /// <summary>Writes another mesh of the case's block.</summary>
    public string Block(string name, int countX, int countY, double width = 2)
    {
        var mesh = StructuredMeshes.Rectangle(CellType.Tri3, countX, countY, width);
        return Scratch.Write(name, MeshText(mesh, [.. new[] { "left", "top", "bottom" }.Select(side => (side, mesh.FacetsOn(side)))]));
    }

    public string[] Arguments(params string[] options) => ["study", folder.CasePath, "--out", Results, .. options];

    public CommandResult Study(params string[] options) => InProcess.Run(new(Environment), default, Arguments(options));

    public JsonNode Summary(params string[] options) => Study([.. options, "--json", "--no-report"]).Succeeds().Json;

    public string Read(string name) => File.ReadAllText(Path.Combine(Results, name));

    public void Dispose() => folder.Dispose();
}
