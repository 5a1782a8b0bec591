using Hemivar.Mechanics.Contact;
using Hemivar.Mechanics.Laws;
using Hemivar.Numerics;
using Hemivar.Solver.Newton;
using Hemivar.Solver.Stepping;

namespace Hemivar.Analysis.Doubts;

/// <summary>
/// The slopes of the contact points' graphs in a step. Friction's are taken at the final pressure: at a fixed penetration, slip that
/// wears the surface would seem to weaken friction without bound, by taking the pressure away.
/// </summary>
internal static class PassedSlopes
{
    /// <summary>A fall that lies between two samples still shows in their secant.</summary>
    private const int Samples = 5;

    /// <summary>A stress that falls by a smaller share between two samples has not fallen: that is their rounding.</summary>
    private const double LeastFall = 1e-6;

    /// <summary>
    /// A point that loses a stress Δp moves by at least Δp over the body's stiffness there. A secant this many times steeper lies on
    /// a vertical segment, and only rounding gives it a sign.
    /// </summary>
    private const double SteepestSecant = 100;

    private const int PointsPerRange = 32;

    /// <summary>The slopes at the end of the step.</summary>
    public static LocalSlope[] AtEnd(TakenStep step) =>
        AtEachPoint(step, (_, site, end) => Capped(site, end));

    /// <summary>The least slopes between its start and its end.</summary>
    public static LocalSlope[] Least(TakenStep step) =>
        AtEachPoint(step, (point, site, end) => Least(site, step.Before.Tractions[point], end));

    private static LocalSlope[] AtEachPoint(TakenStep step, Func<int, ContactSite, ContactResponse, LocalSlope> slopeOf)
    {
        var (sites, ends) = (step.Outcome.Sites, step.Outcome.Assessment.Projection);
        var slopes = new LocalSlope[sites.Length];
        Workers.ForRanges(sites.Length, PointsPerRange, (from, to, _) =>
        {
            for (var point = from; point < to; point++)
            {
                slopes[point] = slopeOf(point, sites[point], AtFixedPressure(sites[point], ends[point]));
            }
        });
        return slopes;
    }

    private static LocalSlope Capped(ContactSite site, ContactResponse point) =>
        LocalSlope.Capped(point, ContactEquations.Vertical * site.Stiffness);

    // Only states let the slip change the pressure.
    private static ContactResponse AtFixedPressure(ContactSite site, ContactResponse end) =>
        end.Memory is null || end.Friction.Slope is { Along: >= 0, Across: >= 0 }
            ? end
            : end with { Friction = Project(site, end, end.Displacement, end.Traction).Friction };

    private static ContactResponse Project(ContactSite site, ContactResponse end, Local displacement, Local traction) =>
        site.Project(new(displacement, traction, site.Stiffness, ContactEquations.Vertical, end.Normal with { Slope = 0 }));

    // The normal and the tangential motion are retraced one at a time, so that the samples of each lie on one graph.
    private static LocalSlope Least(ContactSite site, Local before, ContactResponse end)
    {
        var (displacement, traction) = (end.Displacement, end.Traction);
        var normal = Least(site, end.Normal, share =>
        {
            var penetration = double.Lerp(site.Point.EarlierPenetration, displacement.Normal, share);
            var pressure = double.Lerp(before.Normal, traction.Normal, share);
            return Project(site, end, displacement with { Normal = penetration }, traction with { Normal = pressure }).Normal;
        });
        var along = displacement.Tangential == default
            ? double.PositiveInfinity
            : Least(site, AlongSlip(end), share =>
                AlongSlip(Project(site, end, displacement with { Tangential = share * displacement.Tangential }, traction)));

        var steepest = ContactEquations.Vertical * site.Stiffness;
        var friction = Capped(site, end).Friction;
        return new(
            Math.Clamp(normal, -steepest, steepest), friction with { Along = Math.Clamp(along, -steepest, friction.Along) }, default);
    }

    private static GraphPoint AlongSlip(ContactResponse point) =>
        new(point.Friction.Slip.Length, point.Friction.Traction.Length, point.Friction.Slope.Along);

    private static double Least(ContactSite site, GraphPoint end, Func<double, GraphPoint> at)
    {
        var (least, later) = (Math.Max(end.Slope, 0), end);
        for (var sample = Samples - 1; sample >= 0; sample--)
        {
            var earlier = at((double)sample / Samples);
            var (run, rise) = (later.Displacement - earlier.Displacement, later.Stress - earlier.Stress);
            var isVertical = Math.Abs(rise) > SteepestSecant * site.Stiffness * Math.Abs(run);
            var falls = run * rise < 0 && !isVertical && Math.Abs(rise) > LeastFall * Math.Abs(later.Stress);

            // The slopes of laws with states come from differences, so a falling one counts only if the values fall too.
            var slope = falls ? Math.Min(rise / run, Math.Min(earlier.Slope, later.Slope)) : Math.Max(earlier.Slope, 0);
            least = double.MinNumber(least, slope);
            later = earlier;
        }

        return least;
    }
}
