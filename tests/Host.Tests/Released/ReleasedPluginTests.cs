using System.Security.Cryptography;

namespace Hemivar.Host.Tests.Released;

/// <summary>
/// A plugin that was compiled against Contracts 1.0.0. Every number here is exact: the block has no lateral contraction and is under
/// a uniform stress, so it is a spring of stiffness 1000 in compression and 500 in shear.
/// </summary>
public sealed class ReleasedPluginTests : IDisposable
{
    private const double Sinking = 0.01;
    private const double Sliding = 0.02;
    private const double Gap = 0.002;

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void The_library_is_still_the_one_that_was_built_against_the_first_Contracts()
    {
        var content = File.ReadAllBytes(Recording.PathOf("plugin", "ReleasedLaws.dll"));

        Assert.Equal("def27493725f4892d8e8aafdc79b6d4fc74b22dff7100097753b53b88ea32b81", Convert.ToHexStringLower(SHA256.HashData(content)));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1e-3)]
    public void Its_laws_of_every_base_class_give_the_exact_answer_together(double epsilon)
    {
        // 1000 (sinking - r) = p = 100 r + 1 + 2 (r - gap) / ε, and at ε = 0 the base holds r at the gap.
        var r = epsilon == 0 ? Gap : (1000 * Sinking - 1 + 2 * Gap / epsilon) / (1100 + 2 / epsilon);
        var pressure = 1000 * (Sinking - r);

        // 500 (sliding - s) = τ = 0.1 p + 10 r + 20 s + 0.5 √2.
        var atRest = 0.1 * pressure + 10 * r + 0.5 * Math.Sqrt(2);
        var slip = (500 * Sliding - atRest) / 520;
        var friction = atRest + 20 * slip;

        var summary = Solve("[[0.001, 1]]", friction, epsilon).Succeeds().Json;

        JsonAssert.Vector([-friction, pressure], summary["contact"][0]["force"], 1e-7);
        JsonAssert.Vector([slip, -r], summary["probes"]["foot"]["displacement"], 1e-10);
    }

    [Fact]
    public void Its_refusal_of_a_parameter_is_still_a_mistake_in_the_case() => Solve("[[1, 2, 3]]", 0, 0).Exits(2, "Each stair is a pair.");

    private CommandResult Solve(string stairs, double shear, double epsilon)
    {
        var path = folder.Write("case.yaml", $$"""
            mesh: '{{Recording.PathOf("meshes", "square-2d.msh")}}'
            model: plane-strain
            materials: [{law: released-solid, young: 1000}]
            supports: [{group: Gamma1, ux: {{Sliding}}, uy: {{-Sinking}}}]
            loads: [{group: Gamma2, traction: [0, "{{shear}} * sign(x - 0.5)"]}]
            contact:
              - group: Gamma3
                laws:
                  - {law: released-base, gap: {{Gap}}}
                  - {law: released-layer, spring: "100 * max(r, 0)", stairs: {{stairs}}}
                  - {law: released-rub, factors: [0.1, 10, 20]}
                  - {law: released-grooves, bound: 0.5}
            epsilon: {{epsilon}}
            probes: {foot: [0.4, 0]}
            """);
        return InProcess.Run("solve", path, "--plugins", Recording.PathOf("plugin"), "--out", folder.PathOf("out"), "--json");
    }
}
