using Hemivar.Analysis.Studies;
using Hemivar.Messages;
using Hemivar.Reports.Plots;
using Hemivar.Reports.Results;

namespace Hemivar.Runs.Studies;

/// <summary>The part of the report that a plot belongs to.</summary>
public enum PlotTopic
{
    Error,
    Split,
    Adaptive,
    Steps,
    Contact,
}

/// <summary>A plot of a study.</summary>
public sealed record StudyPlot(PlotTopic Topic, Figure Figure)
{
    /// <summary>The name of the file that shows it with its title.</summary>
    public string File => $"{Figure.Name}.svg";
}

/// <summary>The plots of a study.</summary>
public sealed class StudyPlots(StudyFindings findings)
{
    private static readonly PlotAxis H = new("mesh size h", Logarithmic: true);
    private static readonly PlotAxis Epsilon = new("penalty parameter ε", Logarithmic: true);

    private readonly StudyResult result = findings.Result;
    private readonly ExpectedOrders expected = new(findings.Result.Plan);

    private IReadOnlyList<EpsilonPath> Paths => result.Plan.Paths;

    public IEnumerable<StudyPlot> All()
    {
        int[] moving = [.. Enumerable.Range(0, Paths.Count).Where(path => !Paths[path].IsConstant)];
        var held = Held();
        int[] rows = [.. Enumerable.Reverse(held), .. held.Length > 2 ? [] : moving];
        var isPenalised = result.Levels.Any(level => level.Penalised.Any());
        if (moving.Length > 0)
        {
            yield return new(PlotTopic.Error, new(
                "error-along-paths",
                AgainstH("Error as h and ε shrink together", moving, namesOrders: true),
                "By the theorem, the error goes to zero along any path on which both h and ε do."));
        }

        yield return new(PlotTopic.Error, new(
            "error-map",
            Map("Error over (h, ε)", rows, (_, run) => run.Error.V, value => Cell.Error(value).Text),
            "The error in the V-norm. Both h and ε go to zero towards the lower left."));
        if (held.Length > 0)
        {
            yield return new(PlotTopic.Error, new(
                "error-against-h",
                AgainstH("Error as h shrinks, for each fixed ε", held, namesOrders: false),
                "With ε > 0 fixed, the error stalls at the part due to ε."));
        }

        if (isPenalised)
        {
            yield return new(PlotTopic.Error, new(
                "error-against-epsilon",
                AgainstEpsilon(
                    "Error as ε shrinks, on each mesh",
                    "error in the V-norm",
                    level => level.Penalised.Select(run => (run.Epsilon, run.Error.V)),
                    hasOrder: false),
                "On a fixed mesh, the error stalls at the part due to h."));
        }

        if (findings.Adaptive is { } adaptive)
        {
            yield return new(PlotTopic.Adaptive, adaptive.Figure);
        }

        yield return new(
            PlotTopic.Split,
            new("part-h", MeshPart(), "The distance from each mesh's constrained solution (ε = 0) to the reference."));
        if (isPenalised)
        {
            yield return new(PlotTopic.Split, new(
                "part-epsilon",
                AgainstEpsilon(
                    "The part due to ε",
                    "error due to ε, in the V-norm",
                    level => result.AlongEpsilon(level, Norm.V)),
                "The distance from the penalised to the constrained solution of the same mesh. "
                + "Curves that coincide point to a bound that is uniform in h."));
            yield return new(PlotTopic.Split, new(
                "violation",
                AgainstEpsilon(
                    "Violation of the constraint",
                    "greatest violation",
                    level => level.Penalised.Select(run => (run.Epsilon, run.MaxViolation))),
                "How far the penalised solution lies outside the admissible set, at its worst contact point."));
            yield return new(PlotTopic.Split, new(
                "balance-map",
                Map(
                    "The part due to ε over the part due to h",
                    Array.FindAll(rows, path => result.Levels.Any(level => level.Runs[path].Epsilon > 0)),
                    Balance,
                    value => Numbers.Short(value, 2)),
                "Above 1 a smaller ε helps most, and below 1 a finer mesh."));
        }

        foreach (var plot in StepPlots.Of(result.InSteps).Select(figure => new StudyPlot(PlotTopic.Steps, figure)))
        {
            yield return plot;
        }

        foreach (var plot in Profiles(held))
        {
            yield return plot;
        }
    }

    private static PlotPoint[] Points(IEnumerable<(double X, double Y)> points) =>
        [.. points.Select(point => new PlotPoint(point.X, point.Y))];

    private static double? Triangle(double order) => order > 0.1 ? Math.Round(order, 2) : null;

    private static string WithOrder(string name, double order) =>
        double.IsFinite(order) ? $"{name} (order {Cell.Order(order).Text})" : name;

    private static double Balance(StudyLevel level, StudyRun run) =>
        level.MeshPart.V > 0 ? run.EpsilonPart.V / level.MeshPart.V : double.NaN;

    private static string NameOf(StudyLevel level) => $"h = {Numbers.Short(level.H, 3)}";

    // The constant values, the greatest first.
    private int[] Held() =>
    [
        .. Enumerable.Range(0, Paths.Count).Where(path => Paths[path].IsConstant)
        .OrderByDescending(path => result.Levels[0].Runs[path].Epsilon),
    ];

    // One triangle, below the curve that ends lowest, where there is room for it.
    private Plot AgainstH(string title, int[] paths, bool namesOrders)
    {
        var curves = paths.ToDictionary(
            path => path, path => Points(result.AlongLevels(level => level.Runs[path].Error, Norm.V)));
        var lowest = namesOrders
            ? paths.MinBy(path => curves[path].LastOrDefault(point => point.Y > 0, new(0, double.MaxValue)).Y)
            : paths[^1];
        return new Plot(title, H, new("error in the V-norm", Logarithmic: true))
        {
            Series =
            [
                .. from path in paths
                   let order = result.OrderAlong(path).V
                   let name = WithOrder($"ε = {Cell.Of(Paths[path]).Text}", namesOrders ? order : double.NaN)
                   select new Series(name, curves[path])
                   {
                       SlopeTriangle = path == lowest
                           ? Triangle(expected.Along(result.Levels.Select(level => (level.H, level.Runs[path].Epsilon))))
                           : null,
                   },
            ],
        };
    }

    private Plot AgainstEpsilon(
        string title, string axis, Func<StudyLevel, IEnumerable<(double X, double Y)>> points, bool hasOrder = true) =>
        new Plot(title, Epsilon, new(axis, Logarithmic: true))
        {
            Series =
            [
                .. result.Levels.Select(level => new Series(NameOf(level), Points(points(level)))
                {
                    SlopeTriangle = hasOrder && level == findings.EpsilonLevel ? Triangle(expected.InEpsilon) : null,
                }),
            ],
        };

    private Plot MeshPart()
    {
        return new Plot("The part due to h", H, new("error due to h", Logarithmic: true))
        {
            Series = [Curve(Norm.V), Curve(Norm.L2)],
        };

        Series Curve(Norm norm)
        {
            var errors = result.AlongLevels(level => level.MeshPart, norm);
            return new(WithOrder(norm.Name, Order.Fit(errors)), Points(errors)) { SlopeTriangle = expected.InH(norm) };
        }
    }

    // As on the other plots, h and ε go to zero towards the lower left corner.
    private HeatMap Map(string title, int[] paths, Func<StudyLevel, StudyRun, double> value, Func<double, string> format)
    {
        StudyLevel[] levels = [.. result.Levels.Reverse()];
        var values = new double[levels.Length, paths.Length];
        foreach (var (x, y) in
            Enumerable.Range(0, levels.Length).SelectMany(x => Enumerable.Range(0, paths.Length).Select(y => (x, y))))
        {
            values[x, y] = value(levels[x], levels[x].Runs[paths[y]]);
        }

        return new HeatMap(
            title, H.Title, [.. levels.Select(level => Numbers.Short(level.H, 3))], Epsilon.Title,
            [.. paths.Select(path => Cell.Of(Paths[path]).Text)], values)
        {
            Logarithmic = true,
            Format = format,
        };
    }

    private IEnumerable<StudyPlot> Profiles(int[] held)
    {
        if (result.Levels.LastOrDefault(level => level.Failure is null) is not { } finest)
        {
            yield break;
        }

        var shown = (held.Any(path => finest.Runs[path].Epsilon > 0) ? held.Select(path => finest.Runs[path]) : finest.Runs)
            .Select(run => run.Epsilon);
        double[] epsilons = [.. shown.Append(0).Distinct().OrderDescending()];
        foreach (var (index, profile) in findings.Solves[new(finest.Index, 0)].Profiles.Index())
        {
            yield return Along("pressure", "Pressure", "Positive pressure pushes on the body.", along => along.Pressure);
            yield return Along("penetration", "Penetration", "Negative penetration is a gap.", along => along.Penetration);

            StudyPlot Along(string quantity, string title, string sign, Func<ContactProfile, PlotPoint[]> points) => new(
                PlotTopic.Contact,
                new(
                    $"{quantity}-{index + 1}",
                    new Plot($"{title} on {profile.Group}", new(profile.Axis), new($"{quantity} on {profile.Group}"))
                    {
                        Series =
                        [
                            .. from epsilon in epsilons
                               let along = findings.Solves[new(finest.Index, epsilon)].Profiles.ElementAtOrDefault(index)
                               select new Series(
                                   $"ε = {Numbers.Short(epsilon, 3)}",
                                   along is null ? [] : points(along),
                                   epsilon == 0 ? SeriesStyle.Dashed : SeriesStyle.Line)
                               {
                                   Colour = epsilon == 0 ? PlotStyle.Ink : null,
                               },
                        ],
                    },
                    $"On the mesh with {NameOf(finest)}. {sign}"));
        }
    }
}
