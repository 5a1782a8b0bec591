namespace Hemivar.Plugins;

[Law("hencky", Role.Material, "σ = K tr ε I + 2μ min(1, yield/q) ε' + 2μ hardening (1 - yield/q)₊ ε', with q = √6 μ ‖ε'‖",
    Description =
        "Nonlinear elasticity that mimics plasticity under a growing load. It is linear in volume. The von Mises stress "
        + "is linear in the deviatoric strain ε' up to yield, and then has hardening times the first slope.")]
public sealed class Hencky : Material
{
    [Parameter("Young's modulus E", Unit = "pressure", Above = 0, Sample = 1000)]
    public double Young { get; init; }

    [Parameter("Poisson's ratio ν", Above = -1, Below = 0.5, Sample = 0.3)]
    public double Poisson { get; init; }

    [Parameter("The von Mises stress at which the slope changes", Unit = "pressure", Above = 0, Sample = 4)]
    public double Yield { get; init; }

    [Parameter("The second slope as a fraction of the first", AtLeast = 0, Sample = 0.2)]
    public double Hardening { get; init; }

    public override double? Monotonicity => Math.Min(3 * Bulk, 2 * Shear * Math.Min(1, Hardening));

    private double Bulk => Young / (3 * (1 - 2 * Poisson));

    private double Shear => Young / (2 * (1 + Poisson));

    public override SymmetricTensor Stress(SymmetricTensor strain)
    {
        // q is the von Mises stress that the first slope would give. Below yield it does not enter, so zero strain is smooth.
        var deviator = strain.Deviator();
        var q = Math.Sqrt(6) * Shear * deviator.Norm;
        var secant = q <= Yield ? 1 : Hardening + (1 - Hardening) * Yield / q;
        return Bulk * strain.Trace * SymmetricTensor.Identity + 2 * Shear * secant * deviator;
    }
}
