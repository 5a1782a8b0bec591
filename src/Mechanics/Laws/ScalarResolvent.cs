using Hemivar.Contracts;

namespace Hemivar.Mechanics.Laws;

/// <summary>
/// The proximal map of a scalar graph g. It moves a pair (y₀, λ) onto the graph along a line of slope -ρ, by solving
///
///     0 ∈ f(y) = g(y) - λ + ρ (y - y₀).
///
/// Where g falls more steeply than ρ there may be several roots. It takes the one reached downhill from y₀, which is a local
/// minimum of the potential, and so never lies on a downward jump.
/// </summary>
/// <param name="graph">g.</param>
/// <param name="domain">Where g is defined. At a finite end the graph is a vertical half-line.</param>
/// <param name="breaks">Known jumps and kinks. Others are found by bisection, which only takes longer.</param>
/// <param name="start">y₀.</param>
/// <param name="stress">λ.</param>
/// <param name="stiffness">ρ.</param>
internal readonly ref struct ScalarResolvent<TGraph>(
    TGraph graph, Interval domain, ReadOnlySpan<double> breaks, double start, double stress, double stiffness)
    where TGraph : struct, IScalarGraph
{
    private const int MostIterations = 400;
    private const double Rounding = 2.220446049250313e-16;

    /// <summary>After this many Newton steps the steps are doubled each time, so that a distant root is reached.</summary>
    private const int PlainSteps = 8;

    /// <summary>A rise between neighbouring samples below this share of g is a kink with rounding, not a jump.</summary>
    private const double LeastJump = 1e-8;

    /// <summary>Where g falls, a step is at most this many times that for a flat graph, as f' may vanish there.</summary>
    private const int MostStretch = 4;

    /// <summary>A Newton step that divides f by this is progress, even if the bracket has not halved.</summary>
    private const int GoodFall = 4;

    private readonly ReadOnlySpan<double> breaks = breaks;

    /// <summary>The point on the graph; NaN if f keeps its sign without end.</summary>
    public GraphPoint Solve()
    {
        var y = Math.Clamp(Math.Abs(start) <= Beside.Zero ? 0 : start, domain.Lower, domain.Upper);
        if (!double.IsFinite(y + stress))
        {
            return new(double.NaN, double.NaN, 0);
        }

        if (y != domain.Lower && y != domain.Upper && !breaks.Contains(y))
        {
            return Descend(SampleAt(y));
        }

        var (below, above) = (Side(y, -1), Side(y, 1));
        if (below.F <= 0 && above.F >= 0)
        {
            return Between(y, below, above);
        }

        var steeperSide = -above.F > below.F ? above : below;
        return Descend(steeperSide);
    }

    // Newton steps downhill, stopping at each break, until f changes sign.
    private GraphPoint Descend(Sample current)
    {
        var direction = current.F < 0 ? 1 : -1;
        for (var iteration = 0; iteration < MostIterations; iteration++)
        {
            if (IsRoot(current))
            {
                return Root(current);
            }

            var doublings = Math.Max(0, iteration - PlainSteps);
            var next = current.Y + direction * Math.ScaleB(StepLength(current), doublings);
            var limit = NextBreak(current.Y, direction);
            if (!double.IsFinite(next))
            {
                break;
            }

            var reachesBreak = direction * (next - limit) >= 0;
            var reached = reachesBreak ? Side(limit, -direction) : SampleAt(next);
            if (direction * reached.F >= 0)
            {
                return direction > 0 ? Narrow(current, reached) : Narrow(reached, current);
            }

            current = reachesBreak ? Side(limit, direction) : reached;
            if (direction * current.F >= 0)
            {
                return direction > 0 ? Between(limit, reached, current) : Between(limit, current, reached);
            }
        }

        return new(double.NaN, double.NaN, 0);
    }

    // |f| / f', but long enough to change y. Where f is infinite, the size of y stands in for it.
    private double StepLength(in Sample from)
    {
        var slope = Math.Max(stiffness + FiniteOrZero(from.Slope), stiffness / MostStretch);
        var step = Math.Abs(from.F) / slope;
        return double.IsFinite(step) ? Math.Max(step, 2 * Rounding * Math.Abs(from.Y)) : Math.Abs(from.Y) + Beside.Zero;
    }

    // Newton's method from the better end of a bracket with f(low) ≤ 0 ≤ f(high), and bisection whenever it gains too little.
    private GraphPoint Narrow(Sample low, Sample high)
    {
        var resolution = Rounding *
            (Math.Abs(start) + (Math.Abs(stress) + Math.Min(Math.Abs(low.G), Math.Abs(high.G))) / stiffness);
        var mustBisect = false;
        for (var iteration = 0; iteration < MostIterations; iteration++)
        {
            var (best, other) = -low.F < high.F ? (low, high) : (high, low);
            if (IsRoot(best))
            {
                return Root(best);
            }

            var width = high.Y - low.Y;
            if (width <= resolution / 4 || Math.BitIncrement(low.Y) >= high.Y)
            {
                break;
            }

            var next = NewtonStep(best, other.Y);
            next = next > low.Y && next < high.Y ? next : NewtonStep(other, best.Y);
            if (mustBisect || !(next > low.Y && next < high.Y))
            {
                // Zero is tried before the middle, because laws often have a kink or a jump there.
                next = low.Y < 0 && high.Y > 0 ? 0 : low.Y + width / 2;
            }

            var sample = SampleAt(next);
            (low, high) = sample.F < 0 ? (sample, high) : (low, sample);
            var gainedLittle = high.Y - low.Y > width / 2 && Math.Abs(sample.F) > Math.Abs(best.F) / GoodFall;
            mustBisect = !mustBisect && gainedLittle;
        }

        return Between(Math.Abs(low.Y) < Math.Abs(high.Y) ? low.Y : high.Y, low, high);
    }

    // A step too small to change y moves it to the next number instead, so that the bracket closes.
    private double NewtonStep(in Sample from, double toward)
    {
        var next = from.Y - from.F / (stiffness + from.Slope);
        if (next != from.Y || !double.IsFinite(from.Slope))
        {
            return next;
        }

        return toward > from.Y ? Math.BitIncrement(next) : Math.BitDecrement(next);
    }

    private double NextBreak(double from, int direction)
    {
        var next = direction > 0 ? domain.Upper : domain.Lower;
        foreach (var candidate in breaks)
        {
            if (direction * (candidate - from) > 0 && direction * (next - candidate) > 0)
            {
                next = candidate;
            }
        }

        return next;
    }

    // f counts as zero when it is no larger than the rounding of the terms that it is made of.
    private bool IsRoot(in Sample sample)
    {
        var lengths = Math.Abs(sample.Y - start) + Math.Abs(sample.Y) / 4;
        var terms = Math.Abs(sample.G) + Math.Abs(stress) + stiffness * lengths;
        return double.IsFinite(sample.F) && Math.Abs(sample.F) <= 2 * Rounding * terms;
    }

    // On a steep graph the rounding of y spoils g(y). So the stress is taken where the line meets the graph's tangent at y.
    private GraphPoint Root(in Sample sample)
    {
        var rootStress = sample.Slope > 0 ? sample.G - sample.F / (1 + stiffness / sample.Slope) : sample.G;
        var slope = double.IsNaN(sample.Slope) ? 0 : sample.Slope;
        return new(sample.Y, rootStress, slope);
    }

    // The root lies between two neighbouring samples: on a jump, or on a kink.
    private GraphPoint Between(double y, in Sample low, in Sample high)
    {
        var slope = SlopeBetween(low, high);
        var isAtZero = low.Y == -high.Y;
        var canInterpolate = slope < double.PositiveInfinity && high.F > low.F;

        // How far from y the chord of f between the samples is zero.
        var offset = canInterpolate && !isAtZero ? low.Y - y - (high.Y - low.Y) * low.F / (high.F - low.F) : 0;
        var onLine = OnLine(y) - stiffness * offset;
        return new(y, Math.Min(Math.Max(onLine, low.G), high.G), slope);
    }

    // Infinite at an end of the domain, that of the chord across a jump, and the larger of the two sides' on a kink.
    private static double SlopeBetween(in Sample low, in Sample high)
    {
        var rise = high.G - low.G;
        if (!double.IsFinite(rise))
        {
            return double.PositiveInfinity;
        }

        var isJump = rise > LeastJump * (Math.Abs(low.G) + Math.Abs(high.G));
        return isJump ? rise / (high.Y - low.Y) : Math.Max(FiniteOrZero(low.Slope), FiniteOrZero(high.Slope));
    }

    private double OnLine(double y) => stress + stiffness * (start - y);

    private Sample Side(double y, int direction) => y == (direction > 0 ? domain.Upper : domain.Lower)
        ? new(y, direction * double.PositiveInfinity, 0, direction * double.PositiveInfinity)
        : SampleAt(Beside.Of(y, direction));

    private Sample SampleAt(double y)
    {
        var value = graph.At(y);
        return new(y, value.Value, value.Slope, value.Value - OnLine(y));
    }

    private static double FiniteOrZero(double slope) => double.IsFinite(slope) ? slope : 0;

    private readonly record struct Sample(double Y, double G, double Slope, double F);
}
