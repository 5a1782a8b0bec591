using Hemivar.Contracts;

namespace Hemivar.Mechanics.Problems;

/// <summary>A vector of which only some components are given. The others are null, and count as zero.</summary>
public sealed record PartialVector(Field? X = null, Field? Y = null, Field? Z = null)
{
    public bool IsEmpty => X is null && Y is null && Z is null;

    public Field? this[int axis] => axis switch { 0 => X, 1 => Y, _ => Z };

    public Vector3D At(Vector3D position, double time) =>
        new(X?.At(position, time) ?? 0, Y?.At(position, time) ?? 0, Z?.At(position, time) ?? 0);
}
