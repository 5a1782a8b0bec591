namespace Hemivar.Mechanics.Tests.BundledLaws;

/// <summary>The bundled laws against values worked out by hand.</summary>
public class BundledLawTests
{
    private static readonly SymmetricTensor Strain = new(0.003, -0.001, 0.002, 0.004, -0.002, 0.001);

    [Fact]
    public void Orthotropic_constants_have_their_engineering_meaning_in_the_materials_axes()
    {
        var (a, b) = (new Vector3D(1, 2, 2) / 3, new Vector3D(2, 1, -2) / 3);
        var c = a.Cross(b);
        var law = Prepared(new AnisotropicElastic
        {
            Young = [3000, 1000, 800],
            Poisson = [0.3, 0.35, 0.25],
            Shear = [500, 350, 450],
            FirstAxis = 5 * a,
            SecondAxis = b + 2 * a,
        });

        AssertClose(3000 * Outer(a, a), law.Stress(Outer(a, a) - 0.3 * Outer(b, b) - 0.25 * Outer(c, c)));
        AssertClose(1000 * Outer(b, b), law.Stress(Outer(b, b) - 0.1 * Outer(a, a) - 0.35 * Outer(c, c)));
        AssertClose(2 * (500 * Outer(a, b) + 700 * Outer(b, c) + 1350 * Outer(a, c)), law.Stress(Outer(a, b) + 2 * Outer(b, c) + 3 * Outer(a, c)));
    }

    [Fact]
    public void A_full_matrix_takes_engineering_shear_and_may_be_unsymmetric()
    {
        var matrix = Enumerable.Range(0, 6).Select(row => Enumerable.Range(0, 6).Select(column => row == column ? 10.0 : 0).ToArray()).ToArray();
        matrix[0][3] = 1;

        AssertClose(new(2, 0, 0, 20, 0, 0), Prepared(new AnisotropicElastic { Matrix = matrix }).Stress(new(0, 0, 0, 1, 0, 0)));
    }

    [Fact]
    public void Three_ways_to_give_an_isotropic_material_agree()
    {
        var expected = 800 * Strain + 400 * Strain.Trace * SymmetricTensor.Identity;

        AssertClose(expected, Prepared(new LinearElastic { Young = 1000, Poisson = 0.25 }).Stress(Strain));
        AssertClose(expected, Prepared(new LinearElastic { Lambda = 400, Mu = 400 }).Stress(Strain));
        AssertClose(expected, Prepared(new AnisotropicElastic { Young = [1000, 1000, 1000], Poisson = [0.25, 0.25, 0.25], Shear = [400, 400, 400], FirstAxis = new(1, 1, 1) }).Stress(Strain));
    }

    [Fact]
    public void An_auxetic_material_is_softest_in_volume() => Assert.Equal(500, Prepared(new LinearElastic { Young = 1000, Poisson = -0.5 }).Monotonicity.Value, 1e-10);

    [Fact]
    public void Hencky_is_linear_from_zero_strain_up_to_yield_and_then_hardens()
    {
        var law = new Hencky { Young = 1000, Poisson = 0.25, Yield = 4, Hardening = 0.2 };
        var atYield = 4 / (800 * Math.Sqrt(3));

        Assert.Equal(800, law.Stress(new(0, 0, 0, Dual.Variable(0), 0, 0)).XY.Slope, 1e-10);
        Assert.Equal(4 + 0.2 * 8, Math.Sqrt(3) * law.Stress(new(0, 0, 0, 3 * atYield, 0, 0)).XY.Value, 1e-12);
        Assert.Equal(2000 * Strain.Trace.Value, law.Stress(Strain).Trace.Value, 1e-12);
    }

    [Fact]
    public void A_table_is_constant_beyond_its_points_and_jumps_at_a_repeated_one()
    {
        var law = Prepared(new NormalTable { Points = [[-1, 2], [0, 0], [0, 3], [2, 4], [2, 4]] });

        Assert.Equal([2, 1, 3.5, 4], new[] { -5, -0.5, 1, 9 }.Select(r => law.Pressure(r, default).Value));
        Assert.Equal([0.0], law.Jumps);
        Assert.Equal(2, law.FallingSlope);
        Assert.Equal(double.PositiveInfinity, Prepared(new NormalTable { Points = [[0, 1], [0, 0]] }).FallingSlope);
    }

    [Fact]
    public void Orthotropic_friction_projects_its_direction_onto_the_surface()
    {
        var law = new OrthotropicFriction { Along = new Fixed(2), Across = new Fixed(5), Direction = new(0, 3, 4) };
        var state = new FrictionState { Point = new() { Normal = new(0, 0, -1) } };

        Assert.Equal(Math.Sqrt(25 * 9 + 4 * 49), law.Potential(new(3, 7, 0), state).Value, 1e-12);
    }

    private static SymmetricTensor Outer(Vector3D u, Vector3D v) => SymmetricTensor.Outer(u, v);

    private static T Prepared<T>(T law)
        where T : Law
    {
        law.Prepare();
        return law;
    }

    private static void AssertClose(SymmetricTensor expected, SymmetricTensor actual) => Assert.InRange((actual - expected).Norm.Value, 0, 1e-13 * expected.Norm.Value);

    private sealed class Fixed(double value) : Formula
    {
        public override Dual Evaluate(params ReadOnlySpan<Dual> variables) => value;
    }
}
