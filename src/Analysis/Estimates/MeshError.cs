using System.Runtime.CompilerServices;
using Hemivar.Contracts;
using Hemivar.Mechanics.Elements;
using Hemivar.Mechanics.Problems;
using Hemivar.Meshes;
using Hemivar.Numerics;
using Hemivar.Solver.Solutions;

namespace Hemivar.Analysis.Estimates;

/// <summary>
/// Estimates the error that the mesh causes in the V-norm. With ε* the strain recovered within each material, a cell K has
///
///     η_K² = ∫_K |ε* - ε_h|² + (c λ / 2μ)² ∫_K tr(ε* - ε_h)² + the defect of the traction on its outer sides.
///
/// The second term is locking: cells that cannot keep their volume have a smooth but wrong strain, and a noisy pressure.
/// </summary>
public sealed class MeshError
{
    private const int CellsPerPart = 2048;

    /// <summary>c. Most of the pressure's noise does no work; this share of it is near the true error of locked meshes.</summary>
    private const double LockingShare = 0.05;

    /// <summary>On linear triangles locking is this share of the error from a Poisson's ratio of about 0.485.</summary>
    private const double NotableLocking = 1.0 / 3;

    /// <summary>
    /// A body that only moves has a strain of about this share of its motion over its size, from the solver's tolerance.
    /// </summary>
    private const double StrainNoise = 1e-6;

    // The doubts, the summary and the adaptation all ask about the same solution.
    private static readonly ConditionalWeakTable<Solution, MeshError> Known = [];

    private MeshError(Solution solution)
    {
        var (problem, mesh) = (solution.Problem, solution.Problem.Mesh);
        var recovered = mesh.Order == 1 ? solution.ByMaterial.Fields.Strain : PatchRecovery.Of(solution);
        var moduli = new Moduli(problem, new(problem, solution.Time));
        var tables = Integration.Mass(problem.Model);
        var locking = 0.0;
        Squares = new double[mesh.CellCount];
        foreach (var cells in problem.Materials.Select(material => material.Cells).Where(cells => cells.Length > 0))
        {
            var (normal, shear) = moduli.At(cells[0]);
            var weight = Math.Pow(LockingShare * (normal - shear) / shear, 2);
            var parts = new double[(cells.Length + CellsPerPart - 1) / CellsPerPart];
            Workers.ForRanges(cells.Length, CellsPerPart, (from, to, _) =>
                parts[from / CellsPerPart] = Compare(solution, recovered, tables, cells.AsSpan(from..to), weight));
            locking += parts.Sum();
        }

        new TractionDefect(solution, moduli).AddTo(Squares);
        var size = BoundingBox.Around(mesh.Nodes).Extent.Length;
        var volume = Math.Pow(size, problem.Model is Model.PlaneStrain or Model.PlaneStress ? 2 : 3);
        Scale = Math.Max(solution.NormV, StrainNoise * solution.MaxDisplacement / size * Math.Sqrt(volume));
        Total = Math.Sqrt(Squares.Sum());
        IsLocking = Math.Sqrt(locking) > NotableLocking * Total;
    }

    /// <summary>η_K² of each cell.</summary>
    public double[] Squares { get; }

    /// <summary>η = (Σ η_K²)^½.</summary>
    public double Total { get; }

    /// <summary>What errors are relative to: ‖u_h‖_V, unless that is only rounding.</summary>
    public double Scale { get; }

    public double Relative => RelativeOf(Total);

    /// <summary>Whether locking is a notable part of it.</summary>
    public bool IsLocking { get; }

    public static MeshError Of(Solution solution) => Known.GetValue(solution, _ => new(solution));

    /// <summary>The centre of the cell with the greatest error.</summary>
    public static Vector3D WorstPlace(Mesh mesh, double[] squares)
    {
        var cell = Array.IndexOf(squares, squares.Max());
        return mesh.Map(cell, mesh.ShapeOf(cell).Centroid).Position;
    }

    /// <summary>η_K of each cell, relative as the whole is.</summary>
    public double[] ByCell() => Array.ConvertAll(Squares, square => RelativeOf(Math.Sqrt(square)));

    /// <summary>An error in the V-norm as a share of the solution. A body at rest has none.</summary>
    public double RelativeOf(double error) => Scale > 0 ? error / Scale : 0;

    // Sets the first two terms of some cells, and returns the sum of their second.
    private double Compare(
        Solution solution, double[] recovered, PerCellType<ShapeTable> tables, ReadOnlySpan<int> cells, double lockingWeight)
    {
        var (mesh, model) = (solution.ByMaterial.Split.Mesh, solution.Problem.Model);
        var point = new CellPoint(solution.Problem.Mesh, model, tables);
        Span<Tensor> atNodes = stackalloc Tensor[ReferenceCell.MostNodes];
        var locking = 0.0;
        foreach (var cell in cells)
        {
            var nodes = mesh.NodesOf(cell);
            for (var a = 0; a < nodes.Length; a++)
            {
                atNodes[a] = Tensor.From(recovered.AsSpan(Tensor.Components * nodes[a]));
            }

            point.Load(cell);
            var table = tables[mesh.TypeOf(cell)];
            var isUniform = nodes.Length == mesh.Dimension + 1 && model != Model.Axisymmetric;
            var (strain, jacobian, whole, volumetric) = (default(Tensor), 0.0, 0.0, 0.0);
            for (var index = 0; index < table.PointCount; index++)
            {
                if (index == 0 || !isUniform)
                {
                    point.MoveTo(index);
                    (strain, jacobian) = (point.Strain(solution.Displacement), point.Weight / table.Weights[index]);
                }

                var shares = table.ValuesAt(index);
                var gap = strain;
                for (var a = 0; a < shares.Length; a++)
                {
                    gap -= shares[a] * atNodes[a];
                }

                // The V-norm leaves out the strain across a plate.
                gap = model == Model.PlaneStress ? gap with { ZZ = 0, YZ = 0, XZ = 0 } : gap;
                var (weight, trace) = (jacobian * table.Weights[index], gap.XX + gap.YY + gap.ZZ);
                whole += weight * gap.Dot(gap);
                volumetric += weight * trace * trace;
            }

            Squares[cell] = whole + lockingWeight * volumetric;
            locking += lockingWeight * volumetric;
        }

        return locking;
    }
}
