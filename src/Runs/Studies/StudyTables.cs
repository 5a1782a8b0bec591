using Hemivar.Analysis.Studies;

namespace Hemivar.Runs.Studies;

/// <summary>A table of a study, for the terminal, the page and LaTeX alike.</summary>
/// <param name="Key">Its LaTeX label.</param>
/// <param name="Title">What it shows, in words.</param>
/// <param name="Formula">The same in LaTeX's mathematics.</param>
public sealed record StudyTable(string Key, string Title, string Formula)
{
    public required IReadOnlyList<Cell[]> Head { get; init; }

    public required IReadOnlyList<Cell[]> Body { get; init; }

    public IReadOnlyList<Cell[]> Foot { get; init; } = [];

    /// <summary>Whether the terminal shows it too.</summary>
    public bool IsHeadline { get; init; }
}

/// <summary>The tables of a study.</summary>
public static class StudyTables
{
    private static readonly Cell H = new("h", "$h$");

    public static IEnumerable<StudyTable> Of(StudyResult result) =>
        [Error(result, Norm.V), Error(result, Norm.L2), MeshPart(result), .. OfPenalty(result), .. StepTables.Of(result)];

    public static StudyTable Error(StudyResult result, Norm norm) => new(
        norm == Norm.V ? "error-v" : "error-l2",
        norm == Norm.V ? "Error in the V-norm" : "Error in the L² norm",
        $@"\|u_h^\varepsilon - u\|_{{{(norm == Norm.V ? "V" : "L^2")}}}")
    {
        Head = HeadOfGrid(result, [new("order in h", "order in $h$")]),
        Body =
        [
            .. result.Plan.Paths.Select((path, index) => (Cell[])
            [
                .. RowOfGrid(result, index, run => norm == Norm.V ? run.Error.V : run.Error.L2),
                Cell.Order(norm == Norm.V ? result.OrderAlong(index).V : result.OrderAlong(index).L2),
            ]),
        ],
        IsHeadline = norm == Norm.V,
    };

    public static StudyTable MeshPart(StudyResult result)
    {
        var (inV, inL2) =
            (Order.Successive(result.AlongLevels(level => level.MeshPart, Norm.V)),
            Order.Successive(result.AlongLevels(level => level.MeshPart, Norm.L2)));
        return new("part-h", "The part of the error due to h", @"\|u_h^0 - u\|")
        {
            Head = [["level", H, "unknowns", new("V-norm", "$V$-norm"), "order", new("L² norm", "$L^2$ norm"), "order"]],
            Body =
            [
                .. result.Levels.Select(level => new[]
                {
                    Cell.Count(level.Index), Cell.Number(level.H), Cell.Count(level.Dofs),
                    Cell.Error(level.MeshPart.V), Cell.Order(inV[level.Index]), Cell.Error(level.MeshPart.L2),
                    Cell.Order(inL2[level.Index]),
                }),
            ],
            Foot = [["fitted", "", "", "", Cell.Order(result.MeshOrder.V), "", Cell.Order(result.MeshOrder.L2)]],
            IsHeadline = true,
        };
    }

    /// <summary>The part due to ε, and the violation; neither if no ε is positive.</summary>
    public static IEnumerable<StudyTable> OfPenalty(StudyResult result)
    {
        int[] paths =
        [
            .. Enumerable.Range(0, result.Plan.Paths.Count)
            .Where(path => result.Levels.Any(level => level.Runs[path].Epsilon > 0)),
        ];
        if (paths.Length == 0)
        {
            yield break;
        }

        yield return new("part-epsilon", "The part of the error due to ε", @"\|u_h^\varepsilon - u_h^0\|_V")
        {
            Head = HeadOfGrid(result, []),
            Body = [.. paths.Select(path => RowOfGrid(result, path, run => run.EpsilonPart.V))],
            Foot = [["order in ε", .. result.Levels.Select(level => Cell.Order(result.EpsilonOrder(level).V))]],
            IsHeadline = true,
        };
        yield return new("violation", "The greatest violation of the constraint", @"\max \mathrm{dist}(u_{h,\nu}^\varepsilon, K)")
        {
            Head = HeadOfGrid(result, []),
            Body = [.. paths.Select(path => RowOfGrid(result, path, run => run.MaxViolation))],
            Foot = [["order in ε", .. result.Levels.Select(level => Cell.Order(result.ViolationOrder(level)))]],
        };
    }

    /// <summary>The head of each level's column.</summary>
    public static IEnumerable<Cell> MeshSizes(StudyResult result) =>
        result.Levels.Select(level => Cell.Number(level.H)).Select(h => new Cell($"h = {h.Text}", $"$h = {h.Latex[1..]}"));

    private static Cell[][] HeadOfGrid(StudyResult result, Cell[] last) => [[Cell.Epsilon, .. MeshSizes(result), .. last]];

    private static Cell[] RowOfGrid(StudyResult result, int path, Func<StudyRun, double> value) =>
        [
            Cell.Of(result.Plan.Paths[path]),
            .. result.Levels.Select(level => level.Runs[path])
            .Select(run => run.Failure is null ? Cell.Error(value(run)) : "failed"),
        ];
}
