namespace Hemivar.Mechanics.Laws;

/// <summary>A slip or a traction in the two tangents of a contact point. A plane model has only the first.</summary>
internal readonly record struct Tangential(double First, double Second)
{
    public double Length => Second == 0 ? Math.Abs(First) : double.Hypot(First, Second);

    /// <summary>The unit vector in the same direction; the first tangent for zero.</summary>
    public Tangential Direction => Length is > 0 and var length ? new(First / length, Second / length) : new(1, 0);

    public Tangential Perpendicular => new(-Second, First);

    public static Tangential operator +(Tangential a, Tangential b) => new(a.First + b.First, a.Second + b.Second);

    public static Tangential operator -(Tangential a, Tangential b) => new(a.First - b.First, a.Second - b.Second);

    public static Tangential operator *(double factor, Tangential a) => new(factor * a.First, factor * a.Second);

    public double Dot(Tangential other) => First * other.First + Second * other.Second;

    public override string ToString() => FormattableString.Invariant($"({First}, {Second})");
}
