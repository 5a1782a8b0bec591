using Hemivar.Contracts;
using Hemivar.Mechanics.Problems;

namespace Hemivar.Mechanics.Laws;

/// <summary>The laws that act along the normal at a point. Their graph is p(r) = Σ P(r) / ε + Σ ∂j(r).</summary>
internal sealed class NormalLaws
{
    private readonly NamedLaw[] laws;

    /// <summary>The declared jumps, and the ends of the kernels.</summary>
    private readonly double[] breaks;

    public NormalLaws(IEnumerable<NamedLaw> laws, Vector3D position)
    {
        this.laws = [.. laws];
        var found = new List<double>();
        foreach (var (field, law) in this.laws)
        {
            found.AddRange(LawFaultException.Guard(field, position, () => law.Jumps));
            if (law is PenaltyOperator penalty)
            {
                var kernel = LawFaultException.Guard(field, position, () => penalty.Kernel);
                if (!(kernel.Lower <= kernel.Upper))
                {
                    throw new LawFaultException(
                        field, $"The law '{field.Name}' declares an empty kernel at the point {position}.");
                }

                found.AddRange([kernel.Lower, kernel.Upper]);
                Admissible = new(Math.Max(Admissible.Lower, kernel.Lower), Math.Min(Admissible.Upper, kernel.Upper));
                if (Admissible.Lower > Admissible.Upper)
                {
                    throw new ProblemException(
                        field,
                        $"No penetration satisfies '{field.Name}' and the group's other constraints at the point {position}.",
                        "Remove one of them, or change their gaps.");
                }
            }
        }

        breaks = [.. found.Where(double.IsFinite)];
    }

    public bool IsEmpty => laws.Length == 0;

    /// <summary>The set K: the penetrations on which every penalty operator is zero.</summary>
    public Interval Admissible { get; } = Everything;

    private static Interval Everything => new(double.NegativeInfinity, double.PositiveInfinity);

    /// <summary>Moves a penetration and a pressure onto the graph, along a line of slope -ρ.</summary>
    public GraphPoint Project(double penetration, double pressure, double stiffness, double epsilon, in ContactPoint point) =>
        new ScalarResolvent<Graph>(
            new(this, epsilon, point), epsilon == 0 ? Admissible : Everything, breaks, penetration, pressure, stiffness).Solve();

    /// <summary>The nearer end of the first upward jump strictly between two penetrations, if there is one.</summary>
    public GraphPoint? JumpBetween(double from, double to, double epsilon, in ContactPoint point)
    {
        GraphPoint? first = null;
        var direction = to > from ? 1 : -1;
        var graph = new Graph(this, epsilon, point);
        foreach (var jump in breaks)
        {
            if (direction * (jump - from) > 0 && direction * ((first?.Displacement ?? to) - jump) > 0)
            {
                var (near, far) = (graph.At(Beside.Of(jump, -direction)), graph.At(Beside.Of(jump, direction)));
                var rise = direction * (far.Value - near.Value);
                var smoothRise = (Math.Abs(near.Slope) + Math.Abs(far.Slope)) * (Beside.Of(jump, 1) - Beside.Of(jump, -1));
                first = rise > 4 * smoothRise + 1e-9 * Math.Abs(near.Value)
                    ? new(jump, near.Value, double.PositiveInfinity)
                    : first;
            }
        }

        return first;
    }

    private readonly struct Graph(NormalLaws owner, double epsilon, ContactPoint point) : IScalarGraph
    {
        public Dual At(double displacement)
        {
            Dual sum = 0;
            var r = Dual.Variable(displacement);
            foreach (var (field, law) in owner.laws)
            {
                try
                {
                    sum += law is NormalLaw normal ? normal.Pressure(r, point)
                        : epsilon > 0 ? ((PenaltyOperator)law).Penalty(r) / epsilon
                        : 0;
                }
                catch (Exception thrown) when (LawFaultException.IsFromLaw(thrown))
                {
                    throw Fault(field, displacement, thrown);
                }

                if (double.IsNaN(sum.Value))
                {
                    throw Fault(field, displacement, null);
                }
            }

            return sum;
        }

        private Exception Fault(LawField field, double r, Exception? thrown) =>
            LawFaultException.For(field, point.Position, $"r = {r:G6}", thrown);
    }
}
