namespace Hemivar.Plugins;

[Law("linear-elastic", Role.Material, "σ = λ tr ε I + 2μ ε",
    Description = "Isotropic linear elasticity. Give young and poisson, or lambda and mu.")]
public sealed class LinearElastic : Material
{
    private double lambda;
    private double mu;

    [Parameter("Young's modulus E", Unit = "pressure", Optional = true, Above = 0, Sample = 1000)]
    public double? Young { get; init; }

    [Parameter("Poisson's ratio ν", Optional = true, Above = -1, Below = 0.5, Sample = 0.3)]
    public double? Poisson { get; init; }

    [Parameter("Lamé's first constant λ", Unit = "pressure", Optional = true)]
    public double? Lambda { get; init; }

    [Parameter("The shear modulus μ", Unit = "pressure", Optional = true, Above = 0)]
    public double? Mu { get; init; }

    public override bool IsLinear => true;

    // F has the eigenvalues 2μ on deviators and 3λ + 2μ on multiples of I.
    public override double? Monotonicity => Math.Min(2 * mu, 3 * lambda + 2 * mu);

    public override void Prepare()
    {
        (lambda, mu) = (Young, Poisson, Lambda, Mu) switch
        {
            ({ } e, { } nu, null, null) => (e * nu / ((1 + nu) * (1 - 2 * nu)), e / (2 * (1 + nu))),
            (null, null, { } first, { } shear) => (first, shear),
            _ => throw new ParameterException("Give either 'young' and 'poisson', or 'lambda' and 'mu'."),
        };
        if (3 * lambda + 2 * mu <= 0)
        {
            throw new ParameterException("The bulk modulus is not positive. Make 'lambda' greater than -2/3 of 'mu'.");
        }
    }

    public override SymmetricTensor Stress(SymmetricTensor strain)
    {
        var (volumetric, shear) = (lambda * strain.Trace, 2 * mu);
        return new(
            volumetric + shear * strain.XX, volumetric + shear * strain.YY, volumetric + shear * strain.ZZ,
            shear * strain.XY, shear * strain.YZ, shear * strain.XZ);
    }
}
