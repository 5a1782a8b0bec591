using Hemivar.Mechanics.Assembly;
using Hemivar.Mechanics.Contact;
using Hemivar.Numerics;
using Hemivar.Numerics.Cholesky;

namespace Hemivar.Mechanics.Systems;

/// <summary>The body with all its unknowns, refactorised on one symbolic analysis.</summary>
internal sealed class SparseSystem(
    StiffnessMatrix stiffness, SymbolicFactor symbolic, ElasticBody body, ContactBoundary boundary, TraceOperator trace)
    : EquilibriumSystem
{
    private readonly SparseCholesky factor = new(symbolic);
    private ElasticBody body = body;
    private double[]? loads;

    public override TraceOperator Trace { get; } = trace;

    public override int[] ContactUnknowns { get; } = UnknownsAt(boundary.Nodes, trace.Dimension);

    public override double[] Diagonal => stiffness.Diagonal;

    public override bool IsLinear => loads is null || body.Materials.IsLinear;

    public override bool FactorHoldsBody => IsLinear && stiffness.IsSymmetric;

    public override double SolvesPerFactor => Cost.OfSparseFactor(symbolic) / Cost.OfSparseSolve(symbolic);

    public override void Use(ElasticBody body) => this.body = body;

    public override void Begin(double[] displacement, double[] defect, double[]? loads) =>
        (Start, StartDefect, this.loads) = ((double[])displacement.Clone(), (double[])defect.Clone(), loads);

    public override void Finish(double[] x, double[] displacement) => x.CopyTo(displacement, 0);

    public override void Defect(double[] x, double[] defect)
    {
        if (IsLinear)
        {
            base.Defect(x, defect);
            return;
        }

        body.InternalForce(x, defect);
        Vectors.AddScaled(defect, -1, loads);
        Trace.ClearFixed(defect);
    }

    public override void Linearise(double[] x)
    {
        if (!IsLinear)
        {
            stiffness.Assemble(body, x);
        }
    }

    public override void Multiply(double[] step, double[] product) => stiffness.Matrix.Multiply(step, product);

    // The contact terms go into K itself for the time of the factorisation, which saves a second matrix.
    public override void Factor(ContactSite[] sites, LocalSlope[] slopes, double springs)
    {
        var values = stiffness.Matrix.Values;
        var overwritten = new Stack<(int Offset, double Value)>();
        try
        {
            AddContact(sites, slopes, springs, (row, column, value) =>
            {
                var offset = stiffness.OffsetOf(row, column);
                overwritten.Push((offset, values[offset]));
                values[offset] += value;
            });
            factor.Factor(stiffness.Matrix);
        }
        finally
        {
            foreach (var (offset, value) in overwritten)
            {
                values[offset] = value;
            }
        }
    }

    public override void Solve(double[] vector) => factor.Solve(vector);

    public override void Dispose() => factor.Dispose();
}
