namespace Hemivar.Plugins;

[Law("von-mises", Role.Material, "σ = C (ε - ε_p), with the von Mises stress at most yield + H α, and H = 3μ hardening / (1 - hardening)",
    Description = "Plasticity with linear isotropic hardening, by backward Euler. It equals hencky while the load grows in "
        + "proportion, but unloads elastically and keeps its plastic strain.")]
public sealed class VonMises : MaterialWithMemory
{
    // A point that has yielded starts the next step on its yield surface, but for rounding. It counts as elastic there.
    private const double Rounding = 1e-12;

    private Isotropic spring;

    [Parameter("Young's modulus E", Unit = "pressure", Above = 0, Sample = 1000)]
    public double Young { get; init; }

    [Parameter("Poisson's ratio ν", Above = -1, Below = 0.5, Sample = 0.3)]
    public double Poisson { get; init; }

    [Parameter("The von Mises stress at first yield", Unit = "pressure", Above = 0, Sample = 4)]
    public double Yield { get; init; }

    [Parameter("The shear stiffness while it yields, as a fraction of the elastic one", AtLeast = 0, Below = 1, Sample = 0.2)]
    public double Hardening { get; init; }

    [State("The plastic strain ε_p")]
    public TensorState PlasticStrain { get; init; }

    [State("α, the sum of √(2/3) ‖Δε_p‖ over the steps", AtLeast = 0)]
    public ScalarState EquivalentPlasticStrain { get; init; }

    public override double? Monotonicity => Math.Min(spring.Least, 2 * spring.Mu * Hardening);

    public override void Prepare() => spring = Isotropic.Of(Young, Poisson);

    // The radial return: the stress of an elastic step, scaled back to the yield surface along its own deviator.
    public override SymmetricTensor Stress(SymmetricTensor strain, MaterialStep timeStep, History history)
    {
        var trial = spring.Apply(strain - history.Old(PlasticStrain));
        var deviator = trial.Deviator();
        var vonMises = Math.Sqrt(1.5) * deviator.Norm;
        var limit = Yield + 3 * spring.Mu * Hardening / (1 - Hardening) * history.Old(EquivalentPlasticStrain);
        if (vonMises <= (1 + Rounding) * limit)
        {
            return trial;
        }

        var growth = (1 - Hardening) / (3 * spring.Mu) * (vonMises - limit);
        var flow = 1.5 * growth / vonMises * deviator;
        history.Set(PlasticStrain, history.Old(PlasticStrain) + flow);
        history.Set(EquivalentPlasticStrain, history.Old(EquivalentPlasticStrain) + growth);
        return trial - 2 * spring.Mu * flow;
    }
}
