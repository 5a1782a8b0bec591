using Hemivar.Mechanics.Elements;
using Hemivar.Solver;
using Hemivar.Solver.Newton;
using Hemivar.Solver.Solutions;
using Hemivar.Solver.Stepping;

namespace Hemivar.Analysis.Doubts;

/// <summary>
/// Finds a step in which the solution is discontinuous in t, as when a bond snaps. Two tests must agree. First, the parts of the laws
/// that the step has passed over fall more steeply than the body can hold; this is cheap, and clears most steps. Second, the step is
/// bisected: a continuous change shrinks with its interval, and a jump does not.
/// </summary>
internal sealed class Jump(Simulation simulation) : DoubtSource
{
    /// <summary>A continuous path leaves about 1/64 of a step's change in the last interval.</summary>
    private const int Bisections = 6;

    /// <summary>A change counts as a jump if this share of the step's whole change stays in the last interval.</summary>
    private const double LeastShareOfStep = 0.2;

    /// <summary>
    /// And if it is this share of the displacement. A bond on a mesh breaks node by node, in small jumps that say nothing of the path.
    /// </summary>
    private const double LeastShareOfMotion = 0.02;

    private readonly int dimension = simulation.Problem.Mesh.Dimension;

    public override IEnumerable<Doubt> OfStep(Solution solution) =>
        solution.Problem.Steps is null ? [] : [.. simulation.PartsOf(solution).Select(Examine).OfType<Doubt>().Take(1)];

    private Doubt? Examine(TakenStep step)
    {
        var (low, high) = (step.Before, step.Outcome.State);
        var motion = Math.Max(Longest(low.Displacement), Longest(high.Displacement));
        var least = Math.Max(LeastShareOfStep * Distance(low, high), LeastShareOfMotion * motion);
        if (Distance(low, high) <= least || step.FallingOverHolding(PassedSlopes.Least(step)) is not ( > 1, var worst))
        {
            return null;
        }

        for (var count = 0; count < Bisections && Distance(low, high) > least; count++)
        {
            // The solver fails where a branch ends, so a failure leaves the interval under suspicion.
            if (step.EndedAt((low.Time + high.Time) / 2, near: low) is not { } middle)
            {
                break;
            }

            (low, high) = Distance(low, middle) > Distance(middle, high) ? (low, middle) : (middle, high);
        }

        // Data that do not vanish at t = 0, such as a preload, move the body from rest at once. That is no change of branch.
        if (Distance(low, high) <= least || low.Time == 0)
        {
            return null;
        }

        var (group, place) = step.PlaceOf(worst);
        return new(
            DoubtKind.Jump,
            $"Between t = {low.Time:G5} and {high.Time:G5} the displacement leaps by {Distance(low, high):G3}, as the laws of "
            + $"'{group}' give way near {place}. A real body would move dynamically there, and shorter steps will not smooth it. "
            + "Do not interpolate across this step. A stiffer loading or a law that falls more gently removes the jump.")
        {
            Place = place,
            Group = group,
            Excess = Distance(low, high) / (LeastShareOfMotion * motion),
        };
    }

    private double Longest(double[] displacement) => NodalVector.Longest(displacement, dimension);

    private double Distance(StepState one, StepState other) =>
        NodalVector.Distance(one.Displacement, other.Displacement, dimension);
}
