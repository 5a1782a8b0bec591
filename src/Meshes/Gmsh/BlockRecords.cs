using Hemivar.Numerics;

namespace Hemivar.Meshes.Gmsh;

/// <summary>
/// Reads the records of a block of nodes or elements, on all cores where the block is long and has one record to a line.
/// </summary>
internal static class BlockRecords
{
    private const int LeastShared = 10_000;
    private const int BytesPerTask = 1 << 17;

    /// <summary>
    /// Calls the reader for each index, with a cursor at that record. It may be called more than once for an index.
    /// </summary>
    public static void ReadRecords(this MshCursor cursor, int count, Action<MshCursor, int> read)
    {
        if (cursor.Format.IsBinary || count < LeastShared || !TryShared(cursor, count, read))
        {
            ReadRange(cursor, 0, count, read);
        }
    }

    // If each task ends where the next began, they have read what one cursor would. Any fault is left for that one cursor to find
    // and word.
    private static bool TryShared(MshCursor cursor, int count, Action<MshCursor, int> read)
    {
        var scout = cursor.At(cursor.SkipSpace());
        List<int> positions = [scout.Position], firsts = [0];
        while (firsts[^1] < count)
        {
            var piece = scout.Remaining[..Math.Min(BytesPerTask, scout.Remaining.Length)];
            if (piece.LastIndexOf((byte)'\n') is not (>= 0 and var lastBreak))
            {
                return false;
            }

            firsts.Add(Math.Min(count, firsts[^1] + piece.Count((byte)'\n')));
            scout.Position += lastBreak;
            positions.Add(scout.SkipSpace());
        }

        var (isRegular, end) = (true, 0);
        Workers.For(firsts.Count - 1, (task, _) =>
        {
            var own = cursor.At(positions[task]);
            try
            {
                ReadRange(own, firsts[task], Volatile.Read(ref isRegular) ? firsts[task + 1] : 0, read);
                if (firsts[task + 1] == count)
                {
                    end = own.Position;
                }

                if (own.HasRaggedRecord || (firsts[task + 1] < count && own.SkipSpace() != positions[task + 1]))
                {
                    isRegular = false;
                }
            }
            catch (MeshException)
            {
                isRegular = false;
            }
        });
        cursor.Position = isRegular ? end : cursor.Position;
        return isRegular;
    }

    private static void ReadRange(MshCursor cursor, int from, int to, Action<MshCursor, int> read)
    {
        for (var index = from; index < to; index++)
        {
            var start = cursor.BeginRecord();
            read(cursor, index);
            cursor.EndRecord(start);
        }
    }
}
