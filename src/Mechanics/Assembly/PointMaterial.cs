using Hemivar.Contracts;
using Hemivar.Mechanics.Elements;
using Hemivar.Mechanics.Problems;

namespace Hemivar.Mechanics.Assembly;

/// <summary>
/// A material law at one point during one step, σ = F(ε - θ I), reduced to the model. Its faults are reported with the point and
/// the strain.
/// </summary>
internal readonly struct PointMaterial(LawField field, Material law, Vector3D position, bool planeStress)
{
    private const int MostIterations = 60;
    private const int MostHalvings = 30;

    /// <summary>Plane stress is reached when the other stresses are this share of the whole, which is their rounding.</summary>
    private const double StressRounding = 1e-15;

    /// <summary>
    /// It is also reached when the strain changes by this share, as it must be where the whole stress is rounding.
    /// </summary>
    private const double StrainRounding = 1e-14;

    /// <summary>An iteration that reaches neither may leave this share of the stress out of the plane.</summary>
    private const double Leftover = 1e-8;

    public MaterialPast Past { get; init; }

    /// <summary>The thermal strain θ.</summary>
    public double Thermal { get; init; }

    /// <summary>
    /// κ in F₀ + κ (F - F₀), where F₀ is the law's tangent at the strain of <see cref="Past"/>. At one it is the law itself.
    /// </summary>
    public double Nonlinearity { get; init; } = 1;

    /// <summary>The stress. In plane stress it first fills in the strain's out-of-plane components.</summary>
    public Tensor Stress(ref Tensor strain) => planeStress ? Relax(ref strain) : Value(strain);

    /// <summary>
    /// Ends the step at a whole strain: writes the numbers of the next step's <see cref="Past"/>, and gives the stress.
    /// </summary>
    public Tensor Commit(in Tensor strain, Span<double> next)
    {
        var seen = Mechanical(strain);
        seen.CopyTo(next);
        return Evaluate(seen, default, next[Tensor.Components..]).Value;
    }

    /// <summary>∂σ/∂ε at a strain. In plane stress the out-of-plane strain follows, so that its stress stays zero.</summary>
    public void Tangent(Tensor strain, out TensorMap tangent)
    {
        if (planeStress)
        {
            Relax(ref strain);
        }

        tangent = default;
        for (var component = 0; component < Tensor.Components; component++)
        {
            tangent[component] = Slope(strain, component);
        }

        if (planeStress)
        {
            var (zz, yz, xz) = (tangent[2], tangent[4], tangent[5]);
            foreach (ref var column in (Span<Tensor>)tangent)
            {
                var change = Cancel(column, zz, yz, xz);
                column = (column + change.ZZ * zz + change.YZ * yz + change.XZ * xz) with { ZZ = 0, YZ = 0, XZ = 0 };
            }
        }
    }

    /// <summary>The part of ∂σ/∂ε that the stiffness reads in plane strain or, with the hoop component, in axisymmetry.</summary>
    public void PlaneTangent(in Tensor strain, bool withHoop, out TensorMap tangent)
    {
        tangent = default;
        for (var component = 0; component < 4; component++)
        {
            if (component != 2 || withHoop)
            {
                var slope = Slope(strain, component);
                tangent[component] = new(slope.XX, slope.YY, withHoop ? slope.ZZ : 0, slope.XY, 0, 0);
            }
        }
    }

    private static Vector3D OutOfPlane(in Tensor stress) => new(stress.ZZ, stress.YZ, stress.XZ);

    private static bool IsPlane(in Tensor stress, double share) =>
        OutOfPlane(stress).Length <= share * Math.Sqrt(stress.Dot(stress));

    // The out-of-plane strain that cancels the out-of-plane stress, given the stress of each of its components; by Cramer's rule.
    private static Tensor Cancel(in Tensor stress, in Tensor zz, in Tensor yz, in Tensor xz)
    {
        var (a, b, c, right) = (OutOfPlane(zz), OutOfPlane(yz), OutOfPlane(xz), -OutOfPlane(stress));
        return 1 / a.Dot(b.Cross(c)) * new Tensor(0, 0, right.Dot(b.Cross(c)), 0, right.Dot(c.Cross(a)), right.Dot(a.Cross(b)));
    }

    // Newton's method for σ_zz = σ_yz = σ_xz = 0, from the last step's out-of-plane strain, halving a step that does not reduce
    // them.
    private Tensor Relax(ref Tensor strain)
    {
        var old = Past.Strain;
        strain = strain with { ZZ = old.ZZ + Thermal, YZ = old.YZ, XZ = old.XZ };
        var stress = Value(strain);
        var isSettled = false;
        for (var iteration = 0; iteration < MostIterations && !isSettled && !IsPlane(stress, StressRounding); iteration++)
        {
            var step = Cancel(stress, Slope(strain, 2), Slope(strain, 4), Slope(strain, 5));
            if (!double.IsFinite(step.Dot(step)))
            {
                throw NotMonotone(strain);
            }

            isSettled = step.Dot(step) <= StrainRounding * StrainRounding *
                (strain.Dot(strain) + old.Dot(old) + Thermal * Thermal);
            var next = Value(strain + step);
            for (var halving = 0;
                !isSettled && halving < MostHalvings && OutOfPlane(next).Length >= OutOfPlane(stress).Length;
                halving++)
            {
                step = 0.5 * step;
                next = Value(strain + step);
            }

            (strain, stress) = (strain + step, next);
        }

        return isSettled || IsPlane(stress, Leftover) ? stress with { ZZ = 0, YZ = 0, XZ = 0 } : throw NotMonotone(strain);
    }

    private LawFaultException NotMonotone(in Tensor strain) => new(
        field,
        $"The law '{field.Name}' has no state of plane stress at the point {position} near the strain {strain}: "
            + "it is not strongly monotone there.");

    private Tensor Mechanical(in Tensor strain) =>
        strain with { XX = strain.XX - Thermal, YY = strain.YY - Thermal, ZZ = strain.ZZ - Thermal };

    private Tensor Value(in Tensor strain)
    {
        if (Nonlinearity == 1)
        {
            return Evaluate(Mechanical(strain), default).Value;
        }

        var (atStart, change) = Evaluate(Past.Strain, Mechanical(strain) - Past.Strain);
        return Nonlinearity == 0 ? atStart + change : Blend(atStart + change, Evaluate(Mechanical(strain), default).Value);
    }

    private Tensor Slope(in Tensor strain, int component)
    {
        var unit = Tensor.Unit(component);
        var slope = Evaluate(Nonlinearity == 0 ? Past.Strain : Mechanical(strain), unit).Slope;
        return Nonlinearity is 0 or 1 ? slope : Blend(Evaluate(Past.Strain, unit).Slope, slope);
    }

    private Tensor Blend(in Tensor linear, in Tensor full) => linear + Nonlinearity * (full - linear);

    private (Tensor Value, Tensor Slope) Evaluate(in Tensor strain, in Tensor direction, Span<double> nextStates = default)
    {
        SymmetricTensor stress;
        try
        {
            stress = Past.Stress(law, strain.Along(direction), nextStates);
        }
        catch (Exception thrown) when (LawFaultException.IsFromLaw(thrown))
        {
            throw LawFaultException.For(field, position, $"the strain {strain}", thrown);
        }

        Tensor value = new(stress.XX.Value, stress.YY.Value, stress.ZZ.Value, stress.XY.Value, stress.YZ.Value, stress.XZ.Value);
        Tensor slope = new(stress.XX.Slope, stress.YY.Slope, stress.ZZ.Slope, stress.XY.Slope, stress.YZ.Slope, stress.XZ.Slope);
        return double.IsNaN(value.Dot(value) + slope.Dot(slope))
            ? throw LawFaultException.For(field, position, $"the strain {strain}", null)
            : (value, slope);
    }
}
