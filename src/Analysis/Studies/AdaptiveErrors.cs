using Hemivar.Analysis.Adaptivity;
using Hemivar.Analysis.Estimates;
using Hemivar.Mechanics.Problems;
using Hemivar.Meshes;
using Hemivar.Meshes.Refining;
using Hemivar.Solver.Newton;
using Hemivar.Solver.Solutions;

namespace Hemivar.Analysis.Studies;

/// <summary>
/// Measures the true error of each round of an adaptation. Without an exact solution the reference is the constrained one on the
/// final mesh, halved everywhere: a uniform mesh, however fine, is coarser than the rounds where it matters. That reference
/// is near the last rounds, so its own estimated error is added, as orthogonal to their distance from it.
/// </summary>
public sealed class AdaptiveErrors
{
    private readonly List<(Mesh Mesh, double[] Displacement, double? Exact)> rounds = [];

    public void Add(Solution round) => rounds.Add((round.Problem.Mesh, round.Displacement, round.Error?.V / round.NormV));

    /// <summary>The relative errors in the V-norm; NaN if the reference has no solution.</summary>
    /// <param name="adapted">The end of the adaptation.</param>
    /// <param name="pose">Gives the problem on a mesh.</param>
    /// <param name="options">For the solve of the reference.</param>
    public double[] Measure(AdaptedSolve adapted, Func<Mesh, Problem> pose, SimulationOptions options)
    {
        if (rounds.TrueForAll(round => round.Exact is not null))
        {
            return [.. rounds.Select(round => round.Exact.GetValueOrDefault())];
        }

        var refined = Refinement.Uniform(adapted.Mesh);
        var problem = pose(refined.Mesh);
        var (mesh, last) = (problem.Mesh, rounds[^1]);
        using var solver = new LevelSolver(
            problem, options, () => refined.Between(last.Mesh, mesh).Interpolate(last.Displacement, mesh.Dimension));
        var reference = solver.Solve(0).Solution;
        double ErrorOf(Mesh coarse, double[] displacement) => double.Hypot(
            CrossMeshError.Of(coarse, [displacement], mesh, reference.Displacement, problem.Model).Errors[0].V,
            MeshError.Of(reference).Total) / reference.NormV;

        return [.. rounds.Select(round => reference.Converged ? ErrorOf(round.Mesh, round.Displacement) : double.NaN)];
    }
}
