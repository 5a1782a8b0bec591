namespace Hemivar.Plugins;

[Law("bilateral", Role.Penalty, "p = r / ε; K is r = 0",
    Description = "A guide that the body may slide along but neither leave nor enter.")]
public sealed class Bilateral : PenaltyOperator
{
    public override Interval Kernel => new(0, 0);

    public override double? FallingSlope => 0;

    public override Dual Penalty(Dual r) => r;
}
