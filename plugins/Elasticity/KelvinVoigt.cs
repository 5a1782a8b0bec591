namespace Hemivar.Plugins;

[Law("kelvin-voigt", Role.Material, "σ = C ε + λ_v tr(Δε/dt) I + 2μ_v Δε/dt",
    Description = "Viscoelasticity with short memory: an isotropic spring C beside a dashpot. It creeps under a held load, "
        + "and returns when the load is gone.")]
public sealed class KelvinVoigt : MaterialWithMemory
{
    private Isotropic spring;
    private Isotropic dashpot;

    [Parameter("Young's modulus E of the spring", Unit = "pressure", Above = 0, Sample = 1000)]
    public double Young { get; init; }

    [Parameter("Poisson's ratio ν of the spring", Above = -1, Below = 0.5, Sample = 0.3)]
    public double Poisson { get; init; }

    [Parameter("The first viscosity λ_v", Unit = "pressure·time", Sample = 50)]
    public double ViscosityLambda { get; init; }

    [Parameter("The shear viscosity μ_v", Unit = "pressure·time", AtLeast = 0, Sample = 40)]
    public double ViscosityMu { get; init; }

    public override bool IsLinear => true;

    public override double? Monotonicity => spring.Least;

    public override void Prepare()
    {
        // A dashpot that acts on shear alone has λ_v = -2/3 μ_v, which a case can give only to within rounding.
        const double rounding = 1e-12;
        (spring, dashpot) = (Isotropic.Of(Young, Poisson), new(ViscosityLambda, ViscosityMu));
        if (dashpot.Least < -rounding * ViscosityMu)
        {
            throw new ParameterException(
                "The bulk viscosity is negative. Make 'viscosity-lambda' at least -2/3 of 'viscosity-mu'.");
        }
    }

    public override SymmetricTensor Stress(SymmetricTensor strain, MaterialStep timeStep, History history) =>
        spring.Apply(strain) + dashpot.Times(1 / timeStep.Length).Apply(strain - timeStep.OldStrain);
}
