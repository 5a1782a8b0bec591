using Hemivar.Contracts;
using Hemivar.Mechanics.Problems;

namespace Hemivar.Analysis.Uniqueness;

/// <summary>The material σ = ε, whose stiffness is the inner product of V: (u, v)_V = ∫ ε(u) : ε(v).</summary>
internal sealed class StrainNorm : LawField
{
    private readonly Identity law = new();

    public override string Name => "the V-norm";

    public override Role Role => Role.Material;

    public override bool VariesInSpace => false;

    public override bool VariesInTime => false;

    /// <summary>
    /// The problem with this material in all cells. Plane stress becomes plane strain, as the norm counts the in-plane strain
    /// only.
    /// </summary>
    public static Problem Of(Problem problem) => problem with
    {
        Model = problem.Model == Model.PlaneStress ? Model.PlaneStrain : problem.Model,
        Materials = [new([.. Enumerable.Range(0, problem.Mesh.CellCount)], new StrainNorm())],
    };

    public override Law At(Vector3D position, double time) => law;

    private sealed class Identity : Material
    {
        public override bool IsLinear => true;

        public override SymmetricTensor Stress(SymmetricTensor strain) => strain;
    }
}
