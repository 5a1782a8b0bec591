using Hemivar.Analysis.Doubts;
using Hemivar.Analysis.Estimates;
using Hemivar.Meshes;
using Hemivar.Solver;
using Hemivar.Solver.Solutions;

namespace Hemivar.Analysis.Adaptivity;

/// <summary>One solve of an adaptation.</summary>
/// <param name="Unknowns">The unknowns, the prescribed ones included.</param>
/// <param name="Epsilon">The penalty parameter.</param>
/// <param name="Estimate">The estimated error; with steps, that of the worst.</param>
public sealed record AdaptRound(int Unknowns, double Epsilon, ErrorEstimate Estimate);

/// <summary>The end of an adaptation. Its receiver disposes of the simulation.</summary>
/// <param name="Mesh">The final mesh, before any cut.</param>
/// <param name="Simulation">The simulation on it.</param>
/// <param name="Solution">Its last step. Only if the first round failed is it not converged.</param>
/// <param name="Tolerance">What was asked for.</param>
/// <param name="Rounds">The solves that converged.</param>
public sealed record AdaptedSolve(
    Mesh Mesh, Simulation Simulation, Solution Solution, double Tolerance, IReadOnlyList<AdaptRound> Rounds)
{
    /// <summary>Why it stopped short of what was asked for, if it did.</summary>
    public Doubt? Shortfall { get; init; }

    public bool IsReached => Solution.Converged && Shortfall is null;
}
