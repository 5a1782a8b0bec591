namespace Hemivar.Plugins;

[Law("signorini", Role.Penalty, "p = (r - gap)₊^exponent / ε; K is r ≤ gap",
    Description = "A rigid base that the body may leave but not enter.")]
public sealed class Signorini : PenaltyOperator
{
    [Parameter("The penetration at which the base is met", Unit = "length", Default = 0)]
    public double Gap { get; init; }

    [Parameter("The power of the penalty", Default = 1, Above = 0)]
    public double Exponent { get; init; } = 1;

    public override Interval Kernel => Interval.AtMost(Gap);

    public override double? FallingSlope => 0;

    public override Dual Penalty(Dual r) => r > Gap ? Pow(r - Gap, Exponent) : 0;
}
