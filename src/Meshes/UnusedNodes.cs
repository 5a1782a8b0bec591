using Hemivar.Contracts;
using Hemivar.Numerics;

namespace Hemivar.Meshes;

internal static class UnusedNodes
{
    /// <summary>The mesh on those nodes that its cells use, in their old order.</summary>
    public static Mesh Drop(
        int dimension, ReadOnlySpan<Vector3D> nodes, CellList cells, List<PhysicalGroup> groups, IReadOnlyList<string> warnings)
    {
        var newIndex = Indices.Filled(nodes.Length, -1);
        foreach (var node in cells.Nodes)
        {
            newIndex[node] = 0;
        }

        var kept = HugePages.Uninitialized<Vector3D>(newIndex.AsSpan().Count(0));
        for (int node = 0, count = 0; node < nodes.Length; node++)
        {
            if (newIndex[node] == 0)
            {
                kept[count] = nodes[node];
                newIndex[node] = count++;
            }
        }

        if (kept.Length < nodes.Length)
        {
            cells = new CellList(cells.Types, cells.Starts, Array.ConvertAll(cells.Nodes, node => newIndex[node]));
            groups = groups.ConvertAll(group => Renumbered(group, newIndex));
        }

        return new Mesh(dimension, kept, cells, groups) { Warnings = warnings };
    }

    private static PhysicalGroup Renumbered(PhysicalGroup group, int[] newIndex)
    {
        var attached = new CellListBuilder();
        for (var element = 0; element < group.Elements.Count; element++)
        {
            var nodes = Array.ConvertAll(group.Elements.NodesOf(element).ToArray(), node => newIndex[node]);
            if (!nodes.AsSpan().Contains(-1))
            {
                attached.Add(group.Elements.TypeOf(element), nodes);
            }
        }

        return group with
        {
            Elements = attached.Build(),
            DetachedCount = group.DetachedCount + group.Elements.Count - attached.Count,
        };
    }
}
