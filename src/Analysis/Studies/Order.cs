namespace Hemivar.Analysis.Studies;

/// <summary>
/// Orders of convergence: the p of y ≈ c xᵖ as x → 0. Points that are not positive are left out, and too few give NaN.
/// </summary>
public static class Order
{
    /// <summary>The fit takes this many points, those with the least x: the others are seldom in the asymptotic range.</summary>
    public const int FittedPoints = 3;

    // Between values of x closer than this ratio, a slope is mostly noise.
    private const double LeastRatio = 1.01;

    /// <summary>The slope of the least-squares line through (log x, log y).</summary>
    public static double Fit(IEnumerable<(double X, double Y)> points)
    {
        List<(double X, double Y)> used = [];
        foreach (var point in points.Where(point => point is { X: > 0, Y: > 0 }).OrderBy(point => point.X))
        {
            if (used.Count == 0 || (used.Count < FittedPoints && point.X > LeastRatio * used[^1].X))
            {
                used.Add(point);
            }
        }

        return used.Count < 2
            ? double.NaN
            : MathNet.Numerics.Fit.Line(
                [.. used.Select(point => Math.Log(point.X))], [.. used.Select(point => Math.Log(point.Y))]).B;
    }

    /// <summary>The order from each point's predecessor to it.</summary>
    public static double[] Successive((double X, double Y)[] points) =>
        [.. points.Select((point, index) => index == 0 ? double.NaN : Fit([points[index - 1], point]))];
}
