using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using Hemivar.Cases;
using Hemivar.Meshes;
using Hemivar.Solver;

namespace Hemivar.Runs.Batches;

/// <summary>SHA-256 digests of what decides a result, by which a study or a sweep knows a saved one to be still true.</summary>
public static class Fingerprint
{
    /// <summary>The build of every assembly that a solve runs through.</summary>
    public static string OfProgram()
    {
        Type[] witnesses =
        [
            typeof(Contracts.Law), typeof(Numerics.Vectors), typeof(Mesh), typeof(Simulation), typeof(Analysis.Studies.StudyPlan),
            typeof(Formulas.Expression), typeof(Plugins.LawCatalog), typeof(Case), typeof(Reports.Results.Summary),
            typeof(Fingerprint),
        ];
        return Of(witnesses.Select(type => $"{type.Module.ModuleVersionId}"));
    }

    /// <summary>The plugins that a case uses, with their private libraries.</summary>
    public static string OfPlugins(Case loaded) => OfPlugins(loaded.Catalog.Used.Select(plugin => plugin.ToJson()));

    /// <summary>The same, from the plugins' records in a summary.</summary>
    public static string OfPlugins(IEnumerable<JsonNode?> records) =>
        Of(
            records.Select(record => $"{record?["hash"]} {record?["dependencies"]?.ToJsonString()}")
                .Order(StringComparer.Ordinal));

    public static string OfFile(string path)
    {
        using var stream = File.OpenRead(path);
        return Convert.ToHexStringLower(SHA256.HashData(stream));
    }

    public static string Of(IEnumerable<string?> parts) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\0', parts))));

    /// <summary>The mesh as it was read, rather than its file: a .geo may include others, and Gmsh may have changed.</summary>
    public static string Of(Mesh mesh)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        Add(mesh.Nodes);
        AddCells(mesh.Cells);
        foreach (var group in mesh.Groups)
        {
            Add($"{group.Dimension} {group.Tag} {group.Name}".ToCharArray());
            Add(group.Cells);
            AddCells(group.Elements);
        }

        return Convert.ToHexStringLower(hash.GetCurrentHash());

        void AddCells(CellList cells)
        {
            Add(cells.Types);
            Add(cells.Nodes);
        }

        void Add<T>(T[] values)
            where T : unmanaged
        {
            hash.AppendData(BitConverter.GetBytes(values.Length));
            hash.AppendData(MemoryMarshal.AsBytes(values.AsSpan()));
        }
    }
}
