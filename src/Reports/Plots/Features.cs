namespace Hemivar.Reports.Plots;

/// <summary>Finds where a law has its kinks and bends, whatever its units.</summary>
public static class Features
{
    /// <summary>
    /// The function is sampled on a ladder of arguments from 1e-10 to 1e3, each this many times the one before.
    /// </summary>
    private const double Ratio = 1.1;

    /// <summary>
    /// How far from zero a plot must go to show them. Zero for a pure power, which looks the same at every scale.
    /// </summary>
    public static double Reach(Func<double, double> function)
    {
        var ladder = new List<PlotPoint>();
        for (var x = 1e-10; x < 1e3 && function(x) is var value && Math.Abs(value) < 1e30; x *= Ratio)
        {
            ladder.Add(new(x, value));
        }

        var last = LastUnlikeAPower(ladder);
        return last == 0 ? 0 : Math.Min(ladder[last].X, 1.6 * ladder[FirstOfStraightTail(ladder, last)].X);
    }

    /// <summary>The last rung at which the local exponent, d log |f| / d log x, is far from the one it ends with.</summary>
    private static int LastUnlikeAPower(List<PlotPoint> ladder)
    {
        var exponents = ladder.Zip(ladder.Skip(1), (low, high) =>
            Math.Abs(low.Y) + Math.Abs(high.Y) < 1e-100
                ? 0
                : Math.Clamp(Math.Log(Math.Abs(high.Y / low.Y), Ratio), -5, 5)).ToList();
        var departures = exponents.ConvertAll(exponent => Math.Abs(exponent - exponents[^1]));
        var threshold = Math.Clamp(0.1 * departures.DefaultIfEmpty().Max(), 1e-3, 0.5);
        return departures.FindLastIndex(departure => departure > threshold) + 1;
    }

    /// <summary>
    /// The first rung from which the graph runs straight to the last, to 2 % of the height that it has had before.
    /// </summary>
    private static int FirstOfStraightTail(List<PlotPoint> ladder, int last)
    {
        var (first, end, height) = (0, ladder[last], 0.0);
        for (; first < last; first++)
        {
            var start = ladder[first];
            height = Math.Max(height, Math.Abs(start.Y - ladder[0].Y));
            if (ladder[first..last].TrueForAll(rung =>
                Math.Abs(double.Lerp(start.Y, end.Y, (rung.X - start.X) / (end.X - start.X)) - rung.Y) <= 0.02 * height
                    + 1e-12 * Math.Abs(end.Y)))
            {
                break;
            }
        }

        return first;
    }
}
