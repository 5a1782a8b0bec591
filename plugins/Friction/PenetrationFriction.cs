namespace Hemivar.Plugins;

[Law("penetration-friction", Role.Convex, "τ = bound(r)", Description = "Friction whose bound depends on the penetration.")]
public sealed class PenetrationFriction : FrictionLaw
{
    [Parameter("The friction bound", Unit = "pressure", Variables = "r", AtLeast = 0, Sample = "12 * max(r, 0)")]
    public required Formula Bound { get; init; }

    public override double? FallingSlope => 0;

    public override Dual Traction(Dual s, FrictionState state) => Bound.Evaluate(state.Penetration);
}
