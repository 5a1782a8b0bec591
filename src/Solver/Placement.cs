using Hemivar.Mechanics.Assembly;
using Hemivar.Mechanics.Problems;
using Hemivar.Solver.Recovery;

namespace Hemivar.Solver;

/// <summary>
/// The checks that need only a problem's mesh, supports and probes, so that they can be made on one whose other parts are faulty.
/// </summary>
public static class Placement
{
    /// <summary>The supports that conflict, and the probes outside the body.</summary>
    public static IReadOnlyList<ProblemMistake> Mistakes(Problem problem) => Mistakes(problem, new(problem), new(problem));

    internal static IReadOnlyList<ProblemMistake> Mistakes(Problem problem, Constraints constraints, Probes probes) =>
        [.. constraints.Conflicts(problem.EndTime), .. probes.Mistakes];
}
