using System.Security.Cryptography;
using Hemivar.Analysis.Doubts;
using Hemivar.Reports.Results;
using Hemivar.Solver.Stepping;

namespace Hemivar.Runs.Solving;

/// <summary>checkpoint.bin: a stepped solve after one of its steps. It ends in a SHA-256 digest of its content.</summary>
/// <param name="Checkpoint">The solver's history.</param>
/// <param name="SeriesMark">How far the series of results had come.</param>
/// <param name="Doubts">The doubts of the steps so far.</param>
internal sealed record SavedRun(Checkpoint Checkpoint, long SeriesMark, IReadOnlyList<Doubt> Doubts)
{
    /// <summary>The run in a file; null if the file is damaged, or has another fingerprint.</summary>
    public static SavedRun? Read(string path, string fingerprint)
    {
        var bytes = File.ReadAllBytes(path);
        var length = bytes.Length - SHA256.HashSizeInBytes;
        if (length < 0 || !SHA256.HashData(bytes.AsSpan(0, length)).AsSpan().SequenceEqual(bytes.AsSpan(length)))
        {
            return null;
        }

        using var reader = new BinaryReader(new MemoryStream(bytes));
        return reader.ReadString() == ResultNames.CheckpointHeading && reader.ReadString() == fingerprint
            ? new(Checkpoint.Read(reader), reader.ReadInt64(), StoredDoubts.Read(reader))
            : null;
    }

    public void Write(Stream stream, string fingerprint)
    {
        using var hash = SHA256.Create();
        using
            (var writer = new BinaryWriter(
                new BufferedStream(new CryptoStream(stream, hash, CryptoStreamMode.Write, leaveOpen: true))))
        {
            writer.Write(ResultNames.CheckpointHeading);
            writer.Write(fingerprint);
            Checkpoint.Write(writer);
            writer.Write(SeriesMark);
            StoredDoubts.Write(writer, Doubts);
        }

        stream.Write(hash.Hash);
    }
}
