using Hemivar.Mechanics.Assembly;
using Hemivar.Mechanics.Contact;
using Hemivar.Numerics.Cholesky;

namespace Hemivar.Solver.Systems;

/// <summary>The whole body, refactorised on one symbolic analysis.</summary>
internal sealed class SparseSystem(
    StiffnessMatrix stiffness, SymbolicFactor symbolic, ElasticBody body, ContactBoundary boundary, TraceOperator trace)
    : WholeSystem(stiffness, body, boundary, trace)
{
    private readonly SparseCholesky factor = new(symbolic);

    public override bool FactorHoldsBody => IsLinear && Stiffness.IsSymmetric;

    public override double SolvesPerFactor => Cost.OfSparseFactor(symbolic) / Cost.OfSparseSolve(symbolic);

    // The contact terms go into K itself for the time of the factorisation, which saves a second matrix.
    public override void Factor(ContactSite[] sites, LocalSlope[] slopes, double springs)
    {
        var values = Stiffness.Matrix.Values;
        var overwritten = new Stack<(int Offset, double Value)>();
        try
        {
            AddContact(sites, slopes, springs, (row, column, value) =>
            {
                var offset = Stiffness.OffsetOf(row, column);
                overwritten.Push((offset, values[offset]));
                values[offset] += value;
            });
            factor.Factor(Stiffness.Matrix);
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
