using Hemivar.Mechanics.Assembly;
using Hemivar.Mechanics.Elements;
using Hemivar.Mechanics.Problems;
using Hemivar.Meshes;
using Hemivar.Numerics;
using Hemivar.Solver.Solutions;
using MathNet.Numerics.LinearAlgebra;

namespace Hemivar.Solver.Recovery;

/// <summary>
/// Carries stress and strain to the nodes: fitted to each cell's integration points by least squares, then averaged over the
/// cells of one material around each node, weighted by volume.
/// </summary>
internal sealed class StressRecovery
{
    private readonly SplitMesh split;
    private readonly PerCellType<double[]> fits;

    public StressRecovery(Problem problem)
    {
        var tables = Integration.ForStiffness(problem.Model);
        split = SplitMesh.Of(problem);
        fits = new(type =>
            tables[type].PointCount == 1 ? [.. Enumerable.Repeat(1.0, tables[type].NodeCount)] : Fit(type, tables[type]));
    }

    public MaterialFields Of(ElasticBody body, double[] displacement)
    {
        var sums = new Sums(split.Mesh.Nodes.Length);
        var cellStress = HugePages.Uninitialized<double>(Tensor.Components * split.Mesh.CellCount);
        body.Schedule.Run((cells, slab) => Gather(body, displacement, cells, slab, sums, cellStress));
        var blended = split.Copied.Length == 0 ? null : sums.Merged(split).ToMeans();
        var fields = sums.ToMeans();
        return new(split, fields, blended ?? fields, cellStress);
    }

    private void Gather(ElasticBody body, double[] displacement, List<int> cells, int slab, Sums sums, double[] cellStress)
    {
        var point = body.NewPoint();
        var (stresses, strains) = (new List<Tensor>(), new List<Tensor>());
        foreach (var cell in cells)
        {
            point.Load(cell);
            stresses.Clear();
            strains.Clear();
            var (volume, integral) = (0.0, default(Tensor));
            for (var index = 0; index < point.PointCount; index++)
            {
                point.MoveTo(index);
                var strain = point.Strain(displacement);
                stresses.Add(body.Materials.Stress(cell, index, point, ref strain));
                strains.Add(strain);
                volume += point.Weight;
                integral += point.Weight * stresses[index];
            }

            if (body.Schedule.Owns(slab, point.Nodes[0]))
            {
                (1 / volume * integral).CopyTo(cellStress.AsSpan(Tensor.Components * cell));
            }

            var fit = fits[split.Mesh.TypeOf(cell)];
            var targets = split.Mesh.NodesOf(cell);
            for (var a = 0; a < targets.Length; a++)
            {
                if (body.Schedule.Owns(slab, point.Nodes[a]))
                {
                    var shares = fit.AsSpan(a * point.PointCount, point.PointCount);
                    Add(sums.Stress, targets[a], volume, shares, stresses);
                    Add(sums.Strain, targets[a], volume, shares, strains);
                    sums.Volumes[targets[a]] += volume;
                }
            }
        }
    }

    private static void Add(double[] field, int node, double volume, ReadOnlySpan<double> shares, List<Tensor> values)
    {
        var entries = field.AsSpan(Tensor.Components * node);
        var sum = Tensor.From(entries);
        for (var index = 0; index < shares.Length; index++)
        {
            sum += volume * shares[index] * values[index];
        }

        sum.CopyTo(entries);
    }

    // Row a holds the share of each point in the value at node a: N(ξ_a) (Nᵀ W N)⁻¹ Nᵀ W, with the points' basis values N and
    // weights W. The strain of a quadratic simplex is linear, so there the basis is that of the corners.
    private static double[] Fit(CellType type, ShapeTable table)
    {
        var reference = ReferenceCell.Of(type);
        var basis = reference.IsSimplex ? reference.LinearType : type;
        var atPoints = Values(new(basis, table.Points, table.Weights));
        var atNodes = Values(new(basis, reference.Nodes, new double[reference.NodeCount]));
        var weighted = atPoints.Transpose() * Matrix<double>.Build.DiagonalOfDiagonalArray(table.Weights);
        return (atNodes * (weighted * atPoints).Solve(weighted)).ToRowMajorArray();
    }

    private static Matrix<double> Values(ShapeTable table) =>
        Matrix<double>.Build.Dense(table.PointCount, table.NodeCount, (point, a) => table.ValuesAt(point)[a]);

    /// <summary>At each node, Σ V σ, Σ V ε and Σ V over the cells around it.</summary>
    private sealed class Sums(int nodeCount)
    {
        public double[] Stress { get; } = new double[Tensor.Components * nodeCount];

        public double[] Strain { get; } = new double[Tensor.Components * nodeCount];

        public double[] Volumes { get; } = new double[nodeCount];

        /// <summary>The sums over all copies of each node.</summary>
        public Sums Merged(SplitMesh split)
        {
            var merged = new Sums(Volumes.Length - split.Copied.Length);
            for (var node = 0; node < Volumes.Length; node++)
            {
                var original = split.OriginalOf(node);
                merged.Volumes[original] += Volumes[node];
                for (var component = 0; component < Tensor.Components; component++)
                {
                    merged.Stress[Tensor.Components * original + component] += Stress[Tensor.Components * node + component];
                    merged.Strain[Tensor.Components * original + component] += Strain[Tensor.Components * node + component];
                }
            }

            return merged;
        }

        /// <summary>Divides the sums by the volumes, in place.</summary>
        public NodalFields ToMeans()
        {
            for (var node = 0; node < Volumes.Length; node++)
            {
                for (var entry = Tensor.Components * node; entry < Tensor.Components * (node + 1); entry++)
                {
                    Stress[entry] /= Volumes[node];
                    Strain[entry] /= Volumes[node];
                }
            }

            return new(Stress, Strain, NodalFields.VonMisesOf(Stress));
        }
    }
}
