using Hemivar.Contracts;
using Hemivar.Mechanics.Problems;

namespace Hemivar.Mechanics.Laws;

/// <summary>The laws that act along the normal at a point. Their graph is p(r) = Σ P(r) / ε + Σ ∂j(r).</summary>
internal sealed class NormalLaws
{
    /// <summary>A jump rises by this many times more than the slopes on its two sides explain.</summary>
    private const int SmoothMargin = 4;

    /// <summary>A rise below this share of the pressure may be rounding, and is no jump.</summary>
    private const double LeastJump = 1e-9;

    private readonly NamedLaw[] laws;

    /// <summary>The declared jumps, and the ends of the kernels.</summary>
    private readonly double[] breaks = [];

    public NormalLaws(NamedLaw[] all, Vector3D position)
    {
        laws = Array.FindAll(all, law => law.Parts.Normal is not null);
        foreach (var law in laws)
        {
            var (field, part) = (law.Field, law.Parts.Normal!);
            breaks = [.. breaks, .. part.Breaks];
            MayReadSlip |= part.MayReadSlip;
            var kernel = part.Kernel ?? Everything;
            if (!(kernel.Lower <= kernel.Upper))
            {
                throw new LawFaultException(field, $"The law '{field.Name}' declares an empty kernel at the point {position}.");
            }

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

    /// <summary>Whether the pressure of some law is given the slip.</summary>
    public bool MayReadSlip { get; }

    public bool IsEmpty => laws.Length == 0;

    /// <summary>The set K: the penetrations on which every penalty operator is zero.</summary>
    public Interval Admissible { get; } = Everything;

    private static Interval Everything => new(double.NegativeInfinity, double.PositiveInfinity);

    /// <summary>p(r) and its slope, with the step's slip held fixed.</summary>
    public Dual Pressure(double r, Vector3D slip, double epsilon, in ContactPoint point)
    {
        Dual sum = 0;
        foreach (var law in laws)
        {
            try
            {
                sum += law.Parts.Normal!.Pressure(Dual.Variable(r), point, slip, epsilon);
            }
            catch (Exception thrown) when (LawFaultException.IsFromLaw(thrown))
            {
                throw LawFaultException.For(law.Field, point.Position, $"r = {r:G6}", thrown);
            }

            if (double.IsNaN(sum.Value))
            {
                throw LawFaultException.For(law.Field, point.Position, $"r = {r:G6}", null);
            }
        }

        return sum;
    }

    /// <summary>Moves a penetration and a pressure onto the graph, along a line of slope -ρ.</summary>
    public GraphPoint Project(
        double penetration, double pressure, double stiffness, Vector3D slip, double epsilon, in ContactPoint point) =>
        WalledGraph.Project(
            new Graph(this, slip, epsilon, point),
            point.EarlierPenetration,
            epsilon == 0 ? Admissible : Everything,
            breaks,
            penetration,
            pressure,
            stiffness);

    /// <summary>The nearer end of the first upward jump strictly between two penetrations, if there is one.</summary>
    public GraphPoint? JumpBetween(double from, double to, double epsilon, in ContactPoint point)
    {
        GraphPoint? first = null;
        var direction = to > from ? 1 : -1;
        var graph = new Graph(this, default, epsilon, point);
        foreach (var jump in breaks)
        {
            if (direction * (jump - from) > 0 && direction * ((first?.Displacement ?? to) - jump) > 0)
            {
                var (near, far) = (graph.At(Beside.Of(jump, -direction)), graph.At(Beside.Of(jump, direction)));
                var rise = direction * (far.Value - near.Value);
                var smoothRise = (Math.Abs(near.Slope) + Math.Abs(far.Slope)) * (Beside.Of(jump, 1) - Beside.Of(jump, -1));
                if (rise > SmoothMargin * smoothRise + LeastJump * Math.Abs(near.Value))
                {
                    first = new(jump, near.Value, double.PositiveInfinity);
                }
            }
        }

        return first;
    }

    private readonly struct Graph(NormalLaws owner, Vector3D slip, double epsilon, ContactPoint point) : IScalarGraph
    {
        public Dual At(double displacement) => owner.Pressure(displacement, slip, epsilon, point);
    }
}
