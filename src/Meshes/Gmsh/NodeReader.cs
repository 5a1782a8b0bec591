using System.Runtime.CompilerServices;
using Hemivar.Contracts;
using Hemivar.Numerics;

namespace Hemivar.Meshes.Gmsh;

/// <summary>Reads the nodes, and finds them again by their tags, which may be sparse and in any order.</summary>
internal sealed class NodeReader(MshCursor cursor)
{
    private Vector3D[] positions = [];
    private int count;

    // One more than the node's index, by tag. Tags too large for a table that is in proportion to the file go in the dictionary.
    private int[] smallTags = [];
    private Dictionary<long, int>? largeTags;

    public ReadOnlySpan<Vector3D> Positions => positions.AsSpan(0, count);

    /// <summary>The node's index, or -1 if no node has the tag.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int IndexOf(long tag) =>
        (ulong)tag < (ulong)smallTags.Length ? smallTags[tag] - 1 : largeTags?.GetValueOrDefault(tag, -1) ?? -1;

    public void Read(bool isParametric)
    {
        if (cursor.Format.Version >= MshVersion.V40)
        {
            ReadBlocks();
            return;
        }

        var listed = cursor.ReadCountLine("nodes", 4, MeshLimits.Nodes - count);
        Reserve(listed);
        for (var node = 0; node < listed; node++)
        {
            var start = cursor.BeginRecord();
            Add(cursor.ReadTag("a node's tag"), ReadPosition(cursor));
            if (isParametric)
            {
                var dimension = cursor.ReadDimension();
                cursor.ReadInt("an entity's tag");
                cursor.Skip(dimension % 3);
            }

            cursor.EndRecord(start);
        }
    }

    private void ReadBlocks()
    {
        var (blockCount, total) = cursor.ReadBlockCounts("nodes", 4, MeshLimits.Nodes - count);
        Reserve(total);
        var tagsComeFirst = cursor.Format.Version == MshVersion.V41;
        for (var block = 0; block < blockCount; block++)
        {
            var (dimension, _) = cursor.ReadBlockEntity();
            var parameterCount = cursor.ReadInt("0 or 1 for parametric nodes") == 0 ? 0 : dimension;
            var listed = cursor.ReadCount("nodes", 4, MeshLimits.Nodes - count);
            Reserve(listed);
            var (first, tags) = (count, new long[listed]);
            for (var node = 0; tagsComeFirst && node < listed; node++)
            {
                tags[node] = cursor.ReadTag("a node's tag");
            }

            cursor.ReadRecords(listed, (record, node) =>
            {
                tags[node] = tagsComeFirst ? tags[node] : record.ReadTag("a node's tag");
                positions[first + node] = ReadPosition(record);
                record.Skip(parameterCount);
            });
            for (var node = 0; node < listed; node++)
            {
                Add(tags[node], positions[first + node]);
            }
        }
    }

    private static Vector3D ReadPosition(MshCursor record) =>
        new(record.ReadCoordinate(), record.ReadCoordinate(), record.ReadCoordinate());

    private void Reserve(int more)
    {
        if (count + more > positions.Length)
        {
            positions = HugePages.Resized(positions, Math.Max(count + more, 2 * positions.Length));
        }
    }

    private void Add(long tag, Vector3D position)
    {
        if (IndexOf(tag) is >= 0 and var earlier)
        {
            if (positions[earlier] != position)
            {
                throw cursor.Malformed(
                    $"Node {tag} is listed twice, at {positions[earlier]} and at {position}.", "Give each node its own tag.");
            }

            return;
        }

        var mostSmallTags = cursor.Length / 4;
        if (tag < 0 || tag >= mostSmallTags)
        {
            largeTags ??= new Dictionary<long, int>(
                EqualityComparer<long>.Create((a, b) => a == b, key => HashCode.Combine((int)key, (int)(key >> 32))));
            largeTags.Add(tag, count);
        }
        else
        {
            if (tag >= smallTags.Length)
            {
                Array.Resize(ref smallTags, (int)Math.Min(mostSmallTags, Math.Max(2 * tag, positions.Length) + 1));
            }

            smallTags[tag] = count + 1;
        }

        positions[count++] = position;
    }
}
