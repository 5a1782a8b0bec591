using Hemivar.Mechanics.Elements;
using Hemivar.Numerics;
using Hemivar.Solver;
using Hemivar.Solver.Solutions;

namespace Hemivar.Analysis.Estimates;

/// <summary>An estimate of ‖u - u_h‖_V / ‖u‖_V, where u solves the constrained problem.</summary>
/// <param name="MeshPart">The part due to h.</param>
/// <param name="EpsilonPart">The part due to ε; null if no constrained solution was found to compare with.</param>
public sealed record ErrorEstimate(double MeshPart, double? EpsilonPart)
{
    /// <summary>The two parts together. One is rough and the other smooth, so they are taken to be orthogonal.</summary>
    public double Relative => double.Hypot(MeshPart, EpsilonPart ?? 0);

    /// <summary>The estimate for the converged step that a simulation is at.</summary>
    public static ErrorEstimate Of(Simulation simulation, Solution solution)
    {
        var error = MeshError.Of(solution);
        return new(error.Relative, PenaltyError(simulation, solution) is { } penalty ? error.RelativeOf(penalty) : null);
    }

    /// <summary>A relative error as people read it: "4.2 %".</summary>
    public static string Percent(double share) =>
        share < 1e-5 ? "below 0.001 %" : share < 0.1 ? $"{100 * share:G2} %" : $"{100 * share:0} %";

    // ‖u_h^ε - u_h⁰‖_V, from the constrained solution itself, which is a few iterations away on the same factors.
    internal static double? PenaltyError(Simulation simulation, Solution solution)
    {
        if (solution.Epsilon == 0 || solution.Contacts.All(contact => contact.MaxViolation == 0))
        {
            return 0;
        }

        if (simulation.Constrained(solution) is not { } difference)
        {
            return null;
        }

        Vectors.AddScaled(difference, -1, solution.Displacement);
        return Norms.V(solution.Problem.Mesh, solution.Problem.Model, difference);
    }
}
