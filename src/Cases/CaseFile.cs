using Hemivar.Cases.Files;
using Hemivar.Cases.Values;
using Hemivar.Cases.Yaml;
using Hemivar.Formulas;
using Hemivar.Messages;

namespace Hemivar.Cases;

/// <summary>A case file as far as it can be known without its mesh and its laws.</summary>
public sealed class CaseFile
{
    private readonly CaseRequest request;

    /// <summary>Reads the file, gathering the mistakes after which reading can go on.</summary>
    /// <exception cref="InputException">It cannot be read at all.</exception>
    public CaseFile(CaseRequest request, string? confinedTo, Mistakes mistakes)
    {
        this.request = request;
        Text = CaseText.Read(request.Path);
        var document = YamlReader.Read(Text, request.Path, mistakes);
        Root = document as CaseMap ?? throw new InputException(
            document.Location,
            document.IsNull ? "The case file is empty." : $"A case file holds keys with values, not {document.Describe()}.",
            "Start with a line such as 'mesh: block.msh'; 'hemivar init FILE.msh' writes a whole case.");

        var reader = new ValueReader(FormulaScope.Empty, mistakes);
        reader.CheckKeys(Root, CaseKeys.Top, "A case");
        ParameterNames = [.. (Root["parameters"] as CaseMap)?.Entries.Select(entry => entry.Name) ?? []];
        MeshLocation = request.Mesh is null ? (Root["mesh"] ?? Root).Location : new("--mesh");
        MeshPath = mistakes.Try(() => FindMesh(reader, confinedTo))!;
    }

    /// <summary>The path of the case file, as the user gave it.</summary>
    public string Path => request.Path;

    /// <summary>The file's name without its extension.</summary>
    public string Name => NameOf(Path);

    public string Text { get; }

    public CaseMap Root { get; }

    public IReadOnlyList<string> ParameterNames { get; }

    /// <summary>The mesh file, which exists. Null only after a mistake.</summary>
    public string MeshPath { get; }

    /// <summary>Where the mesh was named.</summary>
    public Location MeshLocation { get; }

    /// <exception cref="InputException">
    /// The file is not valid YAML, has an unknown top-level key, or its mesh is missing.
    /// </exception>
    public static CaseFile Read(CaseRequest request, string? confinedTo = null)
    {
        var mistakes = new Mistakes();
        var file = mistakes.Try(() => new CaseFile(request, confinedTo, mistakes));
        mistakes.ThrowIfAny();
        return file!;
    }

    public static string NameOf(string path) =>
        System.IO.Path.GetFileNameWithoutExtension(path) is var name && name.Trim('.').Length > 0 ? name : "case";

    private string? FindMesh(ValueReader reader, string? confinedTo)
    {
        var written = request.Mesh is null ? reader.Text(reader.Required(Root, "mesh", "The case", "block.msh"), "'mesh'") : null;
        var path = written is null ? request.Mesh : FilePaths.Beside(Path, written, MeshLocation);
        if (path is not null)
        {
            if (confinedTo is not null && path.Length > 0)
            {
                FilePaths.RequireInside(confinedTo, path, MeshLocation);
            }

            FilePaths.RequireFile(path, "mesh file", MeshLocation);
        }

        return path;
    }
}
