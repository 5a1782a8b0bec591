namespace Hemivar.Analysis.Uniqueness;

/// <summary>Integrates the graph of a law, which may have kinks and jumps, to about ten digits.</summary>
internal static class GraphIntegral
{
    private const int Octaves = 30;
    private const int MostHalvings = 30;
    private const double Tolerance = 1e-11;

    /// <summary>The ends are read this share of the interval inward: past a jump on them, yet below the tolerance.</summary>
    private const double Inset = 1e-13;

    /// <summary>
    /// ∫₀^end f. It is taken octave by octave, so that a bond that breaks at a tiny share of the end is not stepped over.
    /// </summary>
    public static double FromZero(Func<double, double> graph, double end, IEnumerable<double> jumps)
    {
        double[] cuts =
        [
            .. Enumerable.Range(0, Octaves).Select(octave => Math.ScaleB(end, -octave))
            .Concat(jumps.Where(jump => jump / end is > 0 and < 1))
                .Append(0).Distinct().OrderBy(Math.Abs),
        ];
        return cuts.Zip(cuts.Skip(1)).Sum(piece => Over(graph, piece.First, piece.Second));
    }

    /// <summary>
    /// Adaptive Simpson's rule. Unlike Gauss's it samples the ends, so a kink next to one cannot hide; they are moved inward by a
    /// hair, because a jump may lie there.
    /// </summary>
    public static double Over(Func<double, double> graph, double from, double to)
    {
        var hair = Inset * (to - from);
        var (first, middle, last) = (graph(from + hair), graph((from + to) / 2), graph(to - hair));
        var size = Math.Abs(first) + Math.Abs(middle) + Math.Abs(last);
        return from == to ? 0 : Halve(from, to, first, middle, last, 0);

        double Halve(double low, double high, double atLow, double atMiddle, double atHigh, int depth)
        {
            var centre = (low + high) / 2;
            var (left, right) = (graph((low + centre) / 2), graph((centre + high) / 2));
            size = Math.Max(size, Math.Abs(left) + Math.Abs(right));
            var coarse = (high - low) / 6 * (atLow + 4 * atMiddle + atHigh);
            var fine = (high - low) / 12 * (atLow + 4 * left + 2 * atMiddle + 4 * right + atHigh);
            return depth == MostHalvings || !(Math.Abs(fine - coarse) > Tolerance * size * Math.Abs(to - from))
                ? fine + (fine - coarse) / 15
                : Halve(low, centre, atLow, left, atMiddle, depth + 1) + Halve(centre, high, atMiddle, right, atHigh, depth + 1);
        }
    }
}
