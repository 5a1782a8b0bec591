using Hemivar.Mechanics.Assembly;
using Hemivar.Mechanics.Problems;

namespace Hemivar.Analysis.Uniqueness;

/// <summary>The loads and prescribed displacements of a problem, which a solve would come to only step by step.</summary>
public static class CaseData
{
    /// <summary>Evaluates them at every step, so that a formula without a value shows now.</summary>
    /// <exception cref="ProblemException">Two supports conflict at some step.</exception>
    public static void Evaluate(Problem problem, CancellationToken cancellation)
    {
        var constraints = new Constraints(problem);
        var displacement = new double[constraints.IsFixed.Length];
        foreach (var time in TimesOf(problem))
        {
            cancellation.ThrowIfCancellationRequested();
            constraints.Impose(displacement, time);
            LoadVector.Of(problem, time);
            foreach (var group in problem.Contacts.Where(group => group.Obstacle is { Moves: true }))
            {
                foreach (var node in group.Facets.SelectMany(problem.Mesh.NodesOf))
                {
                    group.Obstacle!.DisplacementAt(problem.Mesh.Nodes[node], time);
                }
            }
        }
    }

    /// <summary>The time of each step.</summary>
    internal static double[] TimesOf(Problem problem) =>
        [.. problem.Steps?.Times ?? [1]];
}
