namespace Hemivar.Plugins;

[Law("archard", Role.Penalty, "p = (r - gap - wear)₊ / ε; K is r ≤ gap + wear; Δwear = coefficient p₊ ds",
    Description = "Signorini's rigid base, on which the surface wears by Archard's law. Use it in place of signorini.")]
public sealed class Archard : PenaltyOperator
{
    [Parameter("The depth worn per pressure and length of slip", Unit = "1/pressure", AtLeast = 0, Sample = 0.1)]
    public double Coefficient { get; init; }

    [Parameter("The penetration at which the unworn surface meets the base", Unit = "length", Default = 0)]
    public double Gap { get; init; }

    [State("The worn depth", Unit = "length", AtLeast = 0)]
    public ScalarState Wear { get; init; }

    public override Interval Kernel => Interval.AtMost(Gap + Wear.Value);

    public override double? FallingSlope => 0;

    public override Dual Penalty(Dual r) => r > Kernel.Upper ? r - Kernel.Upper : 0;

    public override void Advance(ContactStep step, History history) =>
        history.Set(Wear, history.Old(Wear) + Coefficient * PositivePart(step.Pressure) * step.Slip.Length);
}
