namespace Hemivar.Plugins;

[Law("anisotropic-elastic", Role.Material, "σ = C ε in the material's axes 1, 2, 3",
    Description = "Linear elasticity that depends on direction. Give the orthotropic constants young, poisson and shear, "
        + "or the whole matrix C.")]
public sealed class AnisotropicElastic : Material
{
    private double[][] stiffness = [];
    private (Vector3D First, Vector3D Second, Vector3D Third) axes;

    [Parameter("Young's moduli [E1, E2, E3]", Unit = "pressure", Optional = true, Above = 0, Sample = "[3000, 1000, 800]")]
    public double[]? Young { get; init; }

    [Parameter(
        "Poisson's ratios [ν12, ν23, ν13]; ν12 is the contraction along 2 under a pull along 1",
        Optional = true,
        Sample = "[0.3, 0.35, 0.25]")]
    public double[]? Poisson { get; init; }

    [Parameter("The shear moduli [G12, G23, G13]", Unit = "pressure", Optional = true, Above = 0, Sample = "[500, 350, 450]")]
    public double[]? Shear { get; init; }

    [Parameter(
        "C as 6 rows of 6, in the order 11, 22, 33, 12, 23, 13, for engineering shear strains; it need not be symmetric",
        Unit = "pressure",
        Optional = true)]
    public double[][]? Matrix { get; init; }

    [Parameter("The material's axis 1", Default = "[1, 0, 0]")]
    public Vector3D FirstAxis { get; init; } = new(1, 0, 0);

    [Parameter("A second vector in the plane of axes 1 and 2; without it, axis 2 is z × axis 1", Optional = true)]
    public Vector3D? SecondAxis { get; init; }

    public override bool IsLinear => true;

    public override void Prepare()
    {
        stiffness = (Young, Poisson, Shear, Matrix) switch
        {
            ({ Length: 3 }, { Length: 3 }, { Length: 3 }, null) => VoigtMatrix.Orthotropic(Young, Poisson, Shear),
            (null, null, null, { Length: 6 }) when Array.TrueForAll(Matrix, row => row.Length == 6) => Matrix,
            _ => throw new ParameterException(
                "Give either 'young', 'poisson' and 'shear' with 3 numbers each, or 'matrix' with 6 rows of 6."),
        };
        if (!VoigtMatrix.IsPositiveDefinite(stiffness))
        {
            throw new ParameterException("The stiffness is not positive definite, so some strain would cost no energy. "
                + (Matrix is null ? "Check the size and the order of Poisson's ratios." : "Check the entries of 'matrix'."));
        }

        var first = FirstAxis.Normalized();
        var third = first.Cross((SecondAxis ?? Vector3D.Axis(2).Cross(first)).Normalized());
        if (!(third.Length > 1e-8))
        {
            throw new ParameterException(
                "The material's axes span no plane. Give a 'first-axis' and a 'second-axis' that are neither zero nor parallel.");
        }

        axes = (first, third.Normalized().Cross(first), third.Normalized());
    }

    public override SymmetricTensor Stress(SymmetricTensor strain)
    {
        var (a, b, c) = axes;
        var local = VoigtMatrix.Apply(stiffness, InAxes(strain, a, b, c));
        return InAxes(local, new(a.X, b.X, c.X), new(a.Y, b.Y, c.Y), new(a.Z, b.Z, c.Z));
    }

    private static SymmetricTensor InAxes(SymmetricTensor t, Vector3D a, Vector3D b, Vector3D c) =>
        new(t.Between(a, a), t.Between(b, b), t.Between(c, c), t.Between(a, b), t.Between(b, c), t.Between(a, c));
}
