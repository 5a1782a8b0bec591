using Hemivar.Analysis.Doubts;
using Hemivar.Contracts;
using Hemivar.Numerics;

namespace Hemivar.Runs.Solving;

/// <summary>Doubts in the binary files from which a solve or a study goes on.</summary>
internal static class StoredDoubts
{
    public static IReadOnlyList<Doubt> Read(BinaryReader reader) =>
        reader.ReadEach(() => new Doubt(reader.ReadString(), reader.ReadString())
        {
            Place = reader.ReadArray<Vector3D>() is [var place] ? place : null,
            Group = reader.ReadEach(reader.ReadString).SingleOrDefault(),
            Step = reader.ReadArray<int>() is [var step] ? step : null,
            Excess = reader.ReadDouble(),
        });

    public static void Write(BinaryWriter writer, IReadOnlyList<Doubt> doubts) => writer.WriteEach(doubts, doubt =>
    {
        writer.Write(doubt.Kind);
        writer.Write(doubt.Message);
        writer.WriteArray<Vector3D>(doubt.Place is { } place ? [place] : []);
        writer.WriteEach<string>(doubt.Group is { } group ? [group] : [], writer.Write);
        writer.WriteArray<int>(doubt.Step is { } step ? [step] : []);
        writer.Write(doubt.Excess);
    });
}
