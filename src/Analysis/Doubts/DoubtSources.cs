using Hemivar.Solver;

namespace Hemivar.Analysis.Doubts;

/// <summary>Every test of the model's assumptions.</summary>
internal static class DoubtSources
{
    public static DoubtSource[] For(Simulation simulation) =>
    [
        new Unjoined(simulation.Problem),
        new LargeStrain(simulation.Problem),
        new CoarseMesh(simulation.Problem),
        new FewPoints(),
        new TrueGaps(simulation.Problem),
        new Faceted(simulation.Problem),
        new NotDragged(),
        new Rounding(simulation),
        new Unstable(simulation),

        // Last, since it solves other steps, and the rest read the simulation at this one.
        new Jump(simulation),
    ];
}
