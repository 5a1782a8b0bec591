namespace Hemivar.Contracts;

/// <summary>Where and when a contact law acts.</summary>
public readonly record struct ContactPoint
{
    /// <summary>The position in the undeformed body.</summary>
    public Vector3D Position { get; init; }

    /// <summary>The unit normal ν, out of the body and into the obstacle.</summary>
    public Vector3D Normal { get; init; }

    /// <summary>The load parameter t.</summary>
    public double Time { get; init; }

    /// <summary>The length of the slip in all earlier steps.</summary>
    public double EarlierSlip { get; init; }
}
