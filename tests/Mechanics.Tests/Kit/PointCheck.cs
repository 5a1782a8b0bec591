namespace Hemivar.Mechanics.Tests;

/// <summary>
/// The part of <see cref="Inclusion"/> for laws with states, and for friction that is given by a potential. It takes from the
/// solution only the states and the tractions, and asks whether the laws agree with them.
/// </summary>
internal static class PointCheck
{
    private const int Directions = 24;

    /// <summary>The group's laws with the reported states, after checking that the step leads from the old ones to those.</summary>
    public static List<Law> LawsWithStates(ContactGroup group, ContactStep step, double[] old, double[] reported)
    {
        var (laws, offset) = (new List<Law>(), 0);
        foreach (var field in group.Laws)
        {
            var (own, fresh) = (offset..(offset += field.States.Count), field.At(step.Point.Position, step.Point.Time));
            var law = (ContactLaw)StateLayout.WithValues(fresh, reported[own]);
            var next = new double[field.States.Count];
            law.Advance(step, new(old?[own] ?? StateLayout.InitialValues(fresh), next));
            Assert.Equal(next, reported[own], (expected, actual) => Math.Abs(expected - actual) <= 1e-6 * Math.Abs(expected) + 1e-12);
            laws.Add(law);
        }

        return laws;
    }

    public static bool HasPotential(List<Law> laws) => laws.Exists(law => law is VectorFrictionLaw or CoupledLaw);

    /// <summary>
    /// Clarke's inequality -σ_τ · e ≤ j⁰(slip; e) in many directions. The slope is taken a little way along each, which is how far
    /// the slip is in doubt.
    /// </summary>
    public static void VerifyPotential(List<Law> laws, ContactStep step, bool isPlane, double length, double stress)
    {
        var normal = step.Point.Normal;
        var first = (isPlane ? Vector3D.Axis(2) : new Vector3D(0.3, 0.9, 0.1)).Cross(normal).Normalized();
        var state = new FrictionState { Point = step.Point, Penetration = step.Penetration, Pressure = step.Pressure };
        for (var turn = 0.0; turn < 2; turn += isPlane ? 1 : 2.0 / Directions)
        {
            var direction = double.CosPi(turn) * first + double.SinPi(turn) * normal.Cross(first);
            var slip = DualVector.Along((step.Slip.Length < length ? default : step.Slip) + length * direction, direction);
            var slope = laws.Sum(law => law switch
            {
                VectorFrictionLaw vector => vector.Potential(slip, state).Slope,
                CoupledLaw coupled => coupled.Potential(slip, state).Slope,
                FrictionLaw isotropic => isotropic.Traction(step.Point.EarlierSlip + slip.Length.Value, state).Value * slip.Length.Slope,
                _ => 0,
            });
            Assert.True(step.Shear.Dot(direction) <= slope + stress, $"The shear {step.Shear} exceeds {slope} along {direction}.");
        }
    }
}
