using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;
using Hemivar.Host.Commands;
using Hemivar.Host.Results;
using Hemivar.Mechanics;
using Hemivar.Meshes;

namespace Hemivar.Host.Studies;

/// <summary>
/// The finished solves of a study, one file each. A file's name is a digest of all that decides its content: the program, the case with
/// its settings and plugins, the mesh, and ε. So a run of a changed case is never found, and one of an unchanged case always is.
/// </summary>
internal sealed partial class RunStore
{
    private const string Format = "Hemivar study run 1";

    private readonly StudySetup setup;
    private readonly string caseDigest;
    private readonly Dictionary<int, string> meshDigests = [];

    public RunStore(string studyFolder, StudySetup setup)
    {
        (Folder, this.setup) = (Path.Combine(studyFolder, ListedFiles.Runs), setup);
        var loaded = setup.Case;
        Type[] program = [typeof(RunStore), typeof(Simulation), typeof(Mesh), typeof(Numerics.Vectors), typeof(Contracts.Law)];
        string[] parts =
        [
            Format, loaded.File.Text, .. loaded.Request.Settings, .. program.Select(type => $"{type.Module.ModuleVersionId}"),
            .. loaded.Catalog.Used.Select(plugin => $"{plugin.Hash} {plugin.ToJson()["dependencies"]?.ToJsonString()}").Order(StringComparer.Ordinal),
        ];
        caseDigest = Digest(SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\0', parts))));
    }

    public string Folder { get; }

    /// <summary>The run, or null if it is missing or damaged.</summary>
    public StoredRun? Find(int rung, double epsilon)
    {
        var path = PathOf(rung, epsilon);
        var bytes = File.Exists(path) ? File.ReadAllBytes(path) : [];
        var length = bytes.Length - SHA256.HashSizeInBytes;
        if (length < 0 || !SHA256.HashData(bytes.AsSpan(0, length)).AsSpan().SequenceEqual(bytes.AsSpan(length)))
        {
            return null;
        }

        using var reader = new BinaryReader(new MemoryStream(bytes));
        return reader.ReadString() == Format ? StoredRun.Read(reader) : null;
    }

    public void Save(int rung, double epsilon, StoredRun run)
    {
        var content = new MemoryStream();
        using var writer = new BinaryWriter(content);
        writer.Write(Format);
        run.Write(writer);
        writer.Write(SHA256.HashData(content.GetBuffer().AsSpan(0, (int)content.Length)));
        WholeFile.Write(PathOf(rung, epsilon), content.WriteTo);
    }

    public void Remove(int rung, double epsilon) => File.Delete(PathOf(rung, epsilon));

    /// <summary>Deletes the runs of other cases, and tells how many there were.</summary>
    public int RemoveStale()
    {
        var stale = Directory.CreateDirectory(Folder).GetFiles()
            .Where(file => RunName().IsMatch(file.Name) && !file.Name.StartsWith(caseDigest, StringComparison.Ordinal)).ToList();
        stale.ForEach(file => file.Delete());
        return stale.Count;
    }

    [GeneratedRegex(@"^[0-9a-f]{20}-[0-9a-f]{20}-[0-9a-f]{16}\.run$")]
    private static partial Regex RunName();

    private static string Digest(byte[] hash) => Convert.ToHexStringLower(hash)[..20];

    // The mesh as it was read, rather than its file: a .geo may include others.
    private static string Digest(Mesh mesh)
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

        return Digest(hash.GetCurrentHash());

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

    private string PathOf(int rung, double epsilon)
    {
        if (!meshDigests.TryGetValue(rung, out var meshDigest))
        {
            meshDigests[rung] = meshDigest = Digest(setup.Plan.Meshes[rung]);
        }

        return Path.Combine(Folder, $"{caseDigest}-{meshDigest}-{BitConverter.DoubleToInt64Bits(epsilon):x16}.run");
    }
}
