namespace Hemivar.Reports.Plots;

/// <summary>Turns a function, which may have kinks and jumps, into a polyline.</summary>
public static class Curves
{
    private const int Intervals = 96;
    private const int MostPoints = 6000;

    /// <summary>
    /// The graph on [from, to], with each jump filled by a vertical segment. It is refined until it is straight to a
    /// hundredth of a pixel or so, which sharpens kinks and undeclared jumps.
    /// </summary>
    /// <param name="function">The function; NaN leaves a gap.</param>
    /// <param name="from">The left end.</param>
    /// <param name="to">The right end.</param>
    /// <param name="jumps">Where the function is sampled on both sides.</param>
    public static List<PlotPoint> Sample(Func<double, double> function, double from, double to, IEnumerable<double> jumps)
    {
        var arguments = new List<double> { to };
        for (var i = 0; i < Intervals; i++)
        {
            arguments.Add(from + (to - from) * i / Intervals);
        }

        var nudge = 1e-12 * Math.Max(Math.Abs(from), Math.Abs(to));
        foreach (var jump in jumps)
        {
            // The value exactly at a jump means nothing.
            arguments.RemoveAll(x => Math.Abs(x - jump) < nudge);
            arguments.Add(jump - nudge);
            arguments.Add(jump + nudge);
        }

        arguments.RemoveAll(x => !(x >= from - nudge && x <= to + nudge));
        arguments.Sort();
        var coarse = arguments.ConvertAll(x => new PlotPoint(x, function(x)));
        var (least, greatest) = Range(coarse);
        var tolerance = 1e-4 * (greatest - least) + 1e-12 * Math.Abs(greatest);
        var points = new List<PlotPoint>();
        for (var i = 0; i < coarse.Count; i++)
        {
            if (i > 0 && coarse[i].X - coarse[i - 1].X > 4 * nudge)
            {
                Refine(coarse[i - 1], coarse[i], 12);
            }

            points.Add(coarse[i]);
        }

        return points;

        void Refine(PlotPoint left, PlotPoint right, int depth)
        {
            var x = (left.X + right.X) / 2;
            var middle = new PlotPoint(x, function(x));
            if (depth > 0 && points.Count < MostPoints && Math.Abs(middle.Y - (left.Y + right.Y) / 2) > tolerance)
            {
                Refine(left, middle, depth - 1);
                points.Add(middle);
                Refine(middle, right, depth - 1);
            }
        }
    }

    /// <summary>The least and the greatest finite y; zeros if there is none.</summary>
    public static (double Least, double Greatest) Range(IEnumerable<PlotPoint> points)
    {
        var (least, greatest) = (double.PositiveInfinity, double.NegativeInfinity);
        foreach (var (_, y) in points)
        {
            if (double.IsFinite(y))
            {
                (least, greatest) = (Math.Min(least, y), Math.Max(greatest, y));
            }
        }

        return least <= greatest ? (least, greatest) : (0, 0);
    }

    /// <summary>The function with NaN wherever it throws. A picture of a law may reach where the law is not defined.</summary>
    public static Func<double, double> Guarded(Func<double, double> function) => x =>
    {
        try
        {
            return function(x);
        }
        catch (Exception exception) when (exception is not OutOfMemoryException)
        {
            return double.NaN;
        }
    };
}
