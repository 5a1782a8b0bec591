namespace Hemivar.Plugins;

[Law("bounded-reaction", Role.Convex, "p ∈ bound ∂|r|",
    Description = "A piston: it holds the surface still until the pressure or the pull reaches the bound, and then gives way.")]
public sealed class BoundedReaction : NormalLaw
{
    [Parameter("The greatest pressure or pull", Unit = "pressure", AtLeast = 0, Sample = 2)]
    public double Bound { get; init; }

    public override IReadOnlyList<double> Jumps { get; } = [0];

    public override double? FallingSlope => 0;

    public override Dual Pressure(Dual r, ContactPoint point) => Bound * Sign(r);
}
