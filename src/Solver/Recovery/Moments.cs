using Hemivar.Contracts;
using Hemivar.Mechanics.Problems;

namespace Hemivar.Solver.Recovery;

/// <summary>Moments about the origin, Σ x × f, as they are reported.</summary>
internal static class Moments
{
    /// <summary>A sum of nodal moments as it acts on the whole body. In axisymmetry they cancel over the full turn.</summary>
    public static Vector3D Resultant(Problem problem, Vector3D sum) =>
        problem.Model == Model.Axisymmetric ? default : problem.Thickness * sum;
}
