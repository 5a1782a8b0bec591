namespace Hemivar.Analysis.Hypotheses;

/// <summary>The steepest slope of a section, and where it is.</summary>
/// <param name="Value">Its size: zero if the section never slopes that way, and infinite if there is no bound.</param>
/// <param name="Witness">Where it is found, in words.</param>
internal sealed record Steepness(double Value, string? Witness)
{
    private const int Parts = 12;

    /// <summary>A chord over fewer grains than this has a slope that is spoilt by the rounding of its ends.</summary>
    private const int LeastRun = 100;

    /// <summary>Zooming stops before the rise sinks to this many times the noise.</summary>
    private const int NoiseMargin = 4;

    /// <summary>Zooming also stops at this many grains, so that the parts of the interval stay distinct.</summary>
    private const double LeastWidth = 1e3;

    /// <summary>A zoom that finds less than this share of the slope has lost the steep part.</summary>
    private const double KeptSlope = 0.5;

    /// <summary>The law's own slope has more digits, and is used if the chord confirms it to this share.</summary>
    private const double Agreement = 1e-3;

    /// <summary>A place within this share of the reach from zero is reported as zero.</summary>
    private const double ShownAsZero = 1e-11;

    /// <summary>A singularity is shown by a second step this many times wider, so that the slopes differ plainly.</summary>
    private const double WitnessWidening = 1e4;

    /// <summary>Only a zoom that got down to this share of the argument can have met a singularity.</summary>
    private const double SingularWidth = 1e-7;

    /// <summary>Near zero, this share of the reach stands in for the size of the argument.</summary>
    private const double LeastScale = 1e-3;

    /// <summary>A slope that grows by this factor from the wider step to the narrower has not settled.</summary>
    private const double SingularGrowth = 1.2;

    /// <summary>The ratio of those two steps: large enough for a weak singularity to show.</summary>
    private const int Widening = 100;

    /// <summary>At this multiple of the reach, a bounded slope should have settled.</summary>
    private const double FarReach = 1e3;

    /// <summary>The slope at this multiple of the reach shows whether it has.</summary>
    private const double FartherReach = 1e6;

    /// <summary>A slope that grows by this factor between those two places is taken to have no bound.</summary>
    private const double FarGrowth = 1.5;

    /// <summary>A far slope is the largest of this many over an octave, as the law may oscillate.</summary>
    private const int FarSamples = 16;

    /// <summary>A slope that accounts for less than this share of the value may be rounding.</summary>
    private const double SlopeNoise = 1e-9;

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
            var isReliable = rise > samples[i].Noise + samples[i - 1].Noise && run > LeastRun * scan.Grain(samples[i].X);
            if (isReliable && rise / run > steepest)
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
        while (steepest * width > NoiseMargin * (left.Noise + right.Noise) && width > LeastWidth * scan.Grain(from))
        {
            var start = from - width;
            width *= 3.0 / Parts;
            var (slope, at) = Enumerable.Range(0, Parts).Select(part => start + part * width)
                .Select(x => (Slope: sign * (section.At(x + width).Value - section.At(x).Value) / (x + width - x), x))
                .Where(part => double.IsFinite(part.Slope)).DefaultIfEmpty().Max();
            if (!(slope > KeptSlope * steepest))
            {
                break;
            }

            (steepest, from) = (slope, at);
        }

        var middle = from + width / 2;
        var exact = sign * section.At(middle).Slope;
        var value = Math.Abs(exact - steepest) < Agreement * exact ? exact : steepest;
        var place = section.Where(Math.Abs(middle) < ShownAsZero * section.Reach ? 0 : middle);
        var wider = WitnessWidening * width;
        return IsSingular(section, sign, middle, width, steepest)
            ? new(
                double.PositiveInfinity,
                $"near {place}, {section.Symbol} has the slope {sign * SlopeOver(section, sign, middle, wider):G3} "
                + $"over a step of {wider:G1} and {sign * steepest:G3} over a step of {width:G1}: the shorter, the steeper")
            : new(value, $"{section.Symbol} has the slope {sign * value:G6} near {place}");
    }

    // The steepest of several steps of one width near an argument.
    private static double SlopeOver(Section section, int sign, double middle, double width) =>
        new[] { -1.5, -1.01, -0.99, -0.5, -0.01, 0.01, 0.5 }
        .Select(shift => section.IsOneSided ? Math.Max(middle + shift * width, 0) : middle + shift * width)
        .Max(x => sign * (section.At(x + width).Value - section.At(x).Value) / width);

    // Near a singularity the slope depends on the width over which it is taken, however small that is.
    private static bool IsSingular(Section section, int sign, double middle, double width, double slope) =>
        width < SingularWidth * (Math.Abs(middle) + LeastScale * section.Reach)
        && slope > SingularGrowth * SlopeOver(section, sign, middle, Widening * width);

    // A slope that keeps growing far beyond the sampled range has no bound either.
    private static Steepness? Far(Section section, int sign, double near)
    {
        foreach (var side in new[] { 1, -1 })
        {
            var (far, farther) = (SlopeNear(side * FarReach * section.Reach), SlopeNear(side * FartherReach * section.Reach));
            if (far.Slope > near && (farther.Slope > FarGrowth * far.Slope || double.IsInfinity(far.Slope)))
            {
                return new(
                    double.PositiveInfinity, $"the slope of {section.Symbol} is {sign * far.Slope:G6} at {section.Where(far.X)} "
                    + $"and {sign * farther.Slope:G6} at {section.Where(farther.X)}, and keeps growing");
            }
        }

        return null;

        (double Slope, double X) SlopeNear(double x) => Enumerable.Range(0, FarSamples)
            .Select(part => x * (1 + part / (double)FarSamples))
            .Select(at => (Result: section.At(at), At: at))
            .Where(part => sign * part.Result.Slope * Math.Abs(part.At) >= SlopeNoise * Math.Abs(part.Result.Value))
            .Select(part => (sign * part.Result.Slope, part.At)).DefaultIfEmpty().Max();
    }
}
