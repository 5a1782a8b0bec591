using Hemivar.Analysis.Studies;

namespace Hemivar.Runs.Studies;

/// <summary>The tables of a study in the time step k.</summary>
public static class StepTables
{
    public const string ErrorKey = "error-h-k";

    private static readonly Cell K = new("k", "$k$");

    /// <summary>The error over h and k, and its part due to k; neither if the steps were not refined.</summary>
    public static IEnumerable<StudyTable> Of(StudyResult result)
    {
        if (result.InSteps is not { } study)
        {
            yield break;
        }

        Cell[][] head = [[K, "steps", .. StudyTables.MeshSizes(result)]];
        Cell[] blanks = [.. Enumerable.Repeat<Cell>("", study.Levels.Count)];
        yield return new(ErrorKey, "Error over h and k, at its greatest in time", @"\max_n \|u_{hk}^n - u(t_n)\|_V")
        {
            Head = head,
            Body = Rows(study, run => run.Error),
            Foot =
            [
                [new("k → 0", @"$k \to 0$"), "", .. study.Levels.Select(level => Cell.Error(level.MeshPart))],
                [new("order in h + k", "order in $h + k$"), .. blanks, Cell.Order(study.DiagonalOrder)],
            ],
            IsHeadline = true,
        };
        yield return new("part-k", "The part of the error due to k", @"\max_n \|u_{hk}^n - u_h(t_n)\|_V")
        {
            Head = head,
            Body = Rows(study, run => run.StepPart),
            Foot = [[new("order in k", "order in $k$"), "", .. study.Levels.Select(level => Cell.Order(study.OrderOn(level)))]],
            IsHeadline = true,
        };
    }

    private static Cell[][] Rows(StepStudy study, Func<StepRun, double> value) =>
    [
        .. study.Levels[0].Runs.Select((first, index) => (Cell[])
        [
            Cell.Number(first.K),
            Cell.Count(first.Steps),
            .. from level in study.Levels
               let run = level.Runs[index]
               select run.Outcome.Failure is null ? Cell.Error(value(run)) : "failed",
        ]),
    ];
}
