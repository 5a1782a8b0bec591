using Hemivar.Mechanics.Contact;
using Hemivar.Mechanics.Laws;
using Hemivar.Mechanics.Solver;
using Hemivar.Mechanics.Stepping;

namespace Hemivar.Analysis.Doubts;

/// <summary>The least slope that each contact point's graph has between the start and the end of a step.</summary>
internal static class PassedSlopes
{
    /// <summary>A fall that lies between two samples still shows in their secant.</summary>
    private const int Samples = 5;

    /// <summary>A stress that falls by a smaller share between two samples has not fallen: that is their rounding.</summary>
    private const double LeastFall = 1e-6;

    public static LocalSlope[] Of(TakenStep step) =>
    [
        .. step.Outcome.Sites.Select((site, point) =>
            Of(site, step.Before.Tractions[point], step.Outcome.Assessment.Projection[point])),
    ];

    // The normal and the tangential motion are retraced one at a time, so that the samples of each lie on one graph.
    private static LocalSlope Of(ContactSite site, Local before, ContactResponse end)
    {
        var (displacement, traction) = (end.Displacement, end.Traction);
        var normal = Least(end.Normal, share =>
        {
            var penetration = double.Lerp(site.Point.EarlierPenetration, displacement.Normal, share);
            var pressure = double.Lerp(before.Normal, traction.Normal, share);
            return Project(displacement with { Normal = penetration }, traction with { Normal = pressure }).Normal;
        });
        var along = displacement.Tangential == default
            ? double.PositiveInfinity
            : Least(AlongSlip(end), share =>
                AlongSlip(Project(displacement with { Tangential = share * displacement.Tangential }, traction)));

        var steepest = ContactEquations.Vertical * site.Stiffness;
        var friction = LocalSlope.Capped(end, steepest).Friction;
        return new(
            Math.Clamp(normal, -steepest, steepest), friction with { Along = Math.Clamp(along, -steepest, friction.Along) }, default);

        ContactResponse Project(Local at, Local with) => site.Project(new(at, with, site.Stiffness, ContactEquations.Vertical, null));
    }

    private static GraphPoint AlongSlip(ContactResponse point) =>
        new(point.Friction.Slip.Length, point.Friction.Traction.Length, point.Friction.Slope.Along);

    private static double Least(GraphPoint end, Func<double, GraphPoint> at)
    {
        var (least, later) = (end.Slope, end);
        for (var sample = Samples - 1; sample >= 0; sample--)
        {
            var earlier = at((double)sample / Samples);
            var (run, rise) = (later.Displacement - earlier.Displacement, later.Stress - earlier.Stress);
            var falls = run * rise < 0 && Math.Abs(rise) > LeastFall * Math.Abs(later.Stress);
            least = double.MinNumber(least, falls ? double.MinNumber(earlier.Slope, rise / run) : earlier.Slope);
            later = earlier;
        }

        return least;
    }
}
