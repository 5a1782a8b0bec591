using Hemivar.Contracts;
using Hemivar.Mechanics.Contact;
using Hemivar.Mechanics.Elements;
using Hemivar.Mechanics.Problems;

namespace Hemivar.Analysis.Uniqueness;

/// <summary>
/// The form b(u, v) = Σ w (a u_ν v_ν + c u_τ · v_τ) over the points of a contact rule, for any weights a and c. Between two
/// surfaces, u is the jump.
/// </summary>
internal sealed class TraceForm(RulePoint[] points, Vector3D[] normals, int dimension)
{
    /// <summary>Normals that differ by less have not turned: the difference is rounding.</summary>
    private const double SameNormal = 1e-12;

    private readonly Vector3D[] normals = normals;

    /// <summary>The form of the continuous problem: exact integrals, with each facet's own normal.</summary>
    public static TraceForm Exact(Problem problem, ContactGroup group)
    {
        var points = ExactRule(problem, group).Points;
        return new(points, Array.ConvertAll(points, point => point.Normal), problem.Mesh.Dimension);
    }

    /// <summary>
    /// The forms with the normals that the laws act along: that of the solver's own points, and that of exact integrals. Each
    /// comes at the first step, and again at each later one where the normals have turned.
    /// </summary>
    public static IEnumerable<(TraceForm Solved, TraceForm Exact, double Time)> AlongSteps(
        Problem problem, ContactBoundary boundary, int group, double[] times)
    {
        var exactRule = ExactRule(problem, problem.Contacts[group]);
        TraceForm? last = null;
        foreach (var time in problem.Contacts[group].Obstacle is null ? times[..1] : times)
        {
            var sites = new ContactSites(problem, boundary, time);
            var solved = AlongLaws(boundary.Rules[group]);
            if (last is null || last.normals.Zip(solved.normals).Any(pair => (pair.First - pair.Second).Length > SameNormal))
            {
                yield return (last = solved, AlongLaws(exactRule), time);
            }

            TraceForm AlongLaws(ContactRule rule)
            {
                var points = Array.FindAll(rule.Points, point => point.Weight > 0);
                return new(points, Array.ConvertAll(points, point => sites.FrameOf(group, point).Normal), problem.Mesh.Dimension);
            }
        }
    }

    /// <summary>Adds B u to the force, where ⟨B u, v⟩ = b(u, v).</summary>
    public void Add(double normalWeight, double tangentialWeight, double[] displacement, double[] force)
    {
        for (var index = 0; index < points.Length; index++)
        {
            var (row, weight) = (points[index].Row, points[index].Weight);
            var trace = row.Apply(displacement, dimension);
            var normalPart = trace.Dot(normals[index]) * normals[index];
            row.Spread(weight * (normalWeight * normalPart + tangentialWeight * (trace - normalPart)), force, dimension);
        }
    }

    private static ContactRule ExactRule(Problem problem, ContactGroup group) => group.Against is { } against
        ? GaussRule.Between(problem, group, against)
        : GaussRule.Of(problem, group, Integration.Fine);
}
