namespace Hemivar.Mechanics.Laws;

/// <summary>
/// A symmetric map from slips to tractions, kept by its eigenvalues, either of which may be infinite:
/// D = Along e ⊗ e + Across e⊥ ⊗ e⊥, where e is the unit vector <paramref name="Axis"/>.
/// </summary>
internal readonly record struct TangentialSlope(Tangential Axis, double Along, double Across)
{
    public static TangentialSlope Isotropic(double slope) => new(new(1, 0), slope, slope);

    /// <summary>The map with the matrix [[a, b], [b, c]] in the basis (e, e⊥).</summary>
    public static TangentialSlope FromMatrix(Tangential e, double a, double b, double c)
    {
        // One Jacobi rotation, which keeps the digits of a small eigenvalue beside a large one.
        var ratio = (c - a) / (2 * b);
        var tangent = b == 0 ? 0 : Math.CopySign(1, ratio) / (Math.Abs(ratio) + double.Hypot(1, ratio));
        return new((e - tangent * e.Perpendicular).Direction, a - tangent * b, c + tangent * b);
    }

    /// <summary>The map with its falling slopes set to zero.</summary>
    public TangentialSlope Rising() => new(Axis, Math.Max(Along, 0), Math.Max(Across, 0));

    /// <summary>The sum with the symmetric part of a bᵀ.</summary>
    public TangentialSlope Plus(Tangential a, Tangential b)
    {
        var (e, f) = (Axis, Axis.Perpendicular);
        var mixed = (a.Dot(e) * b.Dot(f) + a.Dot(f) * b.Dot(e)) / 2;
        return FromMatrix(e, Along + a.Dot(e) * b.Dot(e), mixed, Across + a.Dot(f) * b.Dot(f));
    }

    public Tangential Apply(Tangential slip) =>
        Along * Axis.Dot(slip) * Axis + Across * Axis.Perpendicular.Dot(slip) * Axis.Perpendicular;
}
