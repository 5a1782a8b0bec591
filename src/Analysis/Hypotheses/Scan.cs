namespace Hemivar.Analysis.Hypotheses;

/// <summary>
/// A section sampled on a logarithmic grid, and more finely wherever its values and slopes do not fit together.
/// </summary>
internal sealed class Scan
{
    // Beyond this size a fast-growing law is about to overflow, which is no fault of its own.
    private const double Huge = 1e100;

    // Differences below this fraction of the values nearby may be rounding.
    private const double Resolution = 1e-10;

    /// <summary>Within this share of the range around zero, rounding is judged by the largest value in that part.</summary>
    private const double CentralShare = 1e-4;

    /// <summary>Values within this share of an argument count as nearby when its rounding is judged.</summary>
    private const double NearbyShare = 1e-3;

    /// <summary>Terms that cancel leave only their own rounding, so they count less than the values nearby.</summary>
    private const double TermWeight = 1e-3;

    /// <summary>An interval of this share of its argument holds only a few floating-point numbers.</summary>
    private const double RelativeGrain = 1e-15;

    /// <summary>Near zero the numbers never run out, so division stops at this share of the reach.</summary>
    private const double GrainAtZero = 1e-30;

    /// <summary>A jump within this many grains of zero is reported at zero.</summary>
    private const double ZeroGrains = 1e3;

    /// <summary>A value below this share of its noise is reported as zero.</summary>
    private const double ShownAsZero = 1e-3;

    /// <summary>A landmark is approached in this many half decades, nearly down to its rounding.</summary>
    private const int LandmarkSteps = 24;

    /// <summary>Enough halvings to close in on one jump, down to the grain.</summary>
    private const int SamplesPerJump = 200;

    /// <summary>The budget of samples allows for this many jumps besides those at the landmarks.</summary>
    private const int UndeclaredJumps = 3;

    /// <summary>Dividing off centre misses zero, which is the middle of a symmetric interval.</summary>
    private const double OffCentre = 0.49;

    /// <summary>Keeps the misfit from being divided by a noise of zero.</summary>
    private const double LeastNoise = 1e-300;

    /// <summary>A misfit below this share of the rise is the error of the Hermite rule on a smooth graph.</summary>
    private const double SmoothMisfit = 1e-4;

    /// <summary>The sides of a jump are read this many grains away, clear of the value exactly on it.</summary>
    private const int MarginGrains = 10;

    /// <summary>A jump is told from a steep graph by comparing with an interval this many times wider.</summary>
    private const int Widening = 100;

    /// <summary>A jump keeps at least this share of its rise on the narrower interval; a steep graph does not.</summary>
    private const double KeptRise = 0.9;

    private readonly List<Sample> samples = [];
    private readonly List<(Sample Left, Sample Right)> jumps = [];
    private double? undefinedAt;

    public Scan(Section section)
    {
        Section = section;
        var grid = Outward(1).Concat(section.IsOneSided ? [] : Outward(-1)).Concat(section.SkipsZero ? [] : [0.0]).ToList();
        var (lowest, highest) = (grid.Min(), grid.Max());
        grid.AddRange(section.Landmarks.Where(mark => mark != 0).SelectMany(Around).Where(x => x > lowest && x < highest));
        var neighbourhood = CentralShare * (section.IsOneSided ? highest : Math.Min(highest, -lowest));
        var central = grid.Where(x => Math.Abs(x) <= neighbourhood).Select(SizeAt).DefaultIfEmpty().Max();
        foreach (var x in grid.Distinct())
        {
            var distance = neighbourhood + NearbyShare * Math.Abs(x);
            var nearby = Math.Max(
                Math.Max(SizeAt(x - distance), SizeAt(x + distance)), Math.Abs(x) <= neighbourhood ? central : 0);

            // In a formula such as r + (r² + c)^½, what cancels on one side of zero shows on the other.
            var terms = section.TermSize?.Invoke(x) ?? Math.Min(SizeAt(-x), central * Math.Abs(x) / neighbourhood);
            Add(x, Resolution * Math.Max(nearby, double.IsFinite(terms) ? TermWeight * terms : 0));
        }

        samples.Sort((a, b) => a.X.CompareTo(b.X));
        Refine();
        samples.Sort((a, b) => a.X.CompareTo(b.X));
    }

    public Section Section { get; }

    /// <summary>The samples with a finite value, in order.</summary>
    public IReadOnlyList<Sample> Samples => samples;

    /// <summary>The samples on either side of each jump, the largest jump first.</summary>
    public IEnumerable<(Sample Left, Sample Right)> Jumps =>
        jumps.OrderByDescending(jump => Math.Abs(jump.Right.Value - jump.Left.Value));

    /// <summary>An argument at which the section is no number, in words.</summary>
    public string? Undefined => undefinedAt is { } x ? Section.Defect(x) : null;

    /// <summary>The narrowest interval around an argument that is worth dividing.</summary>
    public double Grain(double x) => Math.Max(RelativeGrain * Math.Abs(x), GrainAtZero * Section.Reach);

    public string Tell((Sample Left, Sample Right) jump) =>
        $"{Section.Symbol} jumps from {Shown(jump.Left):G6} to {Shown(jump.Right):G6} at "
        + $"{Section.Where(Math.Abs(jump.Left.X) < ZeroGrains * Grain(0) ? 0 : jump.Left.X)}";

    private static double Shown(Sample sample) => Math.Abs(sample.Value) < ShownAsZero * sample.Noise ? 0 : sample.Value;

    // The defect of the Hermite rule f(b) - f(a) = h (f'(a) + f'(b)) / 2 - h² (f''(b) - f''(a)) / 12 + O(h⁵).
    private static double Misfit(Sample a, Sample b)
    {
        var h = b.X - a.X;
        var (first, second) = (h * (a.Slope + b.Slope) / 2, h * h * (b.Curvature - a.Curvature) / 12);
        return Math.Abs(b.Value - a.Value - (double.IsFinite(first) ? first : 0) + (double.IsFinite(second) ? second : 0));
    }

    private IEnumerable<double> Outward(int sign)
    {
        for (var step = -Section.Decades * Section.SamplesPerDecade; step <= 0; step++)
        {
            var x = sign * Section.Reach * Math.Pow(10, (double)step / Section.SamplesPerDecade);
            yield return x;
            if (SizeAt(x) > Huge)
            {
                yield break;
            }
        }
    }

    private static IEnumerable<double> Around(double mark) =>
        Enumerable.Range(1, LandmarkSteps).Select(step => mark * Math.Pow(10, -step / 2.0))
            .SelectMany(offset => new[] { mark - offset, mark + offset }).Append(mark);

    private double SizeAt(double x) => Math.Abs(Section.At(x).Value) is var size && double.IsFinite(size) ? size : 0;

    private Sample? Add(double x, double noise)
    {
        var result = Section.At(x);
        if ((!double.IsFinite(result.Value) || double.IsNaN(result.Slope))
            && !(Math.Abs(x) >= Math.Abs(undefinedAt ?? double.NaN)))
        {
            undefinedAt = x;
        }

        if (!double.IsFinite(result.Value))
        {
            return null;
        }

        samples.Add(new(x, result.Value, result.Slope, result.Curvature, Math.Max(noise, Resolution * Math.Abs(result.Value))));
        return samples[^1];
    }

    // Wrong slopes misfit everywhere, so the work is limited, and spent where the defect is largest against the values.
    private void Refine()
    {
        var pending = new PriorityQueue<(Sample Left, Sample Right), double>();
        for (var i = 1; i < samples.Count; i++)
        {
            Consider(samples[i - 1], samples[i]);
        }

        for (var budget = 2 * samples.Count + SamplesPerJump * (Section.Landmarks.Count + UndeclaredJumps);
            budget > 0 && pending.TryDequeue(out var span, out _);
            budget--)
        {
            var (left, right) = span;
            if (right.X - left.X <= Grain(left.X))
            {
                RecordIfJump(left, right);
            }
            else if (Add(
                left.X + (right.X - left.X) * (Section.SkipsZero ? OffCentre : 0.5),
                Math.Min(left.Noise, right.Noise)) is { } middle)
            {
                Consider(left, middle);
                Consider(middle, right);
            }
        }

        void Consider(Sample left, Sample right)
        {
            var (misfit, noise) = (Misfit(left, right), left.Noise + right.Noise + LeastNoise);
            if (misfit > noise + SmoothMisfit * Math.Abs(right.Value - left.Value))
            {
                pending.Enqueue((left, right), -misfit / noise);
            }
        }
    }

    // Across a jump the rise stays as the interval shrinks, while a steep but continuous graph, such as a root's, loses it.
    // The sides are taken a little way off, since the value exactly at a jump does not matter.
    private void RecordIfJump(Sample left, Sample right)
    {
        var margin = MarginGrains * Grain(left.X);
        var (near, far) = (Across(margin), Across(Widening * margin));
        var rise = Math.Abs(near.After - near.Before);
        if (rise > left.Noise + right.Noise && rise > KeptRise * Math.Abs(far.After - far.Before)
            && !jumps.Exists(jump => Math.Abs(jump.Left.X - left.X) <= margin))
        {
            jumps.Add((left with { Value = near.Before }, right with { Value = near.After }));
        }

        (double Before, double After) Across(double distance) => (
            Section.At(Section.IsOneSided ? Math.Max(0, left.X - distance) : left.X - distance).Value,
            Section.At(right.X + distance).Value);
    }

    /// <summary>The section at one argument, with the size below which a difference from it may be rounding.</summary>
    internal readonly record struct Sample(double X, double Value, double Slope, double Curvature, double Noise);
}
