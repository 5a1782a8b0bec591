namespace Hemivar.Plugins;

[Law("coulomb", Role.Convex, "τ = mu p₊",
    Description = "Friction in proportion to the total pressure of the group's normal laws.")]
public sealed class Coulomb : FrictionLaw
{
    [Parameter("The coefficient of friction", AtLeast = 0, Sample = 0.3)]
    public double Mu { get; init; }

    public override double? FallingSlope => 0;

    public override double? LipschitzInPenetration => 0;

    public override Dual Traction(Dual s, FrictionState state) => Mu * PositivePart(state.Pressure);
}
