using System.Numerics;

namespace Hemivar.Meshes.Gmsh;

/// <summary>
/// Cells without repeats, and for each listed cell its index among them. Version 2 lists a cell once for each of its groups.
/// </summary>
internal sealed record DistinctCells(CellList Cells, int[] IndexOf)
{
    /// <summary>Drops the cells that have the same nodes as an earlier one.</summary>
    public static DistinctCells Of(CellList listed)
    {
        // Open addressing. A slot holds a hash in its upper half, and one more than the cell's index in its lower half.
        var slots = new ulong[BitOperations.RoundUpToPowerOf2((uint)(listed.Count + listed.Count / 2 + 1))];
        var mask = (uint)slots.Length - 1;
        var indexOf = new int[listed.Count];
        var count = 0;
        for (var cell = 0; cell < listed.Count; cell++)
        {
            var nodes = listed.NodesOf(cell);
            var hash = HashOf(nodes);
            var slot = hash & mask;
            while (slots[slot] != 0 && !(slots[slot] >> 32 == hash && AreSame(nodes, listed.NodesOf((int)slots[slot] - 1))))
            {
                slot = (slot + 1) & mask;
            }

            if (slots[slot] == 0)
            {
                slots[slot] = (ulong)hash << 32 | (uint)(cell + 1);
                indexOf[cell] = count++;
            }
            else
            {
                indexOf[cell] = indexOf[(int)slots[slot] - 1];
            }
        }

        if (count == listed.Count)
        {
            return new(listed, indexOf);
        }

        var distinct = new CellListBuilder(count);
        for (var cell = 0; cell < listed.Count; cell++)
        {
            if (indexOf[cell] == distinct.Count)
            {
                distinct.Add(listed.TypeOf(cell), listed.NodesOf(cell));
            }
        }

        return new(distinct.Build(), indexOf);
    }

    // The same for any order of the nodes.
    private static uint HashOf(ReadOnlySpan<int> nodes)
    {
        var sum = 0UL;
        foreach (var node in nodes)
        {
            var mixed = (ulong)(node + 1) * 0x9E3779B97F4A7C15;
            sum += (mixed ^ (mixed >> 29)) * 0xBF58476D1CE4E5B9;
        }

        return (uint)(sum >> 32);
    }

    private static bool AreSame(ReadOnlySpan<int> first, ReadOnlySpan<int> second) =>
        first.Length == second.Length && !first.ContainsAnyExcept(second) && !second.ContainsAnyExcept(first);
}
