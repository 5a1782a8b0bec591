namespace Hemivar.Plugins;

[Law("normal-compliance", Role.Convex, "p = stiffness (r - gap)₊^exponent",
    Description = "A deformable foundation that pushes back harder the further it is entered.")]
public sealed class NormalCompliance : NormalLaw
{
    [Parameter("The stiffness of the foundation", Unit = "pressure/length^exponent", AtLeast = 0, Sample = 1000)]
    public double Stiffness { get; init; }

    [Parameter("The penetration at which the foundation is met", Unit = "length", Default = 0)]
    public double Gap { get; init; }

    [Parameter("The power of the penetration", Default = 1, Above = 0)]
    public double Exponent { get; init; } = 1;

    public override double? FallingSlope => 0;

    public override Dual Pressure(Dual r, ContactPoint point) => r > Gap ? Stiffness * Pow(r - Gap, Exponent) : 0;
}
