namespace Hemivar.Plugins;

[Law("normal-damping", Role.Convex, "p = damping (dr / dt)₊^exponent", NeedsSteps = true,
    Description =
        "A normal damped response, as of an oil film: it resists the speed of approach, and lets the body leave freely.")]
public sealed class NormalDamping : NormalLaw
{
    [Parameter("The pressure at unit speed", Unit = "pressure/speed^exponent", AtLeast = 0, Sample = 300)]
    public double Damping { get; init; }

    [Parameter("The power of the speed", Default = 1, Above = 0)]
    public double Exponent { get; init; } = 1;

    [Parameter("The penetration at which the film is met; without it the film acts at any distance",
        Unit = "length", Optional = true)]
    public double? Gap { get; init; }

    public override double? FallingSlope => 0;

    // Only the part of the step's approach that lies within the film counts.
    public override Dual Pressure(Dual r, ContactPoint point)
    {
        var speed = (r - Math.Max(point.EarlierPenetration, Gap ?? double.NegativeInfinity)) / point.StepLength;
        return speed > 0 ? Damping * Pow(speed, Exponent) : 0;
    }
}
