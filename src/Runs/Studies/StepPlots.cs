using Hemivar.Analysis.Studies;
using Hemivar.Messages;
using Hemivar.Reports.Plots;
using Hemivar.Reports.Results;

namespace Hemivar.Runs.Studies;

/// <summary>The plots of a study in the time step k.</summary>
internal static class StepPlots
{
    /// <summary>Rates are backward differences.</summary>
    private const int TheoreticalOrder = 1;

    private static readonly PlotAxis K = new("time step k", Logarithmic: true);

    public static IEnumerable<Figure> Of(StepStudy? study)
    {
        if (study?.OrderLevel is null)
        {
            yield break;
        }

        var together = Curve(study, "h and k together", study.Diagonal, run => run.Error) with
        {
            Style = SeriesStyle.Dashed,
            Colour = PlotStyle.Ink,
        };
        yield return new(
            "error-against-k",
            new Plot("Error as k shrinks, on each mesh", K, new("greatest error in the V-norm", Logarithmic: true))
            {
                Series = [.. OnEachMesh(study, run => run.Error), together],
            },
            "On a fixed mesh, the error stalls at the part due to h. It goes to zero as h and k are halved together.");

        var parts = OnEachMesh(study, run => run.StepPart);
        parts[study.OrderLevel.Index] = parts[study.OrderLevel.Index] with { SlopeTriangle = TheoreticalOrder };
        yield return new(
            "part-k",
            new Plot("The part due to k", K, new("greatest distance in the V-norm", Logarithmic: true)) { Series = parts },
            "The distance from the limit of ever shorter steps on the same mesh. "
            + "Curves that coincide point to a bound that is uniform in h.");
    }

    private static Series[] OnEachMesh(StepStudy study, Func<StepRun, double> value) =>
        [.. study.Levels.Select(level => Curve(study, $"h = {Numbers.Short(level.H, 3)}", level.Runs, value))];

    private static Series Curve(StepStudy study, string name, IEnumerable<StepRun> runs, Func<StepRun, double> value) =>
        new(name, [.. study.Along(runs, value).Select(point => new PlotPoint(point.X, point.Y))]);
}
