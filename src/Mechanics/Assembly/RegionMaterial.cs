using Hemivar.Contracts;
using Hemivar.Mechanics.Elements;
using Hemivar.Mechanics.Problems;
using Hemivar.Meshes;
using Hemivar.Numerics;

namespace Hemivar.Mechanics.Assembly;

/// <summary>
/// One material at the integration points of its cells, for steps of one length. The points are numbered from 0 within the
/// region. A region that is linear and the same everywhere has σ = C ε + σ₀, and calls its law only as a step begins and ends.
/// </summary>
internal sealed class RegionMaterial
{
    private const int CellsPerRange = 1024;

    /// <summary>The share by which rounding may part a linear law's own stress from C ε + σ₀.</summary>
    private const double LinearityTolerance = 1e-9;

    private readonly Problem problem;
    private readonly MaterialRegion region;
    private readonly PerCellType<ShapeTable> tables;
    private readonly int[] firstPointOfCell;
    private readonly double stepLength;
    private readonly bool planeStress;
    private readonly Material[] laws;

    /// <summary>The <see cref="MaterialPast"/> of a point before the first step.</summary>
    private readonly double[] initial;

    private readonly TensorMap constantTangent;

    /// <summary>In a constant region in plane stress, the whole strain that goes with an in-plane one.</summary>
    private readonly TensorMap wholeStrain;

    // These describe the step that has begun. Each is empty where it does not apply.
    private double[] past = [];
    private double[] thermal = [];
    private Tensor[] stressAtZero = [];
    private Tensor[] strainAtZero = [];

    /// <param name="problem">The problem.</param>
    /// <param name="region">The material and its cells.</param>
    /// <param name="firstPointOfCell">Receives the number of the first point of each of its cells.</param>
    /// <param name="time">The time at the end of the step.</param>
    public RegionMaterial(Problem problem, MaterialRegion region, int[] firstPointOfCell, double time)
    {
        (this.problem, this.region, this.firstPointOfCell) = (problem, region, firstPointOfCell);
        (stepLength, planeStress) = (problem.Clock.LengthAt(time), problem.Model == Model.PlaneStress);
        var mesh = problem.Mesh;
        tables = Integration.ForStiffness(problem.Model);
        foreach (var cell in region.Cells)
        {
            firstPointOfCell[cell] = PointCount;
            PointCount += tables[mesh.TypeOf(cell)].PointCount;
        }

        var corner = mesh.Nodes[mesh.NodesOf(region.Cells[0])[0]];
        laws = region.Law.VariesInSpace ? LawsAtPoints(time) : [(Material)region.Law.At(corner, time)];
        initial = MaterialPast.Initial(laws[0]);
        IsLinear = Array.TrueForAll(laws, law => law.IsLinear);
        IsConstant = IsLinear && !region.Law.VariesInSpace;
        if (IsConstant)
        {
            At(0, corner).Tangent(default, out constantTangent);
            IsSymmetric = constantTangent.IsSymmetric();
            wholeStrain = planeStress ? WholeStrain(At(0, corner)) : default;
        }
    }

    public int PointCount { get; }

    public bool IsLinear { get; }

    /// <summary>Linear, and the same at every point.</summary>
    public bool IsConstant { get; }

    /// <summary>The one tangent of a constant region.</summary>
    public ref readonly TensorMap ConstantTangent => ref constantTangent;

    /// <summary>Whether that tangent is symmetric.</summary>
    public bool IsSymmetric { get; }

    public bool HasMemory => initial.Length > 0;

    /// <summary>Whether it may have a stress at zero strain.</summary>
    public bool IsPrestressed => HasMemory || region.ThermalStrain is not null;

    /// <summary>The states of its law.</summary>
    public IReadOnlyList<StateSlot> Slots => field ??= StateLayout.Bind(laws[0]).Slots;

    /// <summary>
    /// The law at a point, in the step that has begun. Before any has, it is at rest and without thermal strain.
    /// </summary>
    public PointMaterial At(int number, Vector3D position) =>
        new(region.Law, laws[laws.Length == 1 ? 0 : number], position, planeStress)
        {
            Past = new(past.Length == 0 ? initial : PartOf(past, number), stepLength),
            Thermal = thermal.Length == 0 ? 0 : thermal[number],
        };

    /// <summary>The stress of a constant region. In plane stress it also fills in the strain's out-of-plane components.</summary>
    public Tensor ConstantStress(int number, ref Tensor strain)
    {
        var stress = constantTangent.Apply(strain);
        if (planeStress)
        {
            strain = wholeStrain.Apply(strain) + (IsPrestressed ? strainAtZero[number] : default);
        }

        return IsPrestressed ? stress + stressAtZero[number] : stress;
    }

    /// <summary>
    /// The region in the step that ends at a time. This one is left as it is, so a finished step can still be read later.
    /// </summary>
    /// <param name="time">That time.</param>
    /// <param name="committed">What <see cref="Commit"/> gave at the end of the last step; null for the first.</param>
    public RegionMaterial InStep(double time, double[]? committed)
    {
        var copy = (RegionMaterial)MemberwiseClone();
        if (IsPrestressed)
        {
            copy.past = committed ?? InitialPast();
            copy.thermal = region.ThermalStrain is { } given ? AtPoints(given, time) : [];
            copy.FindStressAtZero();
        }

        return copy;
    }

    /// <summary>
    /// The past that the next step has, if this one ends at a displacement. The region itself stays in this step.
    /// </summary>
    /// <exception cref="LawFaultException">
    /// A new state is NaN or out of its range, or the law is not as linear as it says.
    /// </exception>
    public double[] Commit(double[] displacement)
    {
        if (!HasMemory)
        {
            return [];
        }

        var (next, slots) = (GC.AllocateUninitializedArray<double>(past.Length), Slots);
        ForEachPoint((_, number, point) =>
        {
            var (material, strain) = (At(number, point.Position), point.Strain(displacement));
            var solvedWith = IsConstant ? ConstantStress(number, ref strain)
                : planeStress ? material.Stress(ref strain)
                : default;
            var stress = material.Commit(strain, PartOf(next, number));
            if (IsConstant)
            {
                RequireLinear(stress - solvedWith, stress, stressAtZero[number], point.Position);
            }

            for (var slot = 0; slot < slots.Count; slot++)
            {
                MaterialPast.RequireInRange(region.Law, slots[slot], StateIn(next, number, slots[slot]), point.Position);
            }
        });
        return next;
    }

    /// <summary>The numbers of one state at one point, among those that <see cref="Commit"/> gave.</summary>
    public ReadOnlySpan<double> StateIn(double[] committed, int number, StateSlot slot) =>
        MaterialPast.StateIn(PartOf(committed, number), slot);

    /// <summary>
    /// Visits each point with its cell and its number, on all threads. One thread takes all points of a cell, in order.
    /// </summary>
    public void ForEachPoint(Action<int, int, CellPoint> visit)
    {
        Workers.ForRanges(region.Cells.Length, CellsPerRange, (from, to, _) =>
        {
            var point = new CellPoint(problem.Mesh, problem.Model, tables);
            foreach (var cell in region.Cells.AsSpan(from..to))
            {
                point.Load(cell);
                for (var index = 0; index < point.PointCount; index++)
                {
                    point.MoveTo(index);
                    visit(cell, firstPointOfCell[cell] + index, point);
                }
            }
        });
    }

    private static TensorMap WholeStrain(in PointMaterial material)
    {
        var (whole, atZero) = (default(TensorMap), default(Tensor));
        material.Stress(ref atZero);
        foreach (var component in (ReadOnlySpan<int>)[0, 1, 3])
        {
            whole[component] = Tensor.Unit(component);
            material.Stress(ref whole[component]);
            whole[component] -= atZero;
        }

        return whole;
    }

    private double[] AtPoints(Field given, double time)
    {
        var values = new double[PointCount];
        ForEachPoint((_, number, point) => values[number] = given.At(point.Position, time));
        return values;
    }

    // σ₀ needs no geometry, so a fault of the law is placed at a node of the cell.
    private void FindStressAtZero()
    {
        var (mesh, count) = (problem.Mesh, IsConstant ? PointCount : 0);
        stressAtZero = GC.AllocateUninitializedArray<Tensor>(count);
        strainAtZero = GC.AllocateUninitializedArray<Tensor>(planeStress ? count : 0);
        Workers.ForRanges(IsConstant ? region.Cells.Length : 0, CellsPerRange, (from, to, _) =>
        {
            foreach (var cell in region.Cells.AsSpan(from..to))
            {
                var (first, corner) = (firstPointOfCell[cell], mesh.Nodes[mesh.NodesOf(cell)[0]]);
                for (var number = first; number < first + tables[mesh.TypeOf(cell)].PointCount; number++)
                {
                    Tensor strain = default;
                    stressAtZero[number] = At(number, corner).Stress(ref strain);
                    if (planeStress)
                    {
                        strainAtZero[number] = strain;
                    }
                }
            }
        });
    }

    private ArraySegment<double> PartOf(double[] values, int number) => new(values, number * initial.Length, initial.Length);

    private double[] InitialPast()
    {
        var values = new double[checked(PointCount * initial.Length)];
        for (var number = 0; HasMemory && number < PointCount; number++)
        {
            (laws.Length == 1 ? initial : MaterialPast.Initial(laws[number])).CopyTo(values, number * initial.Length);
        }

        return values;
    }

    // A linear simplex takes its law at its centroid, also where axisymmetry gives it several points.
    private Material[] LawsAtPoints(double time)
    {
        var (mesh, found) = (problem.Mesh, new Material[PointCount]);
        ForEachPoint((cell, number, point) =>
        {
            var (first, isLinearSimplex) = (firstPointOfCell[cell], mesh.TypeOf(cell) is CellType.Tri3 or CellType.Tet4);
            found[number] = isLinearSimplex && number > first
                ? found[first]
                : (Material)region.Law.At(isLinearSimplex ? Centroid(point.Nodes) : point.Position, time);

            // Every instance needs the keys of its states, also when it takes over the history of another.
            StateLayout.Bind(found[number]);
        });
        return found;
    }

    private Vector3D Centroid(ReadOnlySpan<int> nodes)
    {
        Vector3D sum = default;
        foreach (var node in nodes)
        {
            sum += problem.Mesh.Nodes[node];
        }

        return sum / nodes.Length;
    }

    // The solve took the law at its word, so a false claim would give a wrong answer that looks converged.
    private void RequireLinear(in Tensor difference, in Tensor stress, in Tensor atZero, Vector3D position)
    {
        if (difference.Dot(difference) > LinearityTolerance * LinearityTolerance * (stress.Dot(stress) + atZero.Dot(atZero)))
        {
            throw new LawFaultException(
                region.Law,
                $"The law '{region.Law.Name}' says IsLinear, "
                + $"but at {position} its stiffness changed with the strain or the states.");
        }
    }
}
