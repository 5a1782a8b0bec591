using Hemivar.Meshes;
using Hemivar.Numerics;

namespace Hemivar.Mechanics.Assembly;

/// <summary>Finds which nodes the stiffness couples.</summary>
internal static class NodeGraph
{
    private const int NodesPerPart = 4096;

    /// <summary>Joins the nodes of each cell, and those of each further set, which may name nodes beyond the mesh's.</summary>
    public static Graph Of(Mesh mesh, IEnumerable<int[]> furtherSets)
    {
        var further = new Dictionary<int, List<int>>();
        foreach (var set in furtherSets.Where(set => set.Length > 1))
        {
            foreach (var node in set)
            {
                further.TryAdd(node, []);
                further[node].AddRange(set);
            }
        }

        var topology = mesh.Topology;
        var count = Math.Max(mesh.Nodes.Length, further.Count > 0 ? further.Keys.Max() + 1 : 0);
        var starts = new int[count + 1];
        var parts = new List<int>[(count + NodesPerPart - 1) / NodesPerPart];
        var lastRows = new int[Workers.Count][];
        Workers.For(parts.Length, (part, worker) =>
        {
            // One more than the last row that each node was put in.
            var lastRow = lastRows[worker] ??= new int[count];
            var rows = parts[part] = new(8 * NodesPerPart);
            for (var node = part * NodesPerPart; node < Math.Min(count, (part + 1) * NodesPerPart); node++)
            {
                var start = rows.Count;
                foreach (var cell in node < mesh.Nodes.Length ? topology.CellsAround(node) : [])
                {
                    AddNew(mesh.NodesOf(cell), node + 1, lastRow, rows);
                }

                if (further.TryGetValue(node, out var others))
                {
                    AddNew([.. others], node + 1, lastRow, rows);
                }

                starts[node + 1] = rows.Count - start;
                rows.Sort(start, rows.Count - start, null);
            }
        });

        for (var node = 0; node < count; node++)
        {
            starts[node + 1] += starts[node];
        }

        var neighbours = GC.AllocateUninitializedArray<int>(starts[count]);
        Workers.For(parts.Length, (part, _) => parts[part].CopyTo(neighbours, starts[part * NodesPerPart]));
        return new(starts, neighbours);
    }

    private static void AddNew(ReadOnlySpan<int> nodes, int row, int[] lastRow, List<int> rows)
    {
        foreach (var node in nodes)
        {
            if (lastRow[node] != row)
            {
                lastRow[node] = row;
                rows.Add(node);
            }
        }
    }
}
