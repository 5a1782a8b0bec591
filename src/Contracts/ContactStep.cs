namespace Hemivar.Contracts;

/// <summary>What has happened at a contact point in one step. All values are those at its end.</summary>
public readonly record struct ContactStep
{
    /// <summary>The point, with the step's length and the values at its start.</summary>
    public ContactPoint Point { get; init; }

    /// <summary>The penetration r.</summary>
    public double Penetration { get; init; }

    /// <summary>The total pressure p of the group's laws.</summary>
    public double Pressure { get; init; }

    /// <summary>The slip within this step, in global axes. Its length is ds.</summary>
    public Vector3D Slip { get; init; }

    /// <summary>The total tangential stress -σ_τ of the group's laws, in global axes. Friction's points along the slip.</summary>
    public Vector3D Shear { get; init; }

    /// <summary>The tangential displacement u_τ against the other side: the sum of all steps' slips.</summary>
    public Vector3D TotalSlip => Point.EarlierSlipVector + Slip;

    /// <summary>The slip length s. It includes this step's slip only if the point carries a traction.</summary>
    public double SlipLength => Point.EarlierSlip + (Pressure != 0 || Shear != default ? Slip.Length : 0);
}
