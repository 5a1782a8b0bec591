using Hemivar.Meshes;
using Hemivar.Numerics;

namespace Hemivar.Mechanics.Elements;

/// <summary>
/// Shares a loop that adds cells' terms to their nodes among threads. The nodes are cut into slabs; a thread visits every cell
/// that touches its slab, in the mesh's order, and writes to that slab's nodes alone. So each sum is formed in one order,
/// whatever the number of threads.
/// </summary>
internal sealed class CellSchedule
{
    private const int LeastCellsPerSlab = 2000;
    private const int Bins = 4096;

    /// <summary>A node's slab must fit in a byte, and each further slab repeats the cells on its border.</summary>
    private const int MostSlabs = 64;

    private readonly byte[] slabOfNode;
    private readonly List<int>[] cellsOfSlab;

    public CellSchedule(Mesh mesh)
    {
        var count = Math.Clamp(Math.Min(Workers.Count, mesh.CellCount / LeastCellsPerSlab), 1, MostSlabs);
        slabOfNode = count == 1 ? new byte[mesh.Nodes.Length] : Cut(mesh, count);
        cellsOfSlab = new List<int>[count];
        Workers.For(count, (slab, _) =>
        {
            var cells = new List<int>(mesh.CellCount / count * 11 / 10);
            for (var cell = 0; cell < mesh.CellCount; cell++)
            {
                foreach (var node in mesh.NodesOf(cell))
                {
                    if (slabOfNode[node] == slab)
                    {
                        cells.Add(cell);
                        break;
                    }
                }
            }

            cellsOfSlab[slab] = cells;
        });
    }

    public bool Owns(int slab, int node) => slabOfNode[node] == slab;

    /// <summary>Runs the loop, given the cells to visit and the slab to write to.</summary>
    public void Run(Action<List<int>, int> loop) => Workers.For(cellsOfSlab.Length, (slab, _) => loop(cellsOfSlab[slab], slab));

    // Slabs across the longest axis, with about equal numbers of nodes.
    private static byte[] Cut(Mesh mesh, int count)
    {
        var box = BoundingBox.Around(mesh.Nodes);
        var extent = box.Extent;
        var axis = extent.X >= Math.Max(extent.Y, extent.Z) ? 0 : extent.Y >= extent.Z ? 1 : 2;
        var (lower, scale) = (box.Low[axis], (Bins - 1) / extent[axis]);
        var before = new long[Bins + 1];
        foreach (var position in mesh.Nodes)
        {
            before[(int)((position[axis] - lower) * scale) + 1]++;
        }

        for (var bin = 0; bin < Bins; bin++)
        {
            before[bin + 1] += before[bin];
        }

        return Array.ConvertAll(
            mesh.Nodes, position => (byte)(before[(int)((position[axis] - lower) * scale)] * count / mesh.Nodes.Length));
    }
}
