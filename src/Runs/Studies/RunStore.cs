using System.Security.Cryptography;
using System.Text.RegularExpressions;
using Hemivar.Analysis.Studies;
using Hemivar.Messages;
using Hemivar.Reports.Results;
using Hemivar.Runs.Batches;

namespace Hemivar.Runs.Studies;

/// <summary>
/// The finished solves of a study, one file each. A file's name is a digest of all that decides its content: the program, the
/// case with its settings and plugins, the mesh, ε and k. So a run of a changed case is never found, and one of an unchanged case
/// always is.
/// </summary>
public sealed partial class RunStore
{
    private const string Format = "Hemivar study run 2";
    private const int DigestLength = 20;

    private readonly StudySetup setup;
    private readonly string caseDigest;
    private readonly Dictionary<int, string> meshDigests = [];

    public RunStore(string studyFolder, StudySetup setup)
    {
        (Folder, this.setup) = (Path.Combine(studyFolder, ListedFiles.Runs), setup);
        var loaded = setup.Case;
        caseDigest = Fingerprint.Of(
            [
                Format, loaded.File.Text, .. loaded.Request.Settings, Fingerprint.OfProgram(), Fingerprint.OfPlugins(loaded),
            ])[..DigestLength];
    }

    public string Folder { get; }

    /// <summary>The run, or null if it is missing or damaged.</summary>
    public StoredRun? Find(StudySolve solve)
    {
        var path = PathOf(solve);
        var bytes = File.Exists(path) ? File.ReadAllBytes(path) : [];
        var length = bytes.Length - SHA256.HashSizeInBytes;
        if (length < 0 || !SHA256.HashData(bytes.AsSpan(0, length)).AsSpan().SequenceEqual(bytes.AsSpan(length)))
        {
            return null;
        }

        using var reader = new BinaryReader(new MemoryStream(bytes));
        return reader.ReadString() == Format ? StoredRun.Read(reader) : null;
    }

    public void Save(StudySolve solve, StoredRun run)
    {
        var content = new MemoryStream();
        using var writer = new BinaryWriter(content);
        writer.Write(Format);
        run.Write(writer);
        writer.Write(SHA256.HashData(content.GetBuffer().AsSpan(0, (int)content.Length)));
        WholeFile.Write(PathOf(solve), content.WriteTo);
    }

    public void Remove(StudySolve solve) => File.Delete(PathOf(solve));

    /// <summary>Deletes the runs of other cases, and tells how many there were.</summary>
    public int RemoveStale()
    {
        var stale = Directory.CreateDirectory(Folder).GetFiles()
            .Where(file => RunName().IsMatch(file.Name) && !file.Name.StartsWith(caseDigest, StringComparison.Ordinal)).ToList();
        stale.ForEach(file => file.Delete());
        return stale.Count;
    }

    [GeneratedRegex(@"^[0-9a-f]{20}-[0-9a-f]{20}-[0-9a-f]{16}(-k[0-9]+)?\.run$")]
    private static partial Regex RunName();

    private string PathOf(StudySolve solve)
    {
        var (rung, epsilon, halvings) = solve;
        if (!meshDigests.TryGetValue(rung, out var meshDigest))
        {
            meshDigests[rung] = meshDigest = Fingerprint.Of(setup.Plan.Meshes[rung])[..DigestLength];
        }

        // A solve of a study in k keeps more than the same solve of another study.
        var steps = setup.Plan.RefinesSteps && epsilon == 0 ? $"-k{halvings}" : "";
        return Path.Combine(Folder, $"{caseDigest}-{meshDigest}-{BitConverter.DoubleToInt64Bits(epsilon):x16}{steps}.run");
    }
}
