using Hemivar.Mechanics.Elements;
using Hemivar.Mechanics.Problems;

namespace Hemivar.Mechanics.Assembly;

/// <summary>
/// The material at every point of <see cref="Integration.ForStiffness"/>, with its parameters at one time. It is made at rest,
/// where it gives the tangent. Thermal strain and history come with <see cref="Begin"/>. Trial states are never stored: the
/// history changes only when a caller passes on what <see cref="Commit"/> gave, so a failed try leaves nothing behind.
/// </summary>
internal sealed class MaterialTable
{
    private readonly int[] regionOfCell;
    private readonly int[] firstPointOfCell;
    private readonly Model model;
    private RegionMaterial[] regions;
    private double nonlinearity = 1;

    public MaterialTable(Problem problem, double time)
    {
        (model, regionOfCell, firstPointOfCell) =
            (problem.Model, new int[problem.Mesh.CellCount], new int[problem.Mesh.CellCount]);
        var made = new List<RegionMaterial>();
        foreach (var material in problem.Materials.Where(material => material.Cells.Length > 0))
        {
            foreach (var cell in material.Cells)
            {
                regionOfCell[cell] = made.Count;
            }

            made.Add(new(problem, material, firstPointOfCell, time));
        }

        regions = [.. made];
        IsLinear = made.TrueForAll(region => region.IsLinear);
        HasMemory = made.Exists(region => region.HasMemory);
        IsPrestressed = made.Exists(region => region.IsPrestressed);
    }

    public IReadOnlyList<RegionMaterial> Regions => regions;

    /// <summary>Whether the stress is affine in the strain, with a tangent that no history changes.</summary>
    public bool IsLinear { get; }

    /// <summary>Whether the stress depends on earlier steps, and so perhaps the tangent on dt.</summary>
    public bool HasMemory { get; }

    /// <summary>Whether there may be a stress at zero strain, from thermal strain or from history.</summary>
    public bool IsPrestressed { get; }

    /// <summary>Begins the step that ends at a time.</summary>
    /// <param name="time">That time.</param>
    /// <param name="history">What <see cref="Commit"/> gave for the step before; empty for the first.</param>
    public MaterialTable Begin(double time, double[][] history)
    {
        regions = [.. regions.Select((region, index) => region.InStep(time, history.Length == 0 ? null : history[index]))];
        return this;
    }

    /// <summary>A copy that stays in this step when the table begins another.</summary>
    public MaterialTable Snapshot() => (MaterialTable)MemberwiseClone();

    /// <summary>The history of each region, if the step ends at a displacement.</summary>
    public double[][] Commit(double[] displacement) => Array.ConvertAll(regions, region => region.Commit(displacement));

    /// <summary>
    /// The same step with each law replaced by its tangent: at the step's start if it has memory, and else at rest. A share
    /// of the difference may be kept.
    /// </summary>
    public MaterialTable Linearised(double keptShare = 0)
    {
        var copy = Snapshot();
        copy.nonlinearity = keptShare;
        return copy;
    }

    /// <summary>
    /// The stress at the end of the step. In plane stress it also fills in the strain's out-of-plane components.
    /// </summary>
    public Tensor Stress(int cell, int index, CellPoint point, ref Tensor strain)
    {
        var region = regions[regionOfCell[cell]];
        return region.IsConstant
            ? region.ConstantStress(firstPointOfCell[cell] + index, ref strain)
            : At(region, cell, index, point).Stress(ref strain);
    }

    /// <summary>∂σ/∂ε at a displacement, and whether it is symmetric.</summary>
    public bool Tangent(int cell, int index, CellPoint point, double[] displacement, out TensorMap tangent)
    {
        var region = regions[regionOfCell[cell]];
        if (region.IsConstant)
        {
            tangent = region.ConstantTangent;
            return region.IsSymmetric;
        }

        var (material, strain) = (At(region, cell, index, point), region.IsLinear ? default : point.Strain(displacement));
        if (model is Model.PlaneStrain or Model.Axisymmetric)
        {
            material.PlaneTangent(strain, withHoop: model == Model.Axisymmetric, out tangent);
        }
        else
        {
            material.Tangent(strain, out tangent);
        }

        return tangent.IsSymmetric();
    }

    private PointMaterial At(RegionMaterial region, int cell, int index, CellPoint point) =>
        region.At(firstPointOfCell[cell] + index, point.Position) with { Nonlinearity = nonlinearity };
}
