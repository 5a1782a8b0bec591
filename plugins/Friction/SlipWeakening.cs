namespace Hemivar.Plugins;

[Law("slip-weakening", Role.Potential, "τ = (static - kinetic) exp(-decay s) + kinetic",
    Description = "Friction that falls from a static to a kinetic stress as the surface slips.")]
public sealed class SlipWeakening : FrictionLaw
{
    [Parameter("The friction stress at the onset of slip", Unit = "pressure", AtLeast = 0, Sample = 0.9)]
    public double Static { get; init; }

    [Parameter("The friction stress after a long slip", Unit = "pressure", AtLeast = 0, Sample = 0.6)]
    public double Kinetic { get; init; }

    [Parameter("How fast the one gives way to the other", Unit = "1/length", AtLeast = 0, Sample = 600)]
    public double Decay { get; init; }

    public override double? FallingSlope => Math.Max(0, Static - Kinetic) * Decay;

    public override double? LipschitzInPenetration => 0;

    public override Dual Traction(Dual s, FrictionState state) => (Static - Kinetic) * Exp(-Decay * s) + Kinetic;
}
