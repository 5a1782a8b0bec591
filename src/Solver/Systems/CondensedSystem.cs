using Hemivar.Mechanics.Assembly;
using Hemivar.Mechanics.Contact;
using Hemivar.Numerics;
using Hemivar.Numerics.Cholesky;

namespace Hemivar.Solver.Systems;

/// <summary>
/// A linear body reduced to its contact nodes c. The others, i, are eliminated once, which leaves the dense
/// S = K_cc - K_ci K_ii⁻¹ K_ic in the place of K.
/// </summary>
internal sealed class CondensedSystem : EquilibriumSystem
{
    private readonly StiffnessMatrix stiffness;
    private readonly SparseCholesky interior;
    private readonly DenseCholesky dense;

    /// <summary>The unknown of the whole mesh for each of ours.</summary>
    private readonly int[] kept;

    /// <summary>The interior's defect, halfway through its solve.</summary>
    private double[] swept = [];

    public CondensedSystem(StiffnessMatrix stiffness, SymbolicFactor symbolic, ContactBoundary boundary, bool[] isFixed)
    {
        var dimension = stiffness.Matrix.BlockSize;
        this.stiffness = stiffness;
        kept = UnknownsAt(boundary.Nodes, dimension);
        interior = new(symbolic);
        dense = new(kept.Length);
        ContactUnknowns = [.. Enumerable.Range(0, kept.Length)];
        Diagonal = Gather(stiffness.Diagonal);
        Trace = new(
            [
                .. boundary.Points.Select(entry => entry.Point.Row).Select(row =>
                    row with { Nodes = Array.ConvertAll(row.Nodes, node => Array.BinarySearch(boundary.Nodes, node)) }),
            ],
            Gather(isFixed), dimension);
    }

    public override TraceOperator Trace { get; }

    public override int[] ContactUnknowns { get; }

    public override double[] Diagonal { get; }

    public override double SolvesPerFactor => Cost.OfDenseFactor(Size) / Cost.OfDenseSolve(Size);

    public override void Use(ElasticBody body)
    {
        interior.Factor(stiffness.Matrix);
        Gather(stiffness.Diagonal).CopyTo(Diagonal, 0);
    }

    public override void Begin(double[] displacement, double[] defect, double[]? loads)
    {
        (Start, StartDefect, swept) = (Gather(displacement), new double[Size], (double[])defect.Clone());
        interior.Condense(swept, StartDefect);
    }

    // Solving K e = d(u) in the interior, with e = x₀ - x on the contact nodes, gives the new displacement u - e.
    public override void Finish(double[] x, double[] displacement)
    {
        var excess = (double[])Start.Clone();
        Vectors.AddScaled(excess, -1, x);
        interior.Recover(swept, excess);
        Vectors.AddScaled(displacement, -1, swept);
        for (var unknown = 0; unknown < kept.Length; unknown++)
        {
            displacement[kept[unknown]] = x[unknown];
        }
    }

    public override void Multiply(double[] step, double[] product) => interior.SchurComplement.Multiply(step, product);

    public override void Factor(ContactSite[] sites, LocalSlope[] slopes, double springs)
    {
        dense.Load(interior.SchurComplement);
        AddContact(sites, slopes, springs, (row, column, value) =>
        {
            if (row >= column)
            {
                dense.Add(row, column, value);
            }
        });
        try
        {
            dense.Factor();
        }
        catch (NotPositiveDefiniteException singular)
        {
            throw new NotPositiveDefiniteException(kept[singular.Unknown]);
        }
    }

    public override void Solve(double[] vector) => dense.Solve(vector);

    public override void Dispose()
    {
        interior.Dispose();
        dense.Dispose();
    }

    private T[] Gather<T>(T[] whole) => Array.ConvertAll(kept, unknown => whole[unknown]);
}
