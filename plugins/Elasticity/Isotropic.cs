namespace Hemivar.Plugins;

/// <summary>The isotropic linear map a ↦ λ tr a I + 2μ a.</summary>
internal readonly record struct Isotropic(double Lambda, double Mu)
{
    /// <summary>Its least eigenvalue. They are 2μ on deviators, and 3λ + 2μ on multiples of I.</summary>
    public double Least => Math.Min(2 * Mu, 3 * Lambda + 2 * Mu);

    public static Isotropic Of(double young, double poisson) =>
        new(young * poisson / ((1 + poisson) * (1 - 2 * poisson)), young / (2 * (1 + poisson)));

    public Isotropic Times(double factor) => new(factor * Lambda, factor * Mu);

    public SymmetricTensor Apply(in SymmetricTensor a)
    {
        var (volumetric, shear) = (Lambda * a.Trace, 2 * Mu);
        return new(
            volumetric + shear * a.XX, volumetric + shear * a.YY, volumetric + shear * a.ZZ, shear * a.XY, shear * a.YZ,
            shear * a.XZ);
    }
}
