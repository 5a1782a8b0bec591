using Hemivar.Contracts;
using Hemivar.Mechanics.Elements;
using Hemivar.Mechanics.Problems;
using Hemivar.Meshes;
using Hemivar.Numerics;

namespace Hemivar.Analysis.Studies;

/// <summary>The distance between displacements of two meshes that are not nested, integrated on the finer one.</summary>
internal static class CrossMeshError
{
    private const int CellsPerPart = 1024;

    // Where a boundary is curved, a point of one mesh may lie just outside the other, whose nearest cell then extends to it.
    private const double Reach = 0.1;

    /// <summary>
    /// The error of each coarse displacement, and the share of the fine mesh's volume that the coarse one does not reach.
    /// </summary>
    public static (ErrorNorms[] Errors, double ShareOutside) Of(
        Mesh coarse, double[][] displacements, Mesh fine, double[] reference, Model model)
    {
        var locator = new CellLocator(coarse);
        var tables = Integration.Mass(model);
        var parts = new Part[(fine.CellCount + CellsPerPart - 1) / CellsPerPart];
        Workers.For(parts.Length, (index, _) =>
        {
            var part = parts[index] = new(coarse, displacements, model);
            var point = new CellPoint(fine, model, tables);
            for (var cell = index * CellsPerPart; cell < Math.Min(fine.CellCount, (index + 1) * CellsPerPart); cell++)
            {
                point.Load(cell);
                var admits = SameBody(cell);
                for (var at = 0; at < point.PointCount; at++)
                {
                    point.MoveTo(at);
                    part.Add(point, locator.Find(point.Position, Reach, admits), reference);
                }
            }
        });
        return (
            [
                .. displacements.Select((_, run) => ErrorNorms.OfSquares(
                    parts.Sum(part => part.SquaresV[run]),
                    parts.Sum(part => part.SquaresL2[run]),
                    parts.Sum(part => part.SquaresOfRotation[run]))),
            ],
            parts.Sum(part => part.VolumeOutside) / parts.Sum(part => part.Volume));

        // Beside a contact, a point of one body may lie in a coarse cell of the other. The cell's centre tells which is meant.
        Predicate<int>? SameBody(int cell) =>
            coarse.Topology.BodyCount > 1
            && locator.Find(fine.Map(cell, fine.ShapeOf(cell).Centroid).Position, Reach) is var (central, _)
                ? other => BodyOf(other) == BodyOf(central)
                : null;

        int BodyOf(int cell) => coarse.Topology.BodyOfNode[coarse.NodesOf(cell)[0]];
    }

    private sealed class Part(Mesh coarse, double[][] displacements, Model model)
    {
        private readonly double[] values = new double[ReferenceCell.MostNodes];
        private readonly Vector3D[] slopes = new Vector3D[ReferenceCell.MostNodes];

        public double[] SquaresV { get; } = new double[displacements.Length];

        public double[] SquaresL2 { get; } = new double[displacements.Length];

        public double[] SquaresOfRotation { get; } = new double[displacements.Length];

        public double Volume { get; private set; }

        public double VolumeOutside { get; private set; }

        public void Add(CellPoint point, (int Cell, Vector3D Reference)? place, double[] reference)
        {
            Volume += point.Weight;
            if (place is not var (cell, xi))
            {
                VolumeOutside += point.Weight;
                return;
            }

            var (trueValue, trueStrain, trueRotation) = (point.Interpolate(reference), point.Strain(reference), point.Rotation(reference));
            var nodes = coarse.NodesOf(cell);
            var mapped = coarse.Map(cell, xi);
            var (perX, perY, perZ) =
                (mapped.StepFor(Vector3D.Axis(0)), mapped.StepFor(Vector3D.Axis(1)), mapped.StepFor(Vector3D.Axis(2)));
            coarse.ShapeOf(cell).Evaluate(xi, values, slopes);
            for (var run = 0; run < displacements.Length; run++)
            {
                // ∂u/∂x = Σ u_a ∂N_a/∂ξ · ∂ξ/∂x, and so for y and z.
                Vector3D value = default, x = default, y = default, z = default;
                for (var a = 0; a < nodes.Length; a++)
                {
                    var nodal = NodalVector.At(displacements[run], nodes[a], coarse.Dimension);
                    value += values[a] * nodal;
                    (x, y, z) =
                        (x + slopes[a].Dot(perX) * nodal, y + slopes[a].Dot(perY) * nodal, z + slopes[a].Dot(perZ) * nodal);
                }

                var across = model == Model.Axisymmetric ? value.X / point.Position.X : z.Z;
                var strain = new Tensor(x.X, y.Y, across, (x.Y + y.X) / 2, (y.Z + z.Y) / 2, (x.Z + z.X) / 2) - trueStrain;
                var rotation = 0.5 * new Vector3D(y.Z - z.Y, z.X - x.Z, x.Y - y.X) - trueRotation;
                SquaresOfRotation[run] += point.Weight * rotation.Dot(rotation);
                SquaresV[run] += point.Weight * strain.Dot(strain);
                SquaresL2[run] += point.Weight * (value - trueValue).Dot(value - trueValue);
            }
        }
    }
}
