namespace Hemivar.Mechanics.Hypotheses;

/// <summary>The steepest slope of a section, and where it is.</summary>
/// <param name="Value">Its size: zero if the section never slopes that way, and infinite if there is no bound.</param>
/// <param name="Witness">Two arguments between which it is found, in words.</param>
internal sealed record Steepness(double Value, string? Witness)
{
    private const int Parts = 12;

    /// <summary>The witness, if it shows that there is no bound.</summary>
    public string? Unbounded => double.IsInfinity(Value) ? Witness : null;

    public static Steepness Largest(IEnumerable<Steepness> candidates) => candidates.MaxBy(candidate => candidate.Value) ?? new(0, null);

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
        List<double> slopes = [sign * (right.Value - left.Value) / width];
        var witness = (From: left.X, To: right.X);
        while (slopes[^1] * width > 4 * (left.Noise + right.Noise) && width > 1e3 * scan.Grain(from))
        {
            var start = from - width;
            width *= 3.0 / Parts;
            var (slope, at) = Enumerable.Range(0, Parts).Select(part => start + part * width)
                .Select(x => (Slope: sign * (section.At(x + width).Value - section.At(x).Value) / (x + width - x), x))
                .Where(part => double.IsFinite(part.Slope)).DefaultIfEmpty().Max();
            if (!(slope > 0.5 * slopes[^1]))
            {
                break;
            }

            witness = slope > 1.001 * slopes[^1] && slopes.Count < 6 ? (at, at + width) : witness;
            slopes.Add(slope);
            from = at;
        }

        var exact = sign * section.At(from + width / 2).Slope;
        var span = witness.To - witness.From;
        var quotient = Math.Abs(section.At(witness.To).Value - section.At(witness.From).Value) / span;
        var text = $"{section.Symbol} {(sign < 0 ? "falls" : "rises")} with slope {quotient:G6} over a step of {span:G3} from {section.Where(witness.From)}";
        return IsSingular(scan, sign, from + width / 2, width, slopes[^1])
            ? new(double.PositiveInfinity, text + ", and ever more steeply over shorter steps")
            : new(Math.Abs(exact - slopes[^1]) < 1e-3 * exact ? exact : slopes[^1], text);
    }

    // Near a singularity the slope depends on the width over which it is taken, however small that is.
    private static bool IsSingular(Scan scan, int sign, double middle, double width, double slope)
    {
        var section = scan.Section;
        var wider = 100 * width;
        var best = Enumerable.Range(-2, 5).Select(part => middle + (part - 1) * wider / 2).Append(middle - width).Append(middle + width - wider)
            .Select(x => section.IsOneSided ? Math.Max(x, 0) : x)
            .Max(x => sign * (section.At(x + wider).Value - section.At(x).Value) / wider);
        return width < 1e-7 * (Math.Abs(middle) + 1e-3 * section.Reach) && slope > 1.2 * best;
    }

    // A slope that keeps growing far beyond the sampled range has no bound either.
    private static Steepness? Far(Section section, int sign, double near)
    {
        foreach (var side in new[] { 1, -1 })
        {
            var (far, farther) = (SlopeNear(side * 1e3 * section.Reach), SlopeNear(side * 1e6 * section.Reach));
            if (far.Slope > near && (farther.Slope > 1.5 * far.Slope || double.IsInfinity(far.Slope)))
            {
                return new(double.PositiveInfinity, $"the slope of {section.Symbol} is {sign * far.Slope:G6} at {section.Where(far.X)} "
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
