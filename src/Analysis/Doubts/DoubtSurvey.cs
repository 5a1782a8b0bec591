using Hemivar.Solver;
using Hemivar.Solver.Solutions;

namespace Hemivar.Analysis.Doubts;

/// <summary>Tests one solve against the model's own assumptions, step by step, and keeps the worst doubt of each kind.</summary>
public sealed class DoubtSurvey
{
    /// <summary>Each jump is an event of its own, but a list of more than this would bury the other doubts.</summary>
    private const int MostJumps = 10;

    private readonly DoubtSource[] sources;
    private readonly List<Doubt> doubts = [];

    /// <summary>Raises the doubts that need no solution.</summary>
    public DoubtSurvey(Simulation simulation)
    {
        sources = DoubtSources.For(simulation);
        foreach (var source in sources)
        {
            Add(source.OfProblem());
        }
    }

    public IReadOnlyList<Doubt> Doubts => doubts.FindAll(doubt => !doubt.IsCleared);

    /// <summary>The doubts with those that are cleared, for another survey to go on from.</summary>
    public IReadOnlyList<Doubt> Findings => doubts;

    /// <summary>The doubts of the step that was examined last, whether or not they are the worst so far.</summary>
    public IReadOnlyList<Doubt> Latest { get; private set; } = [];

    /// <summary>Tests the step that the simulation has just solved. One that failed is no result, and raises nothing.</summary>
    public void Examine(Solution solution)
    {
        var found = (solution.Converged ? sources : []).SelectMany(source => source.OfStep(solution)).ToList();
        Latest = found.FindAll(doubt => !doubt.IsCleared);
        Add(found.Select(doubt => solution.Problem.Steps is null ? doubt : InStep(doubt, solution)));
    }

    /// <summary>Takes in doubts that were found elsewhere, such as those of the steps before a solve was resumed.</summary>
    public void Add(IEnumerable<Doubt> found)
    {
        foreach (var doubt in found)
        {
            var alike = doubts.FindAll(known => known.Kind == doubt.Kind && known.Group == doubt.Group);
            if (alike.Count < (doubt.Kind == DoubtKind.Jump ? MostJumps : 1))
            {
                doubts.Add(doubt);
            }
            else if (alike.MinBy(known => known.Excess) is { } least && least.Excess < doubt.Excess)
            {
                doubts.Remove(least);
                doubts.Add(doubt);
            }
        }
    }

    private static Doubt InStep(Doubt doubt, Solution solution) => doubt.IsCleared
        ? doubt
        : doubt with { Step = solution.Step, Message = $"Step {solution.Step} (t = {solution.Time:G6}): {doubt.Message}" };
}
