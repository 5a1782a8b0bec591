using Hemivar.Contracts;
using Hemivar.Mechanics.Laws;
using Hemivar.Mechanics.Problems;
using Hemivar.Messages;
using Hemivar.Reports.Plots;
using Hemivar.Reports.Results;
using Hemivar.Solver.Solutions;

namespace Hemivar.Reports.Pages;

/// <summary>A plot with the words that say how to read it.</summary>
public sealed record LawPlot(Plot Plot, string Caption);

/// <summary>
/// The graphs of a contact group's laws with the computed points on them. The points are the solver's, and the graphs are
/// evaluated afresh from the laws, so a wrong solution shows.
/// </summary>
public sealed class LawPlots
{
    private const int MostPoints = 2000;
    private const int MostGraphs = 24;

    private readonly Solution solution;
    private readonly ContactResult contact;
    private readonly GroupLaws group;
    private readonly List<ContactPointResult> sample;

    /// <summary>
    /// The size of the displacement, and the distance in x within which a point counts as on a vertical segment.
    /// </summary>
    private readonly double length, tolerance;

    private LawPlots(Solution solution, ContactResult contact)
    {
        (this.solution, this.contact, group) = (solution, contact, new(contact.Group));
        length = solution.MaxDisplacement is > 0 and < double.PositiveInfinity ? solution.MaxDisplacement : 1;
        tolerance = 1e-7 * length;
        var finite = new List<ContactPointResult>(contact.Points);
        finite.RemoveAll(point =>
            !double.IsFinite(point.Penetration + point.Pressure + point.SlipLength + point.FrictionTraction.Length));
        sample = finite.Count <= MostPoints
            ? finite
            : Spread([.. finite.OrderBy(point => point.Pressure).ThenBy(point => point.Penetration)], MostPoints);
    }

    public static List<LawPlot> Of(Solution solution, ContactResult contact)
    {
        var plots = new LawPlots(solution, contact);
        return plots.sample.Count == 0 ? [] : [.. plots.Side(isFriction: false), .. plots.Side(isFriction: true)];
    }

    /// <summary>The first, the last, and others evenly between them.</summary>
    private static List<T> Spread<T>(List<T> items, int count) =>
        items.Count <= count
            ? items
            : [.. Enumerable.Range(0, count).Select(i => items[(int)((long)i * (items.Count - 1) / (count - 1))])];

    private List<Series> Markers(List<PlottedPoint> points, Func<PlottedPoint, PlotPoint> place)
    {
        var (series, wordFor) = (new List<Series>(), ContactStates.Naming(contact));
        Add(ContactStatus.Open, PlotStyle.Grey);
        Add(ContactStatus.Slip, PlotStyle.Orange);
        Add(ContactStatus.Stick, PlotStyle.Green);
        return series;

        void Add(ContactStatus status, string colour)
        {
            if (points.FindAll(point => point.Result.Status == status) is [_, ..] some)
            {
                var name = string.Join(" or ", some.ConvertAll(point => wordFor(point.Result)).Distinct().Order());
                series.Add(new(name, some.ConvertAll(point => place(point)), SeriesStyle.Markers) { Colour = colour });
            }
        }
    }

    private static Series Curve(string name, List<PlotPoint> points, SeriesStyle style = SeriesStyle.Line) =>
        new(name, points, style) { Colour = PlotStyle.Blue };

    /// <summary>Whether all points have one graph, as far as their own x and a few others across the window can tell.</summary>
    private static bool ShareOneGraph(List<PlottedPoint> points, LawWindow window)
    {
        var first = points[0];
        var noise = 1e-9 * points.Max(point => Math.Abs(point.Y));
        for (var probe = 0; probe < 6; probe++)
        {
            foreach (var point in points)
            {
                var x = probe == 0
                    ? point.X + 1e-9 * window.Right
                    : window.Left + (window.Right - window.Left) * (0.21 * probe - 0.1);
                var (own, common) = (point.Graph(x), first.Graph(x));
                if (!own.Equals(common) && !(Math.Abs(own - common) <= noise + 1e-6 * Math.Min(Math.Abs(own), Math.Abs(common))))
                {
                    return false;
                }
            }
        }

        return true;
    }

    /// <summary>A law as a point saw it, with its states held at their values in the solution.</summary>
    private LawParts LawAt(LawField law, ContactPointResult point) =>
        LawParts.Of(group.At(contact.Group.Laws.ToList().IndexOf(law), point.Point, point.SeenStates));

    /// <summary>The sum of the normal laws, or of the friction laws, and then each of them if there are several.</summary>
    private List<LawPlot> Side(bool isFriction)
    {
        var laws = contact.Group.Laws
            .Where(law => LawAt(law, sample[0]).All.Any(part => part is FrictionPart == isFriction)).ToList();
        if (laws.Count == 0)
        {
            return [];
        }

        var parts = sample.ConvertAll(point => laws.ConvertAll(law => isFriction
            ? PlottedPoint.Tangential(LawAt(law, point).Friction!, point, tolerance)
            : PlottedPoint.Normal(LawAt(law, point).Normal!, point, solution.Epsilon)).ToArray());
        var totals = parts.ConvertAll(PlottedPoint.Sum);
        var plots = new List<LawPlot> { Graph(laws, totals, isFriction, "", out var showsAll) };
        if (!showsAll)
        {
            plots.Add(Agreement(totals, isFriction));
        }

        if (isFriction && (Bound(laws, totals, readsPressure: true) ?? Bound(laws, totals, readsPressure: false)) is { } bound)
        {
            plots.Add(bound);
        }

        if (laws.Count > 1)
        {
            var shares = parts.ConvertAll(point => PlottedPoint.Shares(point, tolerance));
            const string Note = "Each point is at the part of its traction that the other laws leave to this one. ";
            plots.AddRange(laws.Select((law, i) => Graph([law], shares.ConvertAll(point => point[i]), isFriction, Note, out _)));
        }

        return plots;
    }

    private LawPlot Graph(List<LawField> laws, List<PlottedPoint> points, bool isFriction, string note, out bool showsAll)
    {
        var isSteep = laws.Exists(law => law.Role == Role.Penalty);
        var title = string.Join(" + ", laws.Select(law => law.Name))
            + (isSteep ? $", ε = {Numbers.Short(solution.Epsilon)}" : "");
        var window = LawWindow.Around(points, length, isFriction, isSteep);
        var across = new PlotAxis(
            !isFriction ? "penetration r"
                : solution.Step > 1 ? "slip in this step"
                : "slip")
        { Including = [window.Left, window.Right] };
        var plot = new Plot(title, across, new(isFriction ? "friction stress" : "pressure p"));
        showsAll = true;
        if (ShareOneGraph(points, window))
        {
            var shown = points.FindAll(point => point.X >= window.Left);
            var cropped = shown.Count < points.Count ? " Open ones further left are cut off." : "";
            return WithPoints(plot, window.Trace(points[0]), shown, note + Counted(shown.Count) + cropped);
        }

        if (!isSteep && InUnitsOfBound(plot, points, isFriction, note) is { } scaled)
        {
            return scaled;
        }

        showsAll = points.Count <= MostGraphs && points.TrueForAll(point => point.X >= window.Left);
        var chosen = Spread(
            [.. points.Where(point => point.X >= window.Left).OrderBy(point => point.X).ThenBy(point => point.Y)], MostGraphs);
        return Family(
            plot, window, chosen, isFriction && laws.TrueForAll(law => LawAt(law, sample[0]).Friction!.IsIsotropic), note);
    }

    /// <summary>
    /// A law that is one shape times the height of its jump at zero, as Coulomb's is, has one graph in units of that bound.
    /// Null for any other law.
    /// </summary>
    private LawPlot? InUnitsOfBound(Plot plot, List<PlottedPoint> points, bool isFriction, string note)
    {
        var least = 1e-5 * points.Max(BoundOf);
        if (!(least > 1e-9 * points.Max(point => Math.Abs(point.Y)))
            || points.Exists(point => BoundOf(point) <= least && Math.Abs(point.Y) > 2 * least))
        {
            return null;
        }

        var scaled = points.FindAll(point => BoundOf(point) > least).ConvertAll(point => point.DividedBy(BoundOf(point)));
        var window = LawWindow.Around(scaled, length, isFriction, isSteep: false);
        if (!ShareOneGraph(scaled, window))
        {
            return null;
        }

        var shown = scaled.FindAll(point => point.X >= window.Left);
        var unloaded = shown.Count < points.Count ? " Those that carry no traction are left out." : "";
        var caption =
            $"{note}The bound differs from point to point, so each is measured against its own. {Counted(shown.Count)}{unloaded}";
        var up = new PlotAxis(isFriction ? "friction stress / sticking bound" : "pressure / bound at r = 0");
        return WithPoints(
            plot with { X = plot.X with { Including = [window.Left, window.Right] }, Y = up },
            window.Trace(scaled[0]),
            shown,
            caption);

        double BoundOf(PlottedPoint point) => point.Graph(1e-6 * tolerance);
    }

    private LawPlot WithPoints(Plot plot, List<PlotPoint> graph, List<PlottedPoint> points, string caption) =>
        new(plot with { Series = [Curve("the law", graph), .. Markers(points, point => new(point.X, point.Y))] }, caption);

    /// <summary>
    /// Some points, each with its own graph. With <paramref name="countsEarlierSlip"/> a graph starts at the slip of the earlier
    /// steps.
    /// </summary>
    private LawPlot Family(Plot plot, LawWindow window, List<PlottedPoint> points, bool countsEarlierSlip, string note)
    {
        var graphs = new List<PlotPoint>();
        foreach (var point in points)
        {
            graphs.AddRange(window.Trace(point).ConvertAll(vertex => vertex with { X = vertex.X + Start(point) }));
        }

        return new(
            plot with
            {
                X = countsEarlierSlip ? plot.X with { Title = "slip s" } : plot.X,
                Series =
                [
                    Curve("the law at each point", graphs, SeriesStyle.Thin),
                    .. Markers(points, point => new(point.X + Start(point), point.Y)),
                ],
            },
            $"{note}The graph differs from point to point. {Counted(points.Count)} Each has its own.");

        double Start(PlottedPoint point) => countsEarlierSlip ? point.Result.Point.EarlierSlip : 0;
    }

    /// <summary>Every point against its own graph, for laws that have no common one.</summary>
    private LawPlot Agreement(List<PlottedPoint> points, bool isFriction)
    {
        var quantity = isFriction ? "friction stress" : "pressure";
        var (least, greatest) = (points.Min(point => point.Y), points.Max(point => point.Y));
        var plot = new Plot(
            $"Computed {quantity} against the law",
            new($"nearest {quantity} that the point's law allows"),
            new($"computed {quantity}"))
        {
            Series =
            [
                Curve("equal", [new(least, least), new(greatest, greatest)]),
                .. Markers(points, point => new(point.NearestAllowed(tolerance), point.Y)),
            ],
        };
        return new(plot, $"A point that obeys its law lies on the diagonal. {Counted(points.Count)}");
    }

    /// <summary>The friction bound against the pressure or the penetration; null unless it is a function of that alone.</summary>
    private LawPlot? Bound(List<LawField> fields, List<PlottedPoint> points, bool readsPressure)
    {
        var laws = fields.ConvertAll(law => LawAt(law, sample[0]).Friction!.Traction);
        var state = new FrictionState
        {
            Point = sample[0].Point,
            Penetration = sample[0].Penetration,
            Pressure = sample[0].Pressure,
        };
        var bound = Curves.Guarded(value =>
            laws.Sum(law =>
                law!(
                    state.Point.EarlierSlip, readsPressure ? state with { Pressure = value } : state with { Penetration = value }).Value));
        var own = points.ConvertAll(point =>
            new PlotPoint(readsPressure ? point.Result.Pressure : point.Result.Penetration, point.Graph(point.X)));
        var (least, greatest) = Curves.Range(own);
        if (laws.Contains(null) || greatest - least <= 1e-6 * greatest
            || !own.TrueForAll(point => Math.Abs(bound(point.X) - point.Y) <= 1e-6 * greatest))
        {
            return null;
        }

        var moved = points.Select((point, i) => point with { X = own[i].X, Graph = bound, Jumps = [] }).ToList();
        var window = LawWindow.Around(moved, length, fromZero: false, isSteep: false) with { Bottom = -1e300, Top = 1e300 };
        var shown = moved.FindAll(point => point.X >= window.Left);
        var title = string.Join(" + ", fields.Select(law => law.Name)) + ": the bound";
        var plot = new Plot(title, new(readsPressure ? "pressure p" : "penetration r"), new("friction stress"));
        var caption = $"Points that slip lie on the bound, and points that stick at or below it. {Counted(shown.Count)}";
        return WithPoints(plot, window.Trace(moved[0]), shown, caption);
    }

    private string Counted(int shown) => shown == contact.Points.Count
        ? $"All {Numbers.Count(shown)} contact points are shown."
        : $"{Numbers.Count(shown)} of the {Numbers.Count(contact.Points.Count)} contact points are shown.";
}
