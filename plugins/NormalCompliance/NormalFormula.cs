namespace Hemivar.Plugins;

[Law("normal-formula", Role.Potential, "p = pressure(r)",
    Description = "Any pressure that a formula in r can give. It may fall, and where it is negative it is adhesion.")]
public sealed class NormalFormula : NormalLaw
{
    [Parameter("The pressure", Unit = "pressure", Variables = "r", Sample = "90 * min(r, 0) * exp(min(r, 0) / 0.012)")]
    public required Formula PressureFormula { get; init; }

    public override Dual Pressure(Dual r, ContactPoint point) => PressureFormula.Evaluate(r);
}
