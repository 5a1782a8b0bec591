using Hemivar.Mechanics.Assembly;
using Hemivar.Mechanics.Contact;
using Hemivar.Mechanics.Problems;

namespace Hemivar.Analysis.Uniqueness;

/// <summary>
/// The sharper test for linear materials, derived in docs/uniqueness.md. The solution is unique if κ = min over θ > 0 of
/// max over w of b_θ(w, w) / a(w, w) is below one, where a is the material's own stiffness and
/// b_θ(w, w) = Σ over groups ∫ (α_ν + L θ / 2) w_ν² + (α_τ + L / (2 θ)) ‖w_τ‖².
/// </summary>
internal static class EnergyTest
{
    private const double LargestLogarithm = 4;
    private const double LogarithmTolerance = 0.02;
    private const double RoughTolerance = 1e-3;
    private const double FineTolerance = 1e-9;
    private const double GoldenRatio = 0.6180339887498949;

    /// <summary>
    /// κ, the greatest over the steps and over both the solver's points and exact integrals. Null if the stiffness is not positive
    /// definite, or an eigenvalue did not converge.
    /// </summary>
    public static double? Ratio(
        Problem problem, ContactBoundary boundary, IReadOnlyList<GroupTerms> groups, TraceQuotient quotient, double[] times)
    {
        var left = groups.SelectMany(group => group.Terms).Sum(term => term.Value);
        if (left == 0 || !double.IsFinite(left))
        {
            return double.IsNaN(left) ? null : left;
        }

        var active = groups.Index().Where(group => group.Item.Terms.Any(term => term.Value > 0))
            .Select(group => (Terms: group.Item, Turns: TraceForm.AlongSteps(problem, boundary, group.Index, times).ToList()))
            .ToList();
        var materialVaries = problem.Materials.Any(material => material.Law.VariesInTime)
            || (times.DistinctBy(problem.Clock.LengthAt).Count() > 1 && new MaterialTable(problem, times[0]).HasMemory);
        var turns = active.SelectMany(group => group.Turns).Select(turn => turn.Time).ToHashSet();
        var worst = 0.0;
        foreach (var time in times.Where(time => materialVaries || turns.Contains(time)))
        {
            if ((materialVaries || time == times[0]) && !quotient.Use(problem, time))
            {
                return null;
            }

            var now = active.ConvertAll(group => (Forms: group.Turns.Last(turn => turn.Time <= time), group.Terms));
            worst = Math.Max(worst, RatioOf(now.ConvertAll(group => (group.Forms.Solved, group.Terms)), quotient));
            worst = Math.Max(worst, RatioOf(now.ConvertAll(group => (group.Forms.Exact, group.Terms)), quotient));
        }

        return double.IsNaN(worst) ? null : worst;
    }

    // Any θ gives a valid bound, so the search need not be exact. κ is convex in log θ, and θ = 1 is never worse than the
    // theorem's.
    private static double RatioOf(List<(TraceForm Form, GroupTerms Terms)> groups, TraceQuotient quotient)
    {
        if (groups.TrueForAll(group => group.Terms.Friction.Value == 0))
        {
            return At(0, FineTolerance);
        }

        var (low, high) = (-LargestLogarithm, LargestLogarithm);
        var inner = high - GoldenRatio * (high - low);
        var atInner = At(inner, RoughTolerance);
        while (high - low > LogarithmTolerance)
        {
            // Golden-section search: the trial mirrors the inner point, and the worse of the two becomes an end.
            var trial = low + high - inner;
            var atTrial = At(trial, RoughTolerance);
            (inner, atInner, trial) = atTrial < atInner ? (trial, atTrial, inner) : (inner, atInner, trial);
            (low, high) = trial < inner ? (trial, high) : (low, trial);
        }

        return Math.Min(At(inner, FineTolerance), At(0, FineTolerance));

        double At(double logarithm, double tolerance) => quotient.Greatest(
            (u, force) =>
            {
                foreach (var (form, terms) in groups)
                {
                    var (half, theta) = (Active(terms.Friction) / 2, Math.Exp(logarithm));
                    form.Add(Active(terms.Normal) + half * theta, Active(terms.Tangential) + half / theta, u, force);
                }
            },
            tolerance);

        static double Active(SmallnessTerm term) => term.Value > 0 ? term.Constant.Value : 0;
    }
}
