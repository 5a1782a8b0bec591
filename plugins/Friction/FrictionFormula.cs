namespace Hemivar.Plugins;

[Law("friction-formula", Role.Potential, "τ = traction(s, r, p)",
    Description = "Any isotropic friction that a formula can give. Its value at s = 0 is the sticking bound.")]
public sealed class FrictionFormula : FrictionLaw
{
    [Parameter("The friction stress", Unit = "pressure", Variables = "s r p", AtLeast = 0, Sample = "1 + 0.4 / (1 + 300 * s)")]
    public required Formula TractionFormula { get; init; }

    public override Dual Traction(Dual s, FrictionState state) => TractionFormula.Evaluate(s, state.Penetration, state.Pressure);
}
