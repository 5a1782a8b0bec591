using Hemivar.Contracts;

namespace Hemivar.Meshes;

/// <summary>Finds the cell that holds a point. It may be used from several threads.</summary>
public sealed class CellLocator(Mesh mesh)
{
    // A few probes are found sooner by looking at every cell than by sorting the cells into a tree.
    private const int SearchesWithoutTree = 16;
    private const int CellsPerLeaf = 8;

    private readonly Lazy<Branch> tree = new(() => BuildTree(mesh));
    private long searchCount;

    /// <summary>
    /// The cell in which the point lies deepest, with its reference coordinates there, or null outside the mesh.
    /// </summary>
    /// <param name="point">The position; z is ignored in 2D.</param>
    /// <param name="tolerance">How far outside a cell the point may lie, as a share of the cell's size; at most 0.1.</param>
    /// <param name="admits">Which cells to consider, where bodies touch or overlap; by default all.</param>
    public (int Cell, Vector3D Reference)? Find(Vector3D point, double tolerance = 1e-6, Predicate<int>? admits = null)
    {
        point = mesh.Dimension == 2 ? point with { Z = 0 } : point;
        var best = new Candidate(-1, default, tolerance, admits);
        if (Interlocked.Increment(ref searchCount) > SearchesWithoutTree)
        {
            Search(tree.Value, point, ref best);
        }
        else
        {
            for (var cell = 0; cell < mesh.CellCount; cell++)
            {
                Try(cell, point, ref best);
            }
        }

        return best.Cell < 0 ? null : (best.Cell, best.Reference);
    }

    private void Search(Branch branch, Vector3D point, ref Candidate best)
    {
        if (branch.Box.Contains(point))
        {
            foreach (var cell in branch.Cells)
            {
                Try(cell, point, ref best);
            }

            foreach (var child in branch.Children)
            {
                Search(child, point, ref best);
            }
        }
    }

    // Newton's method on x(ξ) = point.
    private void Try(int cell, Vector3D point, ref Candidate best)
    {
        if (!ReachOf(mesh, cell).Contains(point) || best.Admits?.Invoke(cell) == false)
        {
            return;
        }

        var shape = mesh.ShapeOf(cell);
        var xi = shape.Centroid;
        for (var iteration = 0; iteration < 40; iteration++)
        {
            var mapped = mesh.Map(cell, xi);
            var defect = point - mapped.Position;
            var step = mapped.StepFor(defect);
            xi += step / Math.Max(1, step.Length);
            if (step.Length < 1e-10 || defect.Length < 1e-15 * point.Length)
            {
                var outside = shape.DistanceOutside(xi);
                if (outside < best.Outside || (outside == best.Outside && cell < best.Cell))
                {
                    best = new Candidate(cell, xi, outside, best.Admits);
                }

                return;
            }
        }
    }

    // A curved cell can bulge beyond the box around its nodes, by less than half that box.
    private static BoundingBox ReachOf(Mesh mesh, int cell)
    {
        var box = BoundingBox.Around(mesh.Nodes, mesh.NodesOf(cell));
        var margin = (mesh.ShapeOf(cell).Order == 2 ? 0.6 : 0.1) * box.Extent;
        return new BoundingBox(box.Low - margin, box.High + margin);
    }

    private static Branch BuildTree(Mesh mesh) =>
        Split(mesh, [.. Enumerable.Range(0, mesh.CellCount)], new double[mesh.CellCount]);

    private static Branch Split(Mesh mesh, Span<int> cells, Span<double> keys)
    {
        var box = ReachOf(mesh, cells[0]);
        foreach (var cell in cells)
        {
            var reach = ReachOf(mesh, cell);
            box = box.Including(reach.Low).Including(reach.High);
        }

        if (cells.Length <= CellsPerLeaf)
        {
            return new Branch(box, [.. cells], []);
        }

        var (width, height, depth) = box.Extent;
        var axis = width >= Math.Max(height, depth) ? 0 : height >= depth ? 1 : 2;
        for (var index = 0; index < cells.Length; index++)
        {
            keys[index] = mesh.Nodes[mesh.NodesOf(cells[index])[0]][axis];
        }

        keys.Sort(cells);
        var half = cells.Length / 2;
        return new Branch(box, [], [Split(mesh, cells[..half], keys[..half]), Split(mesh, cells[half..], keys[half..])]);
    }

    private readonly record struct Candidate(int Cell, Vector3D Reference, double Outside, Predicate<int>? Admits);

    private sealed record Branch(BoundingBox Box, int[] Cells, Branch[] Children);
}
