namespace Hemivar.Plugins;

[Law("tresca", Role.Convex, "τ = bound", Description = "Friction with a fixed bound, whatever the pressure.")]
public sealed class Tresca : FrictionLaw
{
    [Parameter("The friction bound", Unit = "pressure", AtLeast = 0, Sample = 1.5)]
    public double Bound { get; init; }

    public override double? FallingSlope => 0;

    public override double? LipschitzInPenetration => 0;

    public override Dual Traction(Dual s, FrictionState state) => Bound;
}
