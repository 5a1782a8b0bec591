using Hemivar.Meshes;
using Hemivar.Numerics;
using Hemivar.Numerics.Multigrid;

namespace Hemivar.Solver.Systems;

/// <summary>
/// Finds a part that hangs on one node or edge and can turn about it. A factorisation meets such a part as a zero pivot.
/// Multigrid need not notice it, and would give one of many solutions.
/// </summary>
internal static class Hinges
{
    /// <summary>
    /// A motion whose energy is below this share of that in the diagonal is free, as a pivot of that share is zero.
    /// </summary>
    private const double LeastEnergy = 1e-13;

    /// <summary>This leaves so little of the other motions that a free one stands out even among millions.</summary>
    private const double Reduction = 1e-12;

    private const int MostCycles = 300;
    private const int RestartLength = 30;
    private const int NodesPerTask = 4096;

    /// <summary>
    /// Whether the cells around some node fall into sets that share no side. Without such a node there is no hinge.
    /// </summary>
    public static bool AreConceivable(Mesh mesh)
    {
        var (nodes, found) = (MeshHierarchy.OuterNodes(mesh), false);
        Workers.ForRanges(nodes.Length, NodesPerTask, (from, to, _) =>
        {
            List<int> cells = [];
            foreach (var node in nodes.AsSpan(from..to))
            {
                cells.Clear();
                cells.AddRange(mesh.Topology.CellsAround(node));
                if (!AreJoinedBySides(mesh, cells))
                {
                    found = true;
                }
            }
        });
        return found;
    }

    /// <summary>Solving K e = K x for a random x leaves in x - e the motions that K does not resist.</summary>
    /// <param name="matrix">K.</param>
    /// <param name="multigrid">Its hierarchy, whose terms are replaced.</param>
    /// <param name="isFixed">Which unknowns are prescribed.</param>
    /// <param name="heldNodes">Nodes that contact may hold. They are given springs.</param>
    /// <exception cref="NotPositiveDefiniteException">Some part can move freely.</exception>
    public static void RequireNone(BlockSparseMatrix matrix, AlgebraicMultigrid multigrid, bool[] isFixed, int[] heldNodes)
    {
        var (diagonal, dimension) = (matrix.Diagonal(), matrix.BlockSize);
        var spring = diagonal.Max();
        multigrid.UseTerms([.. heldNodes.Select(node => new NodeTerm([node], [1], [spring, 0, 0, 0, spring, 0, 0, 0, spring]))]);

        var (motion, forces, resisted) = (Vectors.Random(matrix.Size), new double[matrix.Size], new double[matrix.Size]);
        motion = [.. motion.Select((move, unknown) => isFixed[unknown] ? 0 : move)];
        Multiply(motion, forces);
        new Gmres(matrix.Size, RestartLength).Solve(Multiply, multigrid.Cycle, forces, resisted, Reduction, MostCycles);
        Vectors.AddScaled(motion, -1, resisted);
        Multiply(motion, forces);
        double[] energies = [.. diagonal.Zip(motion, (entry, move) => entry * move * move)];
        if (Vectors.Dot(motion, forces) < LeastEnergy * energies.Sum())
        {
            throw new NotPositiveDefiniteException(Array.IndexOf(energies, energies.Max()));
        }

        void Multiply(double[] x, double[] product)
        {
            matrix.Multiply(x, product);
            foreach (var node in heldNodes)
            {
                Vectors.AddScaled(product.AsSpan(node * dimension, dimension), spring, x.AsSpan(node * dimension, dimension));
            }
        }
    }

    // The cells that have been reached from the first are moved to the front of the list.
    private static bool AreJoinedBySides(Mesh mesh, List<int> cells)
    {
        var reached = 1;
        for (var from = 0; from < reached; from++)
        {
            var corners = mesh.Cells.CornersOf(cells[from]);
            for (var other = reached; other < cells.Count; other++)
            {
                var shared = 0;
                foreach (var node in mesh.NodesOf(cells[other]))
                {
                    shared += corners.Contains(node) ? 1 : 0;
                }

                if (shared >= mesh.Dimension)
                {
                    (cells[reached], cells[other]) = (cells[other], cells[reached]);
                    reached++;
                }
            }
        }

        return reached >= cells.Count;
    }
}
