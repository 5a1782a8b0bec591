namespace Hemivar.Analysis.Hypotheses;

/// <summary>Searches a scan for what would refute a hypothesis. Each search gives null if it finds nothing.</summary>
internal static class CounterExamples
{
    /// <summary>A jump within this many grains of a declared one is that one.</summary>
    private const int SameJump = 100;

    /// <summary>A law that changes itself shows it nearly everywhere, so only one sample in this many is repeated.</summary>
    private const int RepeatStride = 8;

    /// <summary>No law of linear growth reaches this size within the sampled range.</summary>
    private const double Huge = 1e100;

    /// <summary>At this multiple of the reach, f(x) / x should have settled if the law grows linearly.</summary>
    private const double FarReach = 1e4;

    /// <summary>The ratio at this multiple of the reach shows whether it has.</summary>
    private const double FartherReach = 1e8;

    /// <summary>A ratio that grows by this factor between those two places is taken to have no bound.</summary>
    private const double FarGrowth = 1.2;

    /// <summary>A far ratio is the largest of this many over an octave, as the law may oscillate.</summary>
    private const int FarSamples = 64;

    /// <summary>A wrong slope is wrong over a range, so this many checks in a decade find it.</summary>
    private const int SlopesPerDecade = 12;

    /// <summary>Near zero, this share of the reach stands in for the size of the argument.</summary>
    private const double LeastScale = 1e-12;

    /// <summary>Two slopes agree within this share, which allows for the error of a one-sided difference.</summary>
    private const double Agreement = 1e-4;

    /// <summary>The steps of the differences as shares of the argument, the likeliest to suit first.</summary>
    private static readonly double[] DifferenceSteps = [1e-5, 1e-7, 1e-9, 1e-3, 1e-1, 1e1, 1e3];

    /// <summary>Two arguments a &lt; b with f(a) &gt; f(b): the first peak, and the trough that follows it.</summary>
    public static string? Fall(Scan scan)
    {
        var samples = scan.Samples.Where(sample => !scan.Section.Landmarks.Contains(sample.X)).ToList();
        for (int i = 1, peak = 0; i < samples.Count; i++)
        {
            if (samples[i].Value >= samples[peak].Value)
            {
                peak = i;
            }
            else if (samples[peak].Value - samples[i].Value > samples[peak].Noise + samples[i].Noise)
            {
                var trough = samples.Skip(i).TakeWhile(sample => sample.Value < samples[peak].Value)
                    .MinBy(sample => sample.Value);
                var section = scan.Section;
                return section.Where(samples[peak].X) == section.Where(trough.X) && scan.Jumps.Any()
                    ? scan.Tell(scan.Jumps.MinBy(jump => Math.Abs(jump.Left.X - trough.X)))
                    : $"{section.Tell(samples[peak].X)}, but {section.Tell(trough.X)}";
            }
        }

        return null;
    }

    public static string? Negative(Scan scan) =>
        scan.Samples.Where(sample => sample.Value < -sample.Noise).OrderBy(sample => sample.Value)
            .Select(sample => scan.Section.Tell(sample.X)).FirstOrDefault();

    /// <summary>An argument at which the value has the other sign.</summary>
    public static string? Pushes(Scan scan) =>
        scan.Samples.Where(sample => Math.Sign(sample.X) * sample.Value < -sample.Noise).OrderBy(sample => Math.Abs(sample.X))
            .Select(sample => scan.Section.Tell(sample.X)).FirstOrDefault();

    /// <summary>A jump that is at none of the given arguments.</summary>
    public static string? Jump(Scan scan, IReadOnlyList<double> declared) => scan.Jumps
        .Where(jump => !declared.Any(at => Math.Abs(at - jump.Left.X) <= SameJump * scan.Grain(jump.Left.X)))
        .Select(scan.Tell).FirstOrDefault();

    /// <summary>An argument at which a second call gives another value.</summary>
    public static string? Change(Scan scan) => scan.Samples.Reverse().Where((_, index) => index % RepeatStride == 0)
        .Select(sample => (sample.X, First: sample.Value, Second: scan.Section.At(sample.X).Value))
        .Where(calls => calls.First != calls.Second)
        .Select(calls =>
            $"{scan.Section.Symbol} was {calls.First} and then {calls.Second} at {scan.Section.Where(calls.X)}; "
            + "a law must not change its fields")
        .FirstOrDefault();

    /// <summary>Far arguments at which |f(x)| / |x| is still growing.</summary>
    public static string? FastGrowth(Scan scan)
    {
        var section = scan.Section;
        if (scan.Samples.Count > 0 && scan.Samples.MaxBy(sample => Math.Abs(sample.Value)) is var largest
            && Math.Abs(largest.Value) > Huge)
        {
            return section.Tell(largest.X);
        }

        foreach (var side in new[] { 1, -1 })
        {
            var (far, farther) = (RatioNear(side * FarReach * section.Reach), RatioNear(side * FartherReach * section.Reach));
            if (double.IsInfinity(far.Ratio) || (far.Ratio > 0 && farther.Ratio > FarGrowth * far.Ratio))
            {
                return $"{section.Tell(far.X)} and {section.Tell(farther.X)}: their ratio to the argument keeps growing";
            }
        }

        return null;

        (double Ratio, double X) RatioNear(double x) => Enumerable.Range(0, FarSamples)
            .Select(part => x * (1 + part / (double)FarSamples))
            .Select(at => (Math.Abs(section.At(at).Value / at), at)).Max();
    }

    /// <summary>An argument at which differences from both sides agree with each other, but not with the law's slope.</summary>
    public static string? WrongSlope(Scan scan)
    {
        var stride = Math.Max(1, scan.Section.SamplesPerDecade / SlopesPerDecade);
        var wrong = scan.Samples.Where((_, index) => index % stride == 0)
            .Select(sample => (Sample: sample, Difference: Disagreement(scan.Section, sample)))
            .Where(found => found.Difference is not null).ToList();
        if (wrong.Count == 0)
        {
            return null;
        }

        var (at, difference) = wrong.MaxBy(found =>
            Math.Round(
                Math.Abs(found.Sample.Slope - found.Difference!.Value) /
                    (Math.Abs(found.Sample.Slope) + Math.Abs(found.Difference.Value)),
                2));
        return $"{scan.Section.Symbol} has slope {difference:G6} by differences but {at.Slope:G6} by its Duals at "
            + $"{scan.Section.Where(at.X)}; "
            + "a formula that goes through .Value loses its slope";
    }

    private static double? Disagreement(Section section, Scan.Sample sample)
    {
        double? agreed = null;
        var size = Math.Max(Math.Abs(sample.X), LeastScale * section.Reach);
        foreach (var fraction in DifferenceSteps)
        {
            var step = fraction * size;
            var (before, after) = (sample.X - step, sample.X + step);
            var left = (sample.Value - section.At(before).Value) / (sample.X - before);
            var right = (section.At(after).Value - sample.Value) / (after - sample.X);
            if (Close(left, sample.Slope, Agreement) || Close(right, sample.Slope, Agreement)
                || Close((left + right) / 2, sample.Slope, Agreement))
            {
                return null;
            }

            // Where the graph is flat, only a slope that would have shown above rounding can be told to be wrong.
            var isAboveNoise = Math.Abs(left - sample.Slope) * step > sample.Noise;
            if (Close(left, right, Agreement) && isAboveNoise && double.IsFinite(sample.Slope))
            {
                agreed ??= (left + right) / 2;
            }
        }

        return agreed;
    }

    private static bool Close(double a, double b, double tolerance) =>
        Math.Abs(a - b) <= tolerance * Math.Min(Math.Abs(a), Math.Abs(b));
}
