using Hemivar.Mechanics.Assembly;
using Hemivar.Mechanics.Contact;
using Hemivar.Numerics;

namespace Hemivar.Solver.Systems;

/// <summary>The body with all its unknowns: the operator K and the defect, apart from any way to solve with them.</summary>
internal abstract class WholeSystem(StiffnessMatrix stiffness, ElasticBody body, ContactBoundary boundary, TraceOperator trace)
    : EquilibriumSystem
{
    private ElasticBody body = body;
    private double[]? loads;

    public override TraceOperator Trace { get; } = trace;

    public override int[] ContactUnknowns { get; } = UnknownsAt(boundary.Nodes, trace.Dimension);

    public override double[] Diagonal => Stiffness.Diagonal;

    public override bool IsLinear => loads is null || body.Materials.IsLinear;

    protected StiffnessMatrix Stiffness { get; } = stiffness;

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
            Stiffness.Assemble(body, x);
        }
    }

    public override void Multiply(double[] step, double[] product) => Stiffness.Matrix.Multiply(step, product);
}
