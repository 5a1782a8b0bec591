using Hemivar.Meshes;
using Hemivar.Numerics;
using Hemivar.Numerics.Multigrid;

namespace Hemivar.Solver.Systems;

/// <summary>Gives multigrid what it needs to know of a mesh. The graph may have further nodes, which belong to no cell.</summary>
internal static class MeshHierarchy
{
    /// <param name="mesh">The mesh.</param>
    /// <param name="matrix">Its stiffness.</param>
    /// <param name="isFixed">Which unknowns are prescribed.</param>
    /// <param name="contactNodes">The nodes that contact may hold.</param>
    /// <exception cref="NotPositiveDefiniteException">A part can turn about a hinge.</exception>
    public static AlgebraicMultigrid Build(Mesh mesh, BlockSparseMatrix matrix, bool[] isFixed, int[] contactNodes)
    {
        var count = matrix.Graph.NodeCount;
        var corners = mesh.Order == 2 ? Corners(mesh, count) : null;
        var multigrid = new AlgebraicMultigrid(matrix, Coordinates(mesh, count), isFixed, corners);
        if (Hinges.AreConceivable(mesh))
        {
            Hinges.RequireNone(matrix, multigrid, isFixed, contactNodes);
        }

        return multigrid;
    }

    public static int[] OuterNodes(Mesh mesh)
    {
        var (isOuter, found) = (new bool[mesh.Nodes.Length], new List<int>());
        foreach (var facet in mesh.Topology.OuterFacets)
        {
            foreach (var node in mesh.NodesOf(facet))
            {
                if (!isOuter[node])
                {
                    isOuter[node] = true;
                    found.Add(node);
                }
            }
        }

        return [.. found];
    }

    /// <summary>Three numbers for each node. A node beyond the mesh's is put where the first is.</summary>
    public static double[] Coordinates(Mesh mesh, int count)
    {
        var coordinates = new double[3 * count];
        for (var node = 0; node < count; node++)
        {
            var position = mesh.Nodes[node < mesh.Nodes.Length ? node : 0];
            (coordinates[3 * node], coordinates[3 * node + 1], coordinates[3 * node + 2]) = position;
        }

        return coordinates;
    }

    private static CornerInterpolation Corners(Mesh mesh, int count)
    {
        var starts = new int[count + 1];
        var (corners, weights) = (new List<int>(2 * count), new List<double>(2 * count));
        for (var node = 0; node < count; node++)
        {
            if (node < mesh.Nodes.Length && mesh.Topology.CellsAround(node) is [var cell, ..])
            {
                var nodes = mesh.NodesOf(cell);
                var around = mesh.ShapeOf(cell).CornersOfNode[nodes.IndexOf(node)];
                foreach (var corner in around)
                {
                    corners.Add(nodes[corner]);
                    weights.Add(1.0 / around.Length);
                }
            }
            else
            {
                corners.Add(node);
                weights.Add(1);
            }

            starts[node + 1] = corners.Count;
        }

        return new(starts, [.. corners], [.. weights]);
    }
}
