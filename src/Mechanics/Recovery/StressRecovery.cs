using Hemivar.Mechanics.Assembly;
using Hemivar.Mechanics.Elements;
using Hemivar.Mechanics.Solutions;
using Hemivar.Meshes;
using MathNet.Numerics.LinearAlgebra;

namespace Hemivar.Mechanics.Recovery;

/// <summary>
/// Carries stress and strain to the nodes: fitted to each cell's integration points by least squares, then averaged over the
/// cells around each node, weighted by volume.
/// </summary>
internal static class StressRecovery
{
    public static NodalFields Of(ElasticBody body, double[] displacement)
    {
        var mesh = body.Problem.Mesh;
        var tables = Integration.ForStiffness(body.Problem.Model);
        var fits = new PerCellType<double[]>(type =>
            tables[type].PointCount == 1 ? [.. Enumerable.Repeat(1.0, tables[type].NodeCount)] : Fit(type, tables[type]));
        var fields = new NodalFields(
            new double[Tensor.Components * mesh.Nodes.Length], new double[Tensor.Components * mesh.Nodes.Length],
            new double[mesh.Nodes.Length]);
        var volumes = new double[mesh.Nodes.Length];
        body.Schedule.Run((cells, slab) =>
        {
            var point = body.NewPoint();
            var (stresses, strains) = (new List<Tensor>(), new List<Tensor>());
            foreach (var cell in cells)
            {
                point.Load(cell);
                stresses.Clear();
                strains.Clear();
                var volume = 0.0;
                for (var index = 0; index < point.PointCount; index++)
                {
                    point.MoveTo(index);
                    var strain = point.Strain(displacement);
                    stresses.Add(body.Materials.Stress(cell, index, point, ref strain));
                    strains.Add(strain);
                    volume += point.Weight;
                }

                var fit = fits[mesh.TypeOf(cell)];
                for (var a = 0; a < point.Nodes.Length; a++)
                {
                    var node = point.Nodes[a];
                    if (body.Schedule.Owns(slab, node))
                    {
                        var shares = fit.AsSpan(a * point.PointCount, point.PointCount);
                        Add(fields.Stress, node, volume, shares, stresses);
                        Add(fields.Strain, node, volume, shares, strains);
                        volumes[node] += volume;
                    }
                }
            }
        });

        for (var node = 0; node < volumes.Length; node++)
        {
            for (var entry = Tensor.Components * node; entry < Tensor.Components * (node + 1); entry++)
            {
                fields.Stress[entry] /= volumes[node];
                fields.Strain[entry] /= volumes[node];
            }

            fields.VonMises[node] = Tensor.From(fields.Stress.AsSpan(Tensor.Components * node)).VonMises;
        }

        return fields;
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
}
