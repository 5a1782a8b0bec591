namespace Hemivar.Plugins;

[Law("prony", Role.Material, "σ(t) = ∫ (1 + Σ g exp(-(t - t')/τ)) C dε(t')",
    Description = "Viscoelasticity with long memory. Under a held strain the stress relaxes from (1 + Σ g) C ε to C ε. "
        + "The integral is exact for a strain that is linear in t within each step.")]
public sealed class Prony : MaterialWithMemory
{
    private Isotropic spring;

    [Parameter("Young's modulus E after full relaxation", Unit = "pressure", Above = 0, Sample = 1000)]
    public double Young { get; init; }

    [Parameter("Poisson's ratio ν", Above = -1, Below = 0.5, Sample = 0.3)]
    public double Poisson { get; init; }

    [Parameter(
        "Rows [g, τ]: a term's stiffness as a multiple of C, and its relaxation time",
        AtLeast = 0,
        Sample = "[[0.8, 0.3], [0.5, 2]]")]
    public double[][] Terms { get; init; } = [];

    [State("The strain that a term still resists, ∫ exp(-(t - t')/τ) dε(t')", Per = nameof(Terms))]
    public TensorState UnrelaxedStrain { get; init; }

    public override bool IsLinear => true;

    public override double? Monotonicity => spring.Least;

    public override void Prepare()
    {
        spring = Isotropic.Of(Young, Poisson);
        if (!Array.TrueForAll(Terms, term => term is [_, > 0]))
        {
            throw new ParameterException("Each row of 'terms' must be [g, τ], with a time τ above 0.");
        }
    }

    public override SymmetricTensor Stress(SymmetricTensor strain, MaterialStep timeStep, History history)
    {
        var (change, resisted) = (strain - timeStep.OldStrain, strain);
        for (var term = 0; term < Terms.Length; term++)
        {
            // With x = dt/τ, the step's own strain counts by (1 - exp(-x)) / x. Written with tanh, that keeps its digits at small
            // x.
            var x = timeStep.Length / Terms[term][1];
            var decay = Math.Exp(-x);
            var unrelaxed = decay * history.Old(UnrelaxedStrain[term]) + Math.Tanh(x / 2) * (1 + decay) / x * change;
            history.Set(UnrelaxedStrain[term], unrelaxed);
            resisted += Terms[term][0] * unrelaxed;
        }

        return spring.Apply(resisted);
    }
}
