namespace Hemivar.Plugins;

[Law("fremond", Role.Potential,
    "p = k_ν β² min(r, 0), -σ_τ = k_τ β² u_τ, viscosity β' = -(β (k_ν min(r, 0)² + k_τ ‖u_τ‖²) - energy)₊",
    Description = "Frémond's adhesion: an elastic bond whose bonding field β decays while it is stretched, and never recovers. "
        + "It carries no compression, so put signorini beside it.")]
public sealed class Fremond : CoupledLaw
{
    [Parameter("The stiffness k_ν of the whole bond against opening", Unit = "pressure/length", AtLeast = 0, Sample = 200)]
    public double NormalStiffness { get; init; }

    [Parameter("Its stiffness k_τ against slip", Unit = "pressure/length", AtLeast = 0, Sample = 100)]
    public double ShearStiffness { get; init; }

    [Parameter("Dupré's energy, below which the bond does not decay", Unit = "pressure·length", AtLeast = 0, Sample = 0.002)]
    public double Energy { get; init; }

    [Parameter("The resistance of the bond to decay", Unit = "pressure·length·time", Above = 0, Sample = 0.01)]
    public double Viscosity { get; init; }

    [Parameter("β before the first step", AtLeast = 0, AtMost = 1, Default = 1)]
    public double InitialBonding { get; init; } = 1;

    [State("The bonding field β: 1 where the bond is whole, 0 where it is gone",
        Initial = nameof(InitialBonding), AtLeast = 0, AtMost = 1)]
    public ScalarState Bonding { get; init; }

    private double Share => Bonding.Value * Bonding.Value;

    public override Dual Pressure(Dual r, DualVector stepSlip, ContactPoint point) => NormalStiffness * Share * Min(r, 0);

    public override Dual Potential(DualVector stepSlip, FrictionState state) =>
        ShearStiffness * Share / 2 * state.Point.TotalSlip(stepSlip).LengthSquared;

    // Backward Euler, which is linear in β while the bond decays.
    public override void Advance(ContactStep step, History history)
    {
        var opening = Math.Min(step.Penetration, 0);
        var stretch = NormalStiffness * opening * opening + ShearStiffness * step.TotalSlip.Dot(step.TotalSlip);
        var (old, haste) = (history.Old(Bonding), step.Point.StepLength / Viscosity);
        history.Set(Bonding, Math.Min(old, (old + haste * Energy) / (1 + haste * stretch)));
    }
}
