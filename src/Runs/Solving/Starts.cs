using System.Text.Json.Nodes;
using Hemivar.Analysis.Uniqueness;
using Hemivar.Messages;
using Hemivar.Reports.Results;
using Hemivar.Solver;
using Hemivar.Solver.Solutions;

namespace Hemivar.Runs.Solving;

/// <summary><c>hemivar solve --starts</c>: the search for several solutions, with its files and its account.</summary>
public sealed class Starts(Terminal terminal, int count, int seed)
{
    private SolutionSearch search = new([], [], null);

    /// <summary>
    /// Searches, and gives the solve's result: the ordinary solution, or if that failed in a single step, the first that a start
    /// found.
    /// </summary>
    public Solution Search(Simulation simulation, Solution ordinary)
    {
        search = SolutionSearch.Run(simulation, ordinary, count, seed, start => terminal.Progress($"start {start} of {count}"));
        if (search.Solutions.Count > 1)
        {
            terminal.Warn(
                $"The case has at least {search.Solutions.Count} distinct solutions. The main result is the first; "
                + "the others are in files of their own.");
        }

        return ordinary.Problem.Steps is null && search.Solutions is [var first, ..] ? first.Solution : ordinary;
    }

    /// <summary>Writes each solution for ParaView, and gives the entry of summary.json.</summary>
    public JsonObject Write(ResultFolder folder) => new()
    {
        ["count"] = count,
        ["seed"] = seed,
        ["failed"] = Json.Array(search.FailedStarts, start => start),
        ["no_energy"] = search.WhyNoEnergy,
        ["solutions"] = Json.Array(search.Solutions.Index(), entry =>
        {
            var (number, found) = (entry.Index + 1, entry.Item);
            var file = ResultNames.OfSolution(ResultNames.Body, number);
            SolutionFiles.Write(folder, found.Solution, file, ResultNames.OfSolution(ResultNames.Contact, number));
            var summary = Summary.OfStep(found.Solution);
            summary.Remove("step");
            summary.Insert(0, "number", number);
            summary.Insert(1, "file", file);
            summary.Insert(2, "starts", Json.Array(found.Starts, start => start));
            summary.Insert(3, "energy", found.Energy);
            summary.Insert(4, "distance_v", found.Distance);
            return summary;
        }),
    };

    public void Print()
    {
        var (solutions, failed) = (search.Solutions, search.FailedStarts.Count);
        var least = solutions.Count > 1 ? solutions.Min(found => found.Energy) : null;
        terminal.Line(
            $"The ordinary solve and {Spelling.Counted(count, "seeded start")} found "
            + $"{(solutions.Count == 1 ? "one solution" : $"{solutions.Count} distinct solutions")}"
            + (failed == 0 ? ":" : $"; {failed} did not converge:"));
        terminal.Line();
        terminal.Table(
            [
                ["solution", "found", "residual", "V-norm", "distance from 1", "energy"],
                .. solutions.Select((found, index) => new[]
                {
                    $"{index + 1}", found.Starts.Count == 1 ? "once" : $"{found.Starts.Count} times",
                    Numbers.Short(found.Solution.Residual, 2),
                    Numbers.Short(found.Solution.NormV, 6), Numbers.Short(found.Distance, 6),
                    Numbers.Short(found.Energy ?? double.NaN, 8)
                        + (least is not null && found.Energy == least ? "  (the least)" : ""),
                }),
            ],
            "  ");
        terminal.Line();
        if (search.WhyNoEnergy is { } reason)
        {
            terminal.Line($"There is no energy: {reason}.");
        }

        terminal.Line("A search can miss solutions, unstable ones above all. Only 'hemivar check' can rule them out.");
        terminal.Line();
    }
}
