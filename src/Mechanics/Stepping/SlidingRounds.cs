using Hemivar.Mechanics.Contact;
using Hemivar.Mechanics.Solutions;
using Hemivar.Mechanics.Solver;
using Hemivar.Numerics;

namespace Hemivar.Mechanics.Stepping;

/// <summary>
/// Solves a step whose gaps and normals are those at x + u. Each round solves with them linearised at the last displacement. The
/// rounds end when the equations hold with the normals of the solution itself, so the residual is that of the true gaps.
/// </summary>
/// <param name="linearisedAt">Sets up the step with its gaps linearised at a pose.</param>
/// <param name="onIteration">Is told the outcome of each linearised solve.</param>
internal sealed class SlidingRounds(Func<Pose, StepSolver> linearisedAt, Action<Assessment> onIteration)
{
    /// <summary>A round usually gains one or two digits. A step that needs more than this is better halved.</summary>
    private const int MostRounds = 60;

    /// <summary>The rounds aim this far below the tolerance, so that the result hardly depends on their number.</summary>
    private const double Margin = 0.1;

    private const double LeastRelaxation = 0.05;

    /// <summary>Goes on from the solution of the step with its gaps linearised where it began.</summary>
    public StepOutcome Settle(StepOutcome outcome)
    {
        var (around, relaxation, lastChange) = (outcome.Displacement, 1.0, default(double[]));
        for (var round = 1; outcome.IsSolved; round++)
        {
            var (displacement, tractions) = (outcome.Displacement, outcome.Assessment.Iterate.Tractions);
            var solver = linearisedAt(new(displacement, outcome.Time));
            var afresh = solver.Assess(displacement, tractions);
            if (afresh.Assessment.Residual.Relative <= Margin * Solution.Tolerance || round == MostRounds)
            {
                return afresh;
            }

            var change = Combination(displacement, -1, around);
            relaxation = lastChange is null ? 1 : Relax(relaxation, lastChange, change);
            (around, lastChange) = (Combination(around, relaxation, change), round == 1 ? null : change);
            solver = relaxation < 1 ? linearisedAt(new(around, outcome.Time)) : solver;
            outcome = solver.Solve(displacement, tractions, onIteration);
        }

        return outcome;
    }

    // In a hollow obstacle the rounds overshoot, as the tangent planes lack its curvature. Aitken's rule gives the share of the
    // change that would have been right. It is never above one: the rounds may not be drawn to an equilibrium that is unstable.
    private static double Relax(double relaxation, double[] before, double[] now)
    {
        var difference = Combination(now, -1, before);
        var share = -relaxation * Vectors.Dot(before, difference) / Vectors.Dot(difference, difference);
        return share > 0 ? Math.Clamp(share, LeastRelaxation, 1) : 1;
    }

    private static double[] Combination(double[] first, double factor, double[] second)
    {
        var sum = (double[])first.Clone();
        Vectors.AddScaled(sum, factor, second);
        return sum;
    }
}
