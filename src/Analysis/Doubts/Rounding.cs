using Hemivar.Solver;
using Hemivar.Solver.Solutions;

namespace Hemivar.Analysis.Doubts;

/// <summary>
/// In a very slender or very uneven body the residual can be as small as rounding allows while the displacement is still wrong. The
/// solver then solves again from that residual, and how far this moves the displacement tells how well it is known.
/// </summary>
internal sealed class Rounding(Simulation simulation) : DoubtSource
{
    /// <summary>Fewer than three sure digits would show in a printed result.</summary>
    private const double MostUncertainty = 1e-3;

    public override IEnumerable<Doubt> OfStep(Solution solution)
    {
        var uncertainty = simulation.PartsOf(solution).Select(step => step.Outcome.Uncertainty).DefaultIfEmpty().Max();
        if (uncertainty > MostUncertainty)
        {
            var size = uncertainty < 1 ? $"by up to {100 * uncertainty:G2} % of the greatest" : "in every digit";
            yield return new(
                DoubtKind.Rounding,
                $"Rounding leaves the displacements uncertain {size}: the body is far softer in some motion than its cells are stiff. "
                + "Model a shorter or thicker part, support it at more places, or reduce the contrast between its materials.")
            {
                Excess = uncertainty / MostUncertainty,
            };
        }
    }
}
