namespace Hemivar.Plugins;

[Law("cohesive", Role.Potential,
    "p = (1 - d) stiffness min(r, 0), -σ_τ = (1 - d) stiffness u_τ, with a damage d that makes the softening linear",
    Description = "A bilinear bond for cracks and delamination in any mix of opening and shear. It unloads along a secant and "
        + "never heals. With B the share of shear in the squared separation, its work to failure is G_I + (G_II - G_I) B^exponent, "
        + "after Benzeggagh and Kenane. It carries no compression, so put signorini beside it.")]
public sealed class Cohesive : CoupledLaw
{
    [Parameter("The stiffness of the whole bond", Unit = "pressure/length", Above = 0, Sample = 1000)]
    public double Stiffness { get; init; }

    [Parameter("The greatest pull in pure opening", Unit = "pressure", Above = 0, Sample = 2)]
    public double Strength { get; init; }

    [Parameter("The fracture energy G_I in pure opening", Unit = "pressure·length", Above = 0, Sample = 0.01)]
    public double Energy { get; init; }

    [Parameter("The greatest stress in pure shear; the strength by default",
        Unit = "pressure", Above = 0, Optional = true, Sample = 3)]
    public double? ShearStrength { get; init; }

    [Parameter("The fracture energy G_II in pure shear; G_I by default",
        Unit = "pressure·length", Above = 0, Optional = true, Sample = 0.02)]
    public double? ShearEnergy { get; init; }

    [Parameter("The power of B in the mix of the two modes", Above = 0, Default = 1)]
    public double Exponent { get; init; } = 1;

    [Parameter("d before the first step: 1 marks a crack that is already there", AtLeast = 0, AtMost = 1, Default = 0)]
    public double InitialDamage { get; init; }

    [State("The damage d: 0 where the bond is whole, 1 where it has failed",
        Initial = nameof(InitialDamage), AtLeast = 0, AtMost = 1)]
    public ScalarState Damage { get; init; }

    private double Secant => (1 - Damage.Value) * Stiffness;

    public override void Prepare()
    {
        foreach (var (peak, end) in (ReadOnlySpan<(double, double)>)[Separations(shear: 0), Separations(shear: 1)])
        {
            if (!(end > peak))
            {
                throw new ParameterException(
                    "The bond would store more than its fracture energy before it reaches its strength. "
                    + $"Make 'stiffness' greater than strength² / (2 energy), which is {Stiffness * peak / end:G4}.");
            }
        }
    }

    public override Dual Pressure(Dual r, DualVector stepSlip, ContactPoint point) => Secant * Min(r, 0);

    public override Dual Potential(DualVector stepSlip, FrictionState state) =>
        Secant / 2 * state.Point.TotalSlip(stepSlip).LengthSquared;

    // On the falling branch the traction (1 - d) K δ is K δ₀ (δ_f - δ) / (δ_f - δ₀).
    public override void Advance(ContactStep step, History history)
    {
        var slip = step.TotalSlip.Length;
        var separation = double.Hypot(Math.Min(step.Penetration, 0), slip);
        if (separation > 0)
        {
            var (peak, end) = Separations(slip * slip / (separation * separation));
            var damage = end * (separation - peak) / (separation * (end - peak));
            history.Set(Damage, Math.Clamp(damage, history.Old(Damage), 1));
        }
    }

    // δ₀ and δ_f at a share B of shear. The squared strength is mixed as the energy is, which keeps δ₀ below δ_f in every mix.
    private (double Peak, double End) Separations(double shear)
    {
        var mix = Math.Pow(shear, Exponent);
        var strength = Math.Sqrt(double.Lerp(Strength * Strength, Math.Pow(ShearStrength ?? Strength, 2), mix));
        return (strength / Stiffness, 2 * double.Lerp(Energy, ShearEnergy ?? Energy, mix) / strength);
    }
}
