using Hemivar.Contracts;
using Hemivar.Numerics;

namespace Hemivar.Meshes;

/// <summary>
/// Numbers a large mesh along Morton's curve, so that neighbours in space are neighbours in memory. With Gmsh's own numbers,
/// every loop over the cells of such a mesh spends half its time waiting for their nodes.
/// </summary>
internal static class SpatialOrder
{
    /// <summary>A smaller mesh fits in the cache, and keeps the order of its file.</summary>
    public const int LeastNodes = 20_000;

    private const int KeyBits = 18;
    private const int CellsPerTask = 16_384;

    /// <summary>The mesh in its new order, and the old index of each cell.</summary>
    public static (Mesh Mesh, int[] OldCells) Apply(Mesh mesh)
    {
        var cells = Indices.Identity(mesh.CellCount);
        if (mesh.Nodes.Length < LeastNodes)
        {
            return (mesh, cells);
        }

        var oldNodes = Indices.SortByKey(Indices.Identity(mesh.Nodes.Length), MortonKeys(mesh), 1 << KeyBits);
        var newNodes = Indices.Inverse(oldNodes);
        var nodes = HugePages.Uninitialized<Vector3D>(oldNodes.Length);
        for (var node = 0; node < nodes.Length; node++)
        {
            nodes[node] = mesh.Nodes[oldNodes[node]];
        }

        var firstNodes = HugePages.Uninitialized<int>(cells.Length);
        for (var cell = 0; cell < cells.Length; cell++)
        {
            firstNodes[cell] = newNodes[mesh.NodesOf(cell)[0]];
        }

        var oldCells = Indices.SortByKey(cells, firstNodes, nodes.Length);
        var newCells = new Lazy<int[]>(() => Indices.Inverse(oldCells));
        var groups = new List<PhysicalGroup>();
        foreach (var group in mesh.Groups)
        {
            var cellsOfGroup = group.Cells.Length == 0 || group.Cells.Length == cells.Length
                ? group.Cells
                : NewIndices(group.Cells, newCells.Value);
            groups.Add(
                group with
                {
                    Cells = cellsOfGroup,
                    Elements = Renumbered(group.Elements, Indices.Identity(group.Elements.Count), newNodes),
                });
        }

        return (new Mesh(mesh.Dimension, nodes, Renumbered(mesh.Cells, oldCells, newNodes), groups) { Warnings = mesh.Warnings },
        oldCells);
    }

    // The bounding box is halved again and again across its longest side, and each bit of a key tells a half.
    private static int[] MortonKeys(Mesh mesh)
    {
        var box = BoundingBox.Around(mesh.Nodes);
        double[] sides = [box.Extent.X, box.Extent.Y, box.Extent.Z];
        int[][] keysAlong = [[0], [0], [0]];
        for (var bit = KeyBits - 1; bit >= 0; bit--)
        {
            var axis = sides[0] >= Math.Max(sides[1], sides[2]) ? 0 : sides[1] >= sides[2] ? 1 : 2;
            var halves = new int[2 * keysAlong[axis].Length];
            for (var half = 0; half < halves.Length; half++)
            {
                halves[half] = keysAlong[axis][half / 2] | ((half % 2) << bit);
            }

            (keysAlong[axis], sides[axis]) = (halves, sides[axis] / 2);
        }

        var (keys, low) = (HugePages.Uninitialized<int>(mesh.Nodes.Length), box.Low);
        for (var node = 0; node < keys.Length; node++)
        {
            var offset = mesh.Nodes[node] - low;
            keys[node] = At(
                keysAlong[0],
                offset.X / sides[0]) | At(keysAlong[1], offset.Y / sides[1]) | At(keysAlong[2], offset.Z / sides[2]);
        }

        return keys;

        static int At(int[] keys, double place) => place < keys.Length ? keys[(int)place] : keys[^1];
    }

    private static CellList Renumbered(CellList cells, int[] order, int[] newNodes)
    {
        // With one type throughout, a cell's nodes are found without two more waits for memory.
        var width = cells.Count > 0 && cells.CountOf(cells.TypeOf(0)) == cells.Count ? cells.Starts[1] : 0;
        var (types, starts) = width > 0 ? (cells.Types, cells.Starts) : (new CellType[order.Length], new int[order.Length + 1]);
        var nodes = HugePages.Uninitialized<int>(cells.Nodes.Length);
        for (var cell = 0; width == 0 && cell < order.Length; cell++)
        {
            types[cell] = cells.TypeOf(order[cell]);
            starts[cell + 1] = starts[cell] + cells.NodesOf(order[cell]).Length;
        }

        Workers.ForRanges(order.Length, CellsPerTask, (from, to, _) =>
        {
            for (int cell = from, end = starts[from]; cell < to; cell++)
            {
                foreach (var node in width > 0 ? cells.Nodes.AsSpan(order[cell] * width, width) : cells.NodesOf(order[cell]))
                {
                    nodes[end++] = newNodes[node];
                }
            }
        });
        return new CellList(types, starts, nodes);
    }

    // Ascending, as a group's cells must be.
    private static int[] NewIndices(int[] members, int[] newCells)
    {
        var found = Array.ConvertAll(members, cell => newCells[cell]);
        Array.Sort(found);
        return found;
    }
}
