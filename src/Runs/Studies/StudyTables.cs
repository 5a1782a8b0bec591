using Hemivar.Analysis.Studies;
using Hemivar.Mechanics.Elements;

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
        [.. OfError(result), .. OfMesh(result), .. OfPenalty(result), .. StepTables.Of(result)];

    /// <summary>The error of every run in each norm, and relative to the reference in the V-norm.</summary>
    public static IEnumerable<StudyTable> OfError(StudyResult result) =>
        [Error(result, Norm.V), Error(result, Norm.V, isRelative: true), Error(result, Norm.H1), Error(result, Norm.L2)];

    /// <summary>The part due to h, as it is and relative to the reference.</summary>
    public static IEnumerable<StudyTable> OfMesh(StudyResult result) =>
    [
        ByLevel(
            result, "part-h", "The part of the error due to h", @"\|u_h^0 - u\|", [Norm.V, Norm.L2],
            (error, norm) => norm.Of(error))
            with { IsHeadline = true },
        ByLevel(result, "part-h-relative", "The relative error due to h", @"\|u_h^0 - u\| / \|u\|", Norm.All, result.Relative),
    ];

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

    private static StudyTable Error(StudyResult result, Norm norm, bool isRelative = false) => new(
        $"{(isRelative ? "relative-" : "")}error-{norm.Key}",
        $"{(isRelative ? "Relative error" : "Error")} in the {norm.Name}",
        $@"\|u_h^\varepsilon - u\|_{{{norm.Space}}}" + (isRelative ? $@" / \|u\|_{{{norm.Space}}}" : ""))
    {
        Head = HeadOfGrid(result, [new("order in h", "order in $h$")]),
        Body =
        [
            .. result.Plan.Paths.Select((path, index) => (Cell[])
            [
                .. RowOfGrid(result, index, run => isRelative ? result.Relative(run.Error, norm) : norm.Of(run.Error)),
                Cell.Order(Order.Fit(result.AlongLevels(level => level.Runs[index].Error, norm))),
            ]),
        ],
        IsHeadline = norm == Norm.V && !isRelative,
    };

    // A row for each level, with the part due to h in some norms and its order from the level before.
    private static StudyTable ByLevel(
        StudyResult result, string key, string title, string formula, IReadOnlyList<Norm> norms,
        Func<ErrorNorms, Norm, double> value)
    {
        var errors = norms.ToDictionary(norm => norm, norm => result.AlongLevels(level => level.MeshPart, norm));
        return new(key, title, formula)
        {
            Head = [["level", H, "unknowns", .. norms.SelectMany(norm => new[] { NameOf(norm), "order" })]],
            Body =
            [
                .. result.Levels.Select(level => (Cell[])
                [
                    Cell.Count(level.Index), Cell.Number(level.H), Cell.Count(level.Dofs),
                    .. norms.SelectMany(norm =>
                        new[]
                        {
                            Cell.Error(value(level.MeshPart, norm)), Cell.Order(Order.Successive(errors[norm])[level.Index]),
                        }),
                ]),
            ],
            Foot = [["fitted", "", "", .. norms.SelectMany(norm => new[] { "", Cell.Order(Order.Fit(errors[norm])) })]],
        };

        static Cell NameOf(Norm norm) => new(norm.Name, norm == Norm.V ? "$V$-norm" : $"${norm.Space}$ norm");
    }

    private static Cell[][] HeadOfGrid(StudyResult result, Cell[] last) => [[Cell.Epsilon, .. MeshSizes(result), .. last]];

    private static Cell[] RowOfGrid(StudyResult result, int path, Func<StudyRun, double> value) =>
        [
            Cell.Of(result.Plan.Paths[path]),
            .. result.Levels.Select(level => level.Runs[path])
            .Select(run => run.Failure is null ? Cell.Error(value(run)) : "failed"),
        ];
}
