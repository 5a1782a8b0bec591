using Hemivar.Contracts;
using Hemivar.Mechanics.Elements;
using Hemivar.Mechanics.Problems;

namespace Hemivar.Mechanics.Assembly;

/// <summary>A material law at one point, reduced to the model. Its faults are reported with the point and the strain.</summary>
internal readonly struct PointMaterial(LawField field, Material law, Vector3D position, bool planeStress)
{
    private const int MostIterations = 60;

    /// <summary>σ = F(ε). In plane stress it first fills in the strain's out-of-plane components.</summary>
    public Tensor Stress(ref Tensor strain) => planeStress ? Relax(ref strain) : Evaluate(strain, default).Value;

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
            tangent[component] = Evaluate(strain, Tensor.Unit(component)).Slope;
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
                var slope = Evaluate(strain, Tensor.Unit(component)).Slope;
                tangent[component] = new(slope.XX, slope.YY, withHoop ? slope.ZZ : 0, slope.XY, 0, 0);
            }
        }
    }

    private static Vector3D OutOfPlane(in Tensor stress) => new(stress.ZZ, stress.YZ, stress.XZ);

    // The out-of-plane strain that cancels the out-of-plane stress, given the stress of each of its components; by Cramer's rule.
    private static Tensor Cancel(in Tensor stress, in Tensor zz, in Tensor yz, in Tensor xz)
    {
        var (a, b, c, right) = (OutOfPlane(zz), OutOfPlane(yz), OutOfPlane(xz), -OutOfPlane(stress));
        var determinant = a.Dot(b.Cross(c));
        return new(
            0,
            0,
            right.Dot(b.Cross(c)) / determinant,
            0,
            right.Dot(c.Cross(a)) / determinant,
            right.Dot(a.Cross(b)) / determinant);
    }

    // Newton's method for σ_zz = σ_yz = σ_xz = 0, halving a step that does not reduce them.
    private Tensor Relax(ref Tensor strain)
    {
        var stress = Evaluate(strain, default).Value;
        for (var iteration = 0;
            iteration < MostIterations && OutOfPlane(stress).Length > 1e-15 * Math.Sqrt(stress.Dot(stress));
            iteration++)
        {
            var step = Cancel(
                stress, Evaluate(strain, Tensor.Unit(2)).Slope, Evaluate(strain, Tensor.Unit(4)).Slope,
                Evaluate(strain, Tensor.Unit(5)).Slope);
            if (!double.IsFinite(step.Dot(step)))
            {
                throw NotMonotone(strain);
            }

            var isRounding = step.Dot(step) <= 1e-28 * strain.Dot(strain);
            var next = Evaluate(strain + step, default).Value;
            for (var halving = 0; !isRounding && halving < 30 && OutOfPlane(next).Length >= OutOfPlane(stress).Length; halving++)
            {
                step = 0.5 * step;
                next = Evaluate(strain + step, default).Value;
            }

            (strain, stress) = (strain + step, next);
            if (isRounding)
            {
                break;
            }
        }

        return OutOfPlane(stress).Length <= 1e-8 * Math.Sqrt(stress.Dot(stress))
            ? stress with { ZZ = 0, YZ = 0, XZ = 0 }
            : throw NotMonotone(strain);
    }

    private LawFaultException NotMonotone(in Tensor strain) => new(
        field,
        $"The law '{field.Name}' has no state of plane stress at the point {position} near the strain {strain}: "
        + "it is not strongly monotone there.");

    private (Tensor Value, Tensor Slope) Evaluate(in Tensor strain, in Tensor direction)
    {
        SymmetricTensor stress;
        try
        {
            stress = law.Stress(strain.Along(direction));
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
