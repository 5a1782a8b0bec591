using Hemivar.Solver;
using Hemivar.Solver.Solutions;

namespace Hemivar.Analysis.Doubts;

/// <summary>
/// The solver finds a stationary point of the step's energy. Where laws fall, that can be a saddle, which no experiment would show.
/// </summary>
internal sealed class Unstable(Simulation simulation) : DoubtSource
{
    /// <summary>At μ = 1 the state is neutral. The margin covers the tolerance of the search for μ.</summary>
    private const double MostRatio = 1.01;

    public override IEnumerable<Doubt> OfStep(Solution solution)
    {
        if (simulation.PartsOf(solution) is not [.., var step])
        {
            yield break;
        }

        var (ratio, worst) = step.FallingOverHolding(PassedSlopes.AtEnd(step));
        if (ratio > MostRatio)
        {
            var (group, place) = step.PlaceOf(worst);
            yield return new(
                DoubtKind.Unstable,
                $"Near {place} the laws of '{group}' fall {ratio:G3} times as steeply as the body can hold. The forces balance, but a "
                + "small push would leave this state. Look for other solutions with --starts 20, "
                + (solution.Problem.Steps is null ? "or apply the load in steps." : "or take shorter steps."))
            {
                Place = place,
                Group = group,
                Excess = ratio,
            };
        }
    }
}
