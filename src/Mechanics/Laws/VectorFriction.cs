using Hemivar.Contracts;

namespace Hemivar.Mechanics.Laws;

/// <summary>
/// The proximal map of a friction potential j that depends on the direction of slip: a local minimum, reached downhill from y₀,
/// of
///
///     j(y) - λ · y + ρ/2 ‖y - y₀‖².
/// </summary>
/// <param name="potential">j.</param>
/// <param name="start">y₀.</param>
/// <param name="traction">λ.</param>
/// <param name="stiffness">ρ.</param>
internal readonly struct VectorFriction(SlipPotential potential, Tangential start, Tangential traction, double stiffness)
{
    private const int Directions = 16;
    private const int MostNewtonSteps = 30;

    /// <summary>This many halvings narrow a sector to the rounding of its angle.</summary>
    private const int Bisections = 48;

    /// <summary>Turns the sampled directions off the axes, where a potential is likely to have a kink.</summary>
    private const double Skew = 0.37;

    /// <summary>A defect below this share of the terms that cancel in it is rounding.</summary>
    private const double Rounding = 4e-15;

    /// <summary>A search that ends on a slope this many times the smooth ones has ended on a kink.</summary>
    private const double KinkSlope = 1e6;

    /// <summary>Where j is concave, the compliance is at most this many times 1/ρ, so that steps lead downhill.</summary>
    private const int MostStretch = 4;

    /// <summary>The share by which λ is changed in a difference: small, but well above rounding.</summary>
    private const double DifferenceShare = 1e-6;

    /// <summary>For a tiny slip, differences are scaled by this share of the traction instead.</summary>
    private const double LeastScale = 1e-4;

    /// <summary>A compliance below this share of 1/ρ is the noise of the differences, and stands for zero.</summary>
    private const double Rigid = 1e-4;

    /// <summary>A move by this share of the lengths survives rounding, and so reaches the other side of a kink.</summary>
    private const double NudgeShare = 1e-14;

    /// <summary>The point on the graph, without its coupling.</summary>
    public FrictionPoint Project()
    {
        var found = Search(default, start.Direction, Interval.AtLeast(0));
        var slip = found.Displacement * start.Direction;
        if (found.Displacement == 0)
        {
            var escape = SteepestEscape();
            found = Search(default, escape, Interval.AtLeast(0), from: 0);
            slip = found.Displacement * escape;
        }

        if (slip == default || !double.IsFinite(slip.Length))
        {
            return FrictionPoint.Stick(OnLine(slip));
        }

        return potential.IsPlane
            ? new(slip, found.Stress * slip.Direction, new(slip.Direction, found.Slope, 0), default)
            : Polish(slip) ?? OnKink(slip);
    }

    private Tangential OnLine(Tangential slip) => traction + stiffness * (start - slip);

    // The minimum along the line origin + t direction, reached from t = from, or else from the point nearest to y₀.
    private GraphPoint Search(Tangential origin, Tangential direction, Interval domain, double? from = null)
    {
        var at = from ?? (start - origin).Dot(direction);
        return new ScalarResolvent<Line>(
            new(potential, origin, direction), domain, [], at, OnLine(origin + at * direction).Dot(direction), stiffness).Solve();
    }

    // The direction e that maximises (λ + ρ y₀) · e - j'(0; e). The point sticks unless that is positive.
    private Tangential SteepestEscape()
    {
        if (potential.IsPlane)
        {
            return Gain(new(1, 0)) >= Gain(new(-1, 0)) ? new(1, 0) : new(-1, 0);
        }

        var (best, bestGain) = (OnLine(default).Direction, Gain(OnLine(default).Direction));
        var rises = Rises(0);
        for (var sector = 0; sector < Directions; sector++)
        {
            double low = sector, high = sector + 1;
            var hasPeak = rises;
            rises = Rises(high);
            if (!hasPeak || rises)
            {
                continue;
            }

            for (var bisection = 0; bisection < Bisections; bisection++)
            {
                (low, high) = Rises((low + high) / 2) ? ((low + high) / 2, high) : (low, (low + high) / 2);
            }

            if (Gain(Heading(low)) > bestGain)
            {
                (best, bestGain) = (Heading(low), Gain(Heading(low)));
            }
        }

        return best;
    }

    // The unit vector at an angle that is measured in sectors.
    private static Tangential Heading(double sector) =>
        new(double.CosPi((2 * sector + Skew) / Directions), double.SinPi((2 * sector + Skew) / Directions));

    private double Gain(Tangential e) => OnLine(default).Dot(e) - potential.Along(default, e).Value;

    private bool Rises(double sector)
    {
        var e = Heading(sector);
        return OnLine(default).Dot(e.Perpendicular) > potential.Along(Beside.Zero * e, e.Perpendicular).Value;
    }

    // Newton directions with an exact search along each. Null if that stalls, as it does on a kink of j.
    private FrictionPoint? Polish(Tangential slip)
    {
        for (var iteration = 0; iteration < MostNewtonSteps && slip != default && double.IsFinite(slip.Length); iteration++)
        {
            var (gradient, hessian) = potential.Expand(slip);
            var defect = gradient - OnLine(slip);
            if (defect.Length <= Rounding * (gradient.Length + traction.Length + stiffness * (slip.Length + start.Length)))
            {
                return new(slip, gradient, hessian, default);
            }

            var inverse = hessian with { Along = Compliance(hessian.Along), Across = Compliance(hessian.Across) };
            var direction = (-1 * inverse.Apply(defect)).Direction;
            var distance = Search(slip, direction, new(double.NegativeInfinity, double.PositiveInfinity), from: 0);
            if (!(distance.Slope < KinkSlope * (stiffness + Math.Abs(hessian.Along) + Math.Abs(hessian.Across))))
            {
                break;
            }

            slip += distance.Displacement * direction;
        }

        return null;
    }

    private double Compliance(double slope) => 1 / Math.Max(stiffness + slope, stiffness / MostStretch);

    // The slope follows from differences of the map itself: ∂y/∂λ = (D + ρ)⁻¹, which is singular across the kink.
    private FrictionPoint OnKink(Tangential guess)
    {
        var slip = Nested(guess);
        var e = slip.Direction;
        var change = DifferenceShare * Math.Max(stiffness * slip.Length, LeastScale * OnLine(slip).Length);
        var along = new VectorFriction(potential, start, traction + change * e, stiffness).Nested(slip) - slip;
        var across = new VectorFriction(potential, start, traction + change * e.Perpendicular, stiffness).Nested(slip) - slip;
        var compliance = TangentialSlope.FromMatrix(
            e, along.Dot(e) / change, (along.Dot(e.Perpendicular) + across.Dot(e)) / (2 * change),
            across.Dot(e.Perpendicular) / change);
        return new(
            slip,
            OnLine(slip),
            compliance with { Along = SlopeOf(compliance.Along), Across = SlopeOf(compliance.Across) },
            default);
    }

    private double SlopeOf(double compliance) =>
        compliance * stiffness < Rigid ? double.PositiveInfinity : 1 / compliance - stiffness;

    // Minimises across the guess's direction the minimum along it. Both are scalar problems, so kinks are found exactly.
    private Tangential Nested(Tangential guess)
    {
        var valley = new Valley(this, guess);
        var across = guess.Direction.Perpendicular;
        var offset = new ScalarResolvent<Valley>(
            valley, new(double.NegativeInfinity, double.PositiveInfinity), [], 0, OnLine(guess).Dot(across),
            stiffness).Solve().Displacement;
        return valley.Floor(offset);
    }

    // The component along e⊥ of that subgradient which balances the line along e. On a kink it lies between the two sides'
    // gradients.
    private double BalancedGradient(Tangential slip, Tangential e)
    {
        var nudge = (NudgeShare * (slip.Length + start.Length + traction.Length / stiffness) + Beside.Zero) * e;
        var (below, above) = (potential.Gradient(slip - nudge), potential.Gradient(slip + nudge));
        var rise = (above - below).Dot(e);
        var share = rise > 0 ? Math.Clamp((OnLine(slip) - below).Dot(e) / rise, 0, 1) : 0.5;
        return (below + share * (above - below)).Dot(e.Perpendicular);
    }

    private readonly struct Line(SlipPotential potential, Tangential origin, Tangential direction) : IScalarGraph
    {
        public Dual At(double displacement) => potential.Along(origin + displacement * direction, direction);
    }

    private readonly struct Valley(VectorFriction map, Tangential guess) : IScalarGraph
    {
        public Tangential Floor(double offset)
        {
            var e = guess.Direction;
            var origin = offset * e.Perpendicular;
            return origin
                + map.Search(
                    origin, e, new(double.NegativeInfinity, double.PositiveInfinity), from: guess.Length).Displacement * e;
        }

        public Dual At(double displacement) => map.BalancedGradient(Floor(displacement), guess.Direction);
    }
}
