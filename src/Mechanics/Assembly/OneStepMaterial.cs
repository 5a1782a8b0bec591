using Hemivar.Contracts;

namespace Hemivar.Mechanics.Assembly;

/// <summary>
/// A material with memory as the first step sees it: an elastic one, which can be examined and drawn like any other.
/// </summary>
public sealed class OneStepMaterial : Material
{
    private readonly Material law;
    private readonly MaterialPast past;

    private OneStepMaterial(Material law, double stepLength) =>
        (this.law, past) = (law, new(MaterialPast.Initial(law), stepLength));

    public override bool IsLinear => law.IsLinear;

    /// <summary>A linear law's bound is for steps of any length, while its stiffness in this one can be measured.</summary>
    public override double? Monotonicity => IsLinear ? null : law.Monotonicity;

    /// <summary>The law over a first step of some length. A law without memory is returned as it is.</summary>
    public static Material Of(Material law, double stepLength = 1) =>
        law is MaterialWithMemory ? new OneStepMaterial(law, stepLength) : law;

    public override SymmetricTensor Stress(SymmetricTensor strain) => past.Stress(law, strain);
}
