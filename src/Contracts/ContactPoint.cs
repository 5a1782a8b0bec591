using System.Globalization;
using System.Text;

namespace Hemivar.Contracts;

/// <summary>Where and when a contact law acts, and how the point stood at the start of the step.</summary>
public readonly record struct ContactPoint
{
    /// <summary>The position in the undeformed body.</summary>
    public Vector3D Position { get; init; }

    /// <summary>The unit normal ν, out of the body and into the obstacle.</summary>
    public Vector3D Normal { get; init; }

    /// <summary>The load parameter t. With steps, the time at the step's end.</summary>
    public double Time { get; init; }

    /// <summary>The length of the path slipped in those earlier steps at whose end the point carried a traction.</summary>
    public double EarlierSlip { get; init; }

    /// <summary>The tangential displacement u_τ against the other side at the start of the step, in global axes.</summary>
    public Vector3D EarlierSlipVector { get; init; }

    /// <summary>The penetration r at the start of the step.</summary>
    public double EarlierPenetration { get; init; }

    /// <summary>dt, the step's length in time.</summary>
    /// <exception cref="ParameterException">The case has no steps, and so no rates.</exception>
    public double StepLength
    {
        get => field > 0
            ? field
            : throw new ParameterException(
                "It reads the length of the step, but the case has no steps. Add them, as in 'steps: {count: 20, end: 5}'.");
        init;
    }

    /// <summary>The tangential displacement u_τ at the end of the step, given the slip within it.</summary>
    public DualVector TotalSlip(DualVector stepSlip) =>
        new(EarlierSlipVector.X + stepSlip.X, EarlierSlipVector.Y + stepSlip.Y, EarlierSlipVector.Z + stepSlip.Z);

    // The compiler's own version would read StepLength, which may throw.
    private bool PrintMembers(StringBuilder text)
    {
        text.Append(CultureInfo.InvariantCulture, $"Position = {Position}, Normal = {Normal}, ");
        text.Append(CultureInfo.InvariantCulture, $"Time = {Time}, EarlierSlip = {EarlierSlip}");
        return true;
    }
}
