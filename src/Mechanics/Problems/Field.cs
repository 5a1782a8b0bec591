using Hemivar.Contracts;

namespace Hemivar.Mechanics.Problems;

/// <summary>
/// A number that may vary with position and time. Thread-safe; it throws rather than give a value that is not finite.
/// </summary>
public abstract class Field
{
    public abstract bool VariesInSpace { get; }

    public static implicit operator Field(double value) => new Constant(value);

    /// <summary>The field of a function of position and time.</summary>
    public static Field Of(Func<DualVector, double, Dual> function) => new Function(function);

    /// <summary>The value, with its derivatives along the direction that the position carries.</summary>
    public abstract Dual Along(DualVector position, double time);

    public virtual double At(Vector3D position, double time) => Along(DualVector.Along(position, default), time).Value;

    public Vector3D Gradient(Vector3D position, double time) => new(
        Along(DualVector.Along(position, new(1, 0, 0)), time).Slope,
        Along(DualVector.Along(position, new(0, 1, 0)), time).Slope,
        Along(DualVector.Along(position, new(0, 0, 1)), time).Slope);

    private sealed class Constant(double value) : Field
    {
        public override bool VariesInSpace => false;

        public override Dual Along(DualVector position, double time) => value;

        public override double At(Vector3D position, double time) => value;
    }

    private sealed class Function(Func<DualVector, double, Dual> function) : Field
    {
        public override bool VariesInSpace => true;

        public override Dual Along(DualVector position, double time) => function(position, time);
    }
}

/// <summary>A vector that may vary with position and time. In a plane model <paramref name="Z"/> is zero.</summary>
public sealed record VectorField(Field X, Field Y, Field Z)
{
    public bool VariesInSpace => X.VariesInSpace || Y.VariesInSpace || Z.VariesInSpace;

    public Vector3D At(Vector3D position, double time) => new(X.At(position, time), Y.At(position, time), Z.At(position, time));
}
