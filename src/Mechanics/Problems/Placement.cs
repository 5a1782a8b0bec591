using Hemivar.Mechanics.Assembly;
using Hemivar.Mechanics.Solutions;

namespace Hemivar.Mechanics.Problems;

/// <summary>The checks that need only a problem's mesh, supports and probes, so that they can be made on one whose other parts are faulty.</summary>
public static class Placement
{
    /// <summary>The supports that conflict, and the probes outside the body.</summary>
    public static IReadOnlyList<ProblemMistake> Mistakes(Problem problem) =>
        [.. new Constraints(problem).Conflicts(problem.EndTime), .. new Probes(problem).Mistakes];
}
