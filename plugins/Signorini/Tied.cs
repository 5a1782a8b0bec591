namespace Hemivar.Plugins;

[Law("tied", Role.Penalty, "u = u' at any ε",
    Description = "A joint that allows no relative motion, whatever the initial distance. It stands alone in its group.")]
public sealed class Tied : PenaltyOperator
{
    public override Interval Kernel => new(0, 0);

    public override double? FallingSlope => 0;

    public override bool IsTie => true;

    public override Dual Penalty(Dual r) => r;
}
