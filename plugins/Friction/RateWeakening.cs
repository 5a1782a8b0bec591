namespace Hemivar.Plugins;

[Law("rate-weakening", Role.Potential, "τ = ((static - kinetic) exp(-(ds / dt) / speed) + kinetic) p₊", NeedsSteps = true,
    Description = "Coulomb friction whose coefficient falls from a static to a kinetic one as the surface slides faster.")]
public sealed class RateWeakening : FrictionLaw
{
    [Parameter("The coefficient of friction at rest", AtLeast = 0, Sample = 0.5)]
    public double Static { get; init; }

    [Parameter("The coefficient of friction in fast sliding", AtLeast = 0, Sample = 0.3)]
    public double Kinetic { get; init; }

    [Parameter("The slip rate over which the one gives way to the other", Unit = "length/time", Above = 0, Sample = 0.03)]
    public double Speed { get; init; }

    public override double? LipschitzInPenetration => 0;

    public override Dual Traction(Dual s, FrictionState state)
    {
        var rate = (s - state.Point.EarlierSlip) / state.Point.StepLength;
        return ((Static - Kinetic) * Exp(-rate / Speed) + Kinetic) * PositivePart(state.Pressure);
    }
}
