using Hemivar.Mechanics.Contact;
using Hemivar.Mechanics.Laws;
using Hemivar.Numerics;
using Hemivar.Solver.Systems;

namespace Hemivar.Solver.Newton;

/// <summary>
/// The discrete inclusion as equations in the unknowns x and the tractions λ. With y = B x - origin at each point,
///
///     d(x) + Σ w Bᵀ λ = 0    and    λ = T(y, λ),
///
/// where T is the traction of the point that the proximal map gives on the laws' graph. That map also solves for the point's
/// states, and what it leaves of their equations counts in the defect.
/// </summary>
internal sealed class ContactEquations(TraceOperator trace, ContactSite[] sites)
{
    /// <summary>
    /// The slope that stands for a vertical segment in a linearised solve, over the body's stiffness at the point. Each solve
    /// reduces the resulting error by this factor, so the limit is exact; a larger one would cost digits in the factorisation.
    /// </summary>
    public const double Vertical = 1e5;

    /// <summary>The steepest slope, in the same measure, that a factorisation is ever given.</summary>
    public const double Steepest = 1e8;

    private const int PointsPerRange = 64;

    public TraceOperator Trace { get; } = trace;

    public ContactSite[] Sites { get; } = sites;

    public Local DisplacementAt(int point, double[] x) => Trace.Apply(point, Sites[point], x) - Sites[point].Origin;

    /// <summary>The proximal map at every point.</summary>
    /// <param name="x">The unknowns.</param>
    /// <param name="tractions">λ.</param>
    /// <param name="factor">ρ over the body's stiffness at each point.</param>
    /// <param name="frozen">
    /// The penetration and pressure for friction to read; by default those that the map itself gives.
    /// </param>
    /// <param name="vertical">The slope of a vertical pressure graph in friction's coupling.</param>
    public ContactResponse[] Project(
        double[] x, Local[] tractions, double factor = 1, GraphPoint[]? frozen = null, double vertical = Vertical)
    {
        var projection = new ContactResponse[Sites.Length];
        Workers.ForRanges(Sites.Length, PointsPerRange, (from, to, _) =>
        {
            for (var point = from; point < to; point++)
            {
                var (site, y) = (Sites[point], DisplacementAt(point, x));
                projection[point] = site.Project(new(y, tractions[point], factor * site.Stiffness, vertical, frozen?[point]));
            }
        });
        return projection;
    }

    /// <summary>Σ w Bᵀ T, at the prescribed unknowns too.</summary>
    public double[] NodalForces(Func<int, Local> traction)
    {
        var forces = new double[Trace.IsFixed.Length];
        for (var point = 0; point < Sites.Length; point++)
        {
            Trace.Spread(point, Sites[point], traction(point), forces);
        }

        return forces;
    }

    /// <summary>d + Σ w Bᵀ T at the free unknowns.</summary>
    public double[] Imbalance(double[] defect, Func<int, Local> traction)
    {
        var imbalance = NodalForces(traction);
        Vectors.AddScaled(imbalance, 1, defect);
        Trace.ClearFixed(imbalance);
        return imbalance;
    }

    /// <summary>
    /// Measures both equations, given the size of the forces other than contact and the magnitude for rounding.
    /// </summary>
    public Assessment Assess(Iterate iterate, double otherForces, double magnitude)
    {
        var projection = Project(iterate.Unknowns, iterate.Tractions);
        double lawDefect = 0, tractions = 0;
        for (var point = 0; point < Sites.Length; point++)
        {
            var force = Sites[point].Weight * (projection[point].Traction - iterate.Tractions[point]);
            var ofStates = Sites[point].Weight * (projection[point].Memory?.Defect ?? 0);
            lawDefect += force.Dot(force) + ofStates * ofStates;
            tractions += Sites[point].Weight * Sites[point].Weight * iterate.Tractions[point].Dot(iterate.Tractions[point]);
        }

        var defect = double.Hypot(
            Vectors.Norm(Imbalance(iterate.Defect, point => iterate.Tractions[point])), Math.Sqrt(lawDefect));

        // Only what reaches the body counts as a force: a traction that presses on a support could grow without bound.
        var contactForces = NodalForces(point => projection[point].Traction);
        Trace.ClearFixed(contactForces);
        return new(
            iterate,
            projection,
            new(defect, Math.Max(otherForces, Vectors.Norm(contactForces)), magnitude + Math.Sqrt(tractions)));
    }
}
