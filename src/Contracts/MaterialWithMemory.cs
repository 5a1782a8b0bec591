namespace Hemivar.Contracts;

/// <summary>
/// A material whose stress depends on the strain's rate or history. It is written for one step: the strain at the step's end and
/// the old states go in, and the stress and the new states come out. Declare each state with <see cref="StateAttribute"/>.
/// Here <see cref="Material.IsLinear"/> says that the stress is C ε plus a term from the history, where C depends on the
/// parameters and the step's length alone. <see cref="Material.Monotonicity"/> must hold for every step and every history.
/// </summary>
public abstract class MaterialWithMemory : Material
{
    /// <summary>
    /// The stress at the end of a step. It is called for many trial strains; the host keeps the states of the one that solves the
    /// step.
    /// </summary>
    /// <param name="strain">The small strain ε at the end of the step.</param>
    /// <param name="timeStep">The step's length, and the strain at its start.</param>
    /// <param name="history">Gives the old states, and takes the new ones.</param>
    public abstract SymmetricTensor Stress(SymmetricTensor strain, MaterialStep timeStep, History history);

    /// <summary>Not available: the strain alone does not decide the stress.</summary>
    /// <exception cref="NotSupportedException">Always.</exception>
    public sealed override SymmetricTensor Stress(SymmetricTensor strain) =>
        throw new NotSupportedException("The stress of a material with memory needs a step and a history.");
}
