using Hemivar.Contracts;
using Hemivar.Mechanics.Elements;
using Hemivar.Meshes;
using Hemivar.Numerics;
using Hemivar.Solver.Solutions;

namespace Hemivar.Analysis.Estimates;

/// <summary>
/// Recovers the strain of quadratic cells, after Zienkiewicz and Zhu. Around each corner a quadratic polynomial is fitted to the
/// strain at the Gauss points of the cells of one material, and a node takes the mean of the polynomials of its corners.
/// A plain mean at the nodes would not do: the error of a quadratic cell is about the same on both sides of a node.
/// </summary>
internal sealed class PatchRecovery
{
    private const int Grain = 512;

    /// <summary>
    /// A patch needs this many points for each coefficient. One that lacks them takes in the next ring of cells.
    /// </summary>
    private const double LeastPointsPerTerm = 2.5;

    /// <summary>Keeps a polynomial straight in a direction in which the points say nothing, as across a single layer.</summary>
    private const double Damping = 1e-5;

    private readonly Mesh mesh;
    private readonly int termCount;
    private readonly int pointsPerCell;
    private readonly (Vector3D Position, Tensor Strain)[] samples;
    private readonly PerCellType<ShapeTable> tables = new(type => new(type, ReferenceCell.Of(type).IsSimplex ? 2 : 3));

    /// <summary>The coefficients at each corner, by term and then by component. Empty at the other nodes.</summary>
    private readonly double[][] polynomials;

    private PatchRecovery(Solution solution)
    {
        mesh = solution.ByMaterial.Split.Mesh;
        termCount = mesh.Dimension == 2 ? 6 : 10;
        pointsPerCell = mesh.Cells.DistinctTypes().Max(type => tables[type].PointCount);
        samples = new (Vector3D, Tensor)[mesh.CellCount * pointsPerCell];
        polynomials = new double[mesh.Nodes.Length][];
        Workers.ForRanges(mesh.CellCount, Grain, (from, to, _) => Sample(solution, from, to));
    }

    /// <summary>The strain at the nodes of the solution's split mesh.</summary>
    public static double[] Of(Solution solution)
    {
        var recovery = new PatchRecovery(solution);
        var count = recovery.mesh.Nodes.Length;
        var strain = new double[Tensor.Components * count];

        // Asked for here, the table of the cells around each node is built once and not by every thread.
        recovery.mesh.Topology.CellsAround(0);
        Workers.ForRanges(count, Grain, (from, to, _) => recovery.Fit(from, to));
        Workers.ForRanges(count, Grain, (from, to, _) => recovery.Evaluate(from, to, strain));
        return strain;
    }

    private static void Terms(Vector3D offset, Span<double> terms)
    {
        var (x, y, z) = offset;
        ReadOnlySpan<double> all = terms.Length == 6
            ? [1, x, y, x * x, x * y, y * y]
            : [1, x, y, z, x * x, x * y, y * y, x * z, y * z, z * z];
        all.CopyTo(terms);
    }

    private void Sample(Solution solution, int from, int to)
    {
        var point = new CellPoint(solution.Problem.Mesh, solution.Problem.Model, tables);
        for (var cell = from; cell < to; cell++)
        {
            point.Load(cell);
            for (var index = 0; index < point.PointCount; index++)
            {
                point.MoveTo(index);
                samples[cell * pointsPerCell + index] = (point.Position, point.Strain(solution.Displacement));
            }
        }
    }

    private void Fit(int from, int to)
    {
        var (fit, patch) = (new LeastSquares(termCount, Tensor.Components), new List<int>());
        Span<double> terms = stackalloc double[termCount];
        Span<double> values = stackalloc double[Tensor.Components];
        for (var node = from; node < to; node++)
        {
            if (CornersOf(node, out _).Length > 1)
            {
                continue;
            }

            Gather(node, patch);
            fit.Clear();
            var fourthPowers = 0.0;
            foreach (var cell in patch)
            {
                foreach (var (position, strain) in samples.AsSpan(cell * pointsPerCell, tables[mesh.TypeOf(cell)].PointCount))
                {
                    var offset = position - mesh.Nodes[node];
                    Terms(offset, terms);
                    strain.CopyTo(values);
                    fit.Add(terms, values);
                    fourthPowers += offset.Dot(offset) * offset.Dot(offset);
                }
            }

            for (var term = mesh.Dimension + 1; term < termCount; term++)
            {
                fit.Damp(term, Damping * fourthPowers);
            }

            polynomials[node] = fit.Solve().ToArray();
        }
    }

    private void Gather(int corner, List<int> patch)
    {
        var ring = mesh.Topology.CellsAround(corner);
        patch.Clear();
        patch.AddRange(ring);
        if (ring.Length * pointsPerCell >= LeastPointsPerTerm * termCount)
        {
            return;
        }

        foreach (var cell in ring)
        {
            foreach (var neighbour in mesh.Cells.CornersOf(cell))
            {
                foreach (var further in mesh.Topology.CellsAround(neighbour))
                {
                    if (!patch.Contains(further))
                    {
                        patch.Add(further);
                    }
                }
            }
        }
    }

    private void Evaluate(int from, int to, double[] strain)
    {
        Span<double> terms = stackalloc double[termCount];
        for (var node = from; node < to; node++)
        {
            var (corners, sum) = (CornersOf(node, out var cell), default(Tensor));
            foreach (var place in corners)
            {
                var corner = mesh.NodesOf(cell)[place];
                Terms(mesh.Nodes[node] - mesh.Nodes[corner], terms);
                for (var term = 0; term < termCount; term++)
                {
                    sum += terms[term] / corners.Length * Tensor.From(polynomials[corner].AsSpan(term * Tensor.Components));
                }
            }

            sum.CopyTo(strain.AsSpan(Tensor.Components * node));
        }
    }

    // The corners whose mean a node is, by their places in a cell that has it.
    private int[] CornersOf(int node, out int cell)
    {
        cell = mesh.Topology.CellsAround(node)[0];
        return mesh.ShapeOf(cell).CornersOfNode[mesh.NodesOf(cell).IndexOf(node)];
    }
}
