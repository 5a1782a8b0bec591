using Hemivar.Messages;
using Hemivar.Reports.Plots;
using Hemivar.Reports.Results;
using Hemivar.Solver.Solutions;

namespace Hemivar.Reports.Pages;

/// <summary>How the solver came to its solution.</summary>
internal static class IterationPlots
{
    /// <summary>More linearised solves than these cannot be told apart, so a long run shows its last ones.</summary>
    private const int MostShown = 300;

    /// <summary>The markers of more than these would hide their line.</summary>
    private const int MostMarked = 150;

    public static List<Figure> Of(Solution solution)
    {
        var history = solution.History;
        var first = Math.Max(0, history.Count - MostShown);
        var axis = new PlotAxis("linearised solve") { Counts = true };
        var style = history.Count > MostMarked ? SeriesStyle.Line : SeriesStyle.LineAndMarkers;
        PlotPoint[] tolerance = [new(first + 1, Solution.Tolerance), new(Math.Max(history.Count, 2), Solution.Tolerance)];

        // A residual of exactly zero has no logarithm.
        var residual = new Plot("Residual", axis, new("relative residual", Logarithmic: true))
        {
            Series =
            [
                Line("residual", PlotStyle.Blue, iteration => Math.Max(iteration.Residual, 1e-17)),
                new("tolerance", tolerance, SeriesStyle.Dashed) { Colour = PlotStyle.Muted },
            ],
        };
        var caption = (solution.Step > 1 ? "Each load step has its own piece of the line." : "")
            + (first > 0 ? $" These are the last {MostShown} of {Numbers.Count(history.Count)} solves." : "");
        List<Figure> figures = [new("residual", residual, caption)];
        if (solution.Contacts.Count > 0)
        {
            Series[] states =
            [
                Line("open", PlotStyle.Grey, iteration => iteration.Open),
                Line("slip", PlotStyle.Orange, iteration => iteration.Slip),
                Line("stick", PlotStyle.Green, iteration => iteration.Stick),
            ];
            var points = new PlotAxis("contact points") { Counts = true };
            figures.Add(new("contact-points", new Plot("State of the contact points", axis, points) { Series = states }));
        }

        return figures;

        Series Line(string name, string colour, Func<Iteration, double> value)
        {
            var points = new List<PlotPoint>();
            for (var i = first; i < history.Count; i++)
            {
                if (i > first && history[i].Time != history[i - 1].Time)
                {
                    points.Add(PlotPoint.Gap);
                }

                points.Add(new(i + 1, value(history[i])));
            }

            return new(name, points, style) { Colour = colour };
        }
    }
}
