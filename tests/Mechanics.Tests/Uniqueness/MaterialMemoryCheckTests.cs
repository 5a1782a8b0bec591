using Hemivar.Analysis.Uniqueness;

namespace Hemivar.Mechanics.Tests.Uniqueness;

public class MaterialMemoryCheckTests
{
    private static readonly Mesh Block = StructuredMeshes.Rectangle(CellType.Tri3, 8, 4, 2, 1);

    [Fact]
    public void A_viscous_material_counts_with_the_stiffness_of_its_longest_step()
    {
        // With ν = 0 and λ_v = 0 a step is elastic, with the modulus E + 2μ_v / dt.
        var result = Check(new KelvinVoigt { Young = 1000, Poisson = 0, ViscosityMu = 100 }, new([0.01, 0.51, 0.61]));
        AssertNear(1400, result.Right, 1e-9);
        AssertNear(Check(Elastic(1400, 0), null).EnergyRatio.Value, result.EnergyRatio.Value, 1e-7);
        Assert.Equal(UniquenessVerdict.Unique, result.Verdict);
    }

    [Theory]
    [InlineData(0.5, UniquenessVerdict.Unique)]
    [InlineData(0.05, UniquenessVerdict.NotGuaranteed)]
    [InlineData(0, UniquenessVerdict.OutsideTheorem)]
    public void A_plastic_material_counts_with_its_hardening(double hardening, UniquenessVerdict verdict) =>
        Assert.Equal(
            verdict, Check(new VonMises { Young = 1000, Poisson = 0, Yield = 4, Hardening = hardening }, new(3)).Verdict);

    [Fact]
    public void A_material_that_is_elastic_only_in_its_first_step_is_never_called_unique()
    {
        var result = Check(new Wearing(), new(3));
        Assert.Equal("monotone-after-any-history", Assert.Single(result.Broken).Name);
        Assert.Null(result.EnergyRatio);
    }

    private static UniquenessResult Check(Material material, LoadSteps steps) => UniquenessCheck.Run(Body(Block, material) with
    {
        Supports = [Block.Clamp("top")],
        Contacts = [Block.Contact("bottom", Table(0, 0, 1, -100))],
        Steps = steps,
    });

    private sealed class Wearing : MaterialWithMemory
    {
        public override SymmetricTensor Stress(SymmetricTensor strain, MaterialStep timeStep, History history) =>
            1000 / (1 + 1e6 * timeStep.OldStrain.Norm) * strain;
    }
}
