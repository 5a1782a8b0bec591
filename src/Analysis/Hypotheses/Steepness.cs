namespace Hemivar.Analysis.Hypotheses;

/// <summary>The steepest slope of a section, and where it is.</summary>
/// <param name="Value">Its size: zero if the section never slopes that way, and infinite if there is no bound.</param>
/// <param name="Witness">Where it is found, in words.</param>
internal sealed record Steepness(double Value, string? Witness)
{
    private const int Parts = 12;

    /// <summary>The witness, if it shows that there is no bound.</summary>
    public string? Unbounded => double.IsInfinity(Value) ? Witness : null;

    public static Steepness Largest(IEnumerable<Steepness> candidates) =>
        candidates.MaxBy(candidate => candidate.Value) ?? new(0, null);

    /// <summary>The supremum of -(f(b) - f(a)) / (b - a).</summary>
    public static Steepness Falling(Scan scan, bool lookFar = true) => Of(scan, -1, lookFar);

    /// <summary>The supremum of |f(b) - f(a)| / (b - a).</summary>
    public static Steepness EitherWay(Scan scan) => Largest([Of(scan, -1, true), Of(scan, 1, true)]);

    // Differences are used rather than the law's slopes, which may be wrong, or all rounding near a kink.
    private static Steepness Of(Scan scan, int sign, bool lookFar)
    {
        foreach (var jump in scan.Jumps.Where(jump => sign * (jump.Right.Value - jump.Left.Value) > 0))
        {
            return new(double.PositiveInfinity, scan.Tell(jump));
        }

        var (steepest, index) = (0.0, 0);
        var samples = scan.Samples;
        for (var i = 1; i < samples.Count; i++)
        {
            var rise = sign * (samples[i].Value - samples[i - 1].Value);
            var run = samples[i].X - samples[i - 1].X;
            if (rise > samples[i].Noise + samples[i - 1].Noise && run > 100 * scan.Grain(samples[i].X) && rise / run > steepest)
            {
                (steepest, index) = (rise / run, i);
            }
        }

        var near = index == 0 ? new(0, null) : Zoom(scan, sign, samples[index - 1], samples[index]);
        return (lookFar && double.IsFinite(near.Value) ? Far(scan.Section, sign, near.Value) : null) ?? near;
    }

    // Closes in on the steepest part. A slope that is still growing when rounding stops the descent has no bound.
    private static Steepness Zoom(Scan scan, int sign, Scan.Sample left, Scan.Sample right)
    {
        var section = scan.Section;
        var (from, width) = (left.X, right.X - left.X);
        var steepest = sign * (right.Value - left.Value) / width;
        while (steepest * width > 4 * (left.Noise + right.Noise) && width > 1e3 * scan.Grain(from))
        {
            var start = from - width;
            width *= 3.0 / Parts;
            var (slope, at) = Enumerable.Range(0, Parts).Select(part => start + part * width)
                .Select(x => (Slope: sign * (section.At(x + width).Value - section.At(x).Value) / (x + width - x), x))
                .Where(part => double.IsFinite(part.Slope)).DefaultIfEmpty().Max();
            if (!(slope > 0.5 * steepest))
            {
                break;
            }

            (steepest, from) = (slope, at);
        }

        var middle = from + width / 2;
        var exact = sign * section.At(middle).Slope;
        var value = Math.Abs(exact - steepest) < 1e-3 * exact ? exact : steepest;
        var place = section.Where(Math.Abs(middle) < 1e-11 * section.Reach ? 0 : middle);
        return IsSingular(section, sign, middle, width, steepest)
            ? new(
                double.PositiveInfinity,
                $"near {place}, {section.Symbol} has the slope {sign * SlopeOver(section, sign, middle, 1e4 * width):G3} "
                + $"over a step of {1e4 * width:G1} and {sign * steepest:G3} over a step of {width:G1}: the shorter, the steeper")
            : new(value, $"{section.Symbol} has the slope {sign * value:G6} near {place}");
    }

    // The steepest of several steps of one width near an argument.
    private static double SlopeOver(Section section, int sign, double middle, double width) =>
        new[] { -1.5, -1.01, -0.99, -0.5, -0.01, 0.01, 0.5 }
        .Select(shift => section.IsOneSided ? Math.Max(middle + shift * width, 0) : middle + shift * width)
        .Max(x => sign * (section.At(x + width).Value - section.At(x).Value) / width);

    // Near a singularity the slope depends on the width over which it is taken, however small that is.
    private static bool IsSingular(Section section, int sign, double middle, double width, double slope) =>
        width < 1e-7 * (Math.Abs(middle) + 1e-3 * section.Reach) && slope > 1.2 * SlopeOver(section, sign, middle, 100 * width);

    // A slope that keeps growing far beyond the sampled range has no bound either.
    private static Steepness? Far(Section section, int sign, double near)
    {
        foreach (var side in new[] { 1, -1 })
        {
            var (far, farther) = (SlopeNear(side * 1e3 * section.Reach), SlopeNear(side * 1e6 * section.Reach));
            if (far.Slope > near && (farther.Slope > 1.5 * far.Slope || double.IsInfinity(far.Slope)))
            {
                return new(
                    double.PositiveInfinity, $"the slope of {section.Symbol} is {sign * far.Slope:G6} at {section.Where(far.X)} "
                    + $"and {sign * farther.Slope:G6} at {section.Where(farther.X)}, and keeps growing");
            }
        }

        return null;

        (double Slope, double X) SlopeNear(double x) => Enumerable.Range(0, 16).Select(part => x * (1 + part / 16.0))
            .Select(at => (Result: section.At(at), At: at))
            .Where(part => sign * part.Result.Slope * Math.Abs(part.At) >= 1e-9 * Math.Abs(part.Result.Value))
            .Select(part => (sign * part.Result.Slope, part.At)).DefaultIfEmpty().Max();
    }
}
