using Hemivar.Contracts;

namespace Hemivar.Mechanics.Problems;

/// <summary>A rigid obstacle.</summary>
public abstract record Obstacle
{
    /// <summary>The prescribed components of its displacement u'. They may vary in space, as a wheel's do.</summary>
    public PartialVector Displacement { get; init; } = new();

    /// <summary>The components of the outer force on it. Along each of them its translation is unknown.</summary>
    public PartialVector Force { get; init; } = new();

    public bool IsDriven => !Force.IsEmpty;

    public bool Moves => IsDriven || !Displacement.IsEmpty;

    /// <summary>The prescribed u' at a point. Before the first step it is zero, whatever its formulas say.</summary>
    public Vector3D DisplacementAt(Vector3D position, double time) => time > 0 ? Displacement.At(position, time) : default;

    /// <summary>
    /// The part of the prescribed u' that moves the shape as a whole: the components that are the same everywhere. The rest is
    /// the motion of its surface.
    /// </summary>
    public virtual Vector3D Translation(double time)
    {
        return new(Uniform(0), Uniform(1), Uniform(2));

        double Uniform(int axis) =>
            time > 0 && Displacement[axis] is { VariesInSpace: false } field ? field.At(default, time) : 0;
    }

    /// <summary>
    /// The distance from a point to the obstacle, negative inside it, and the unit normal that points into the obstacle.
    /// The normal is NaN where it has no direction, as at the centre of a sphere.
    /// </summary>
    public abstract (double Distance, Vector3D Normal) Locate(Vector3D position, double time);

    /// <summary>
    /// The translation of a round shape, which may turn or swell as well: the mean of u' at two opposite points of its surface.
    /// The formula of a swelling has no value at the centre itself.
    /// </summary>
    private protected Vector3D MeanAcross(Vector3D center, Vector3D radius, double time) =>
        (DisplacementAt(center + radius, time) + DisplacementAt(center - radius, time)) / 2;
}

/// <summary>A half-space whose <paramref name="Normal"/> points at the body.</summary>
public sealed record PlaneObstacle(VectorField Point, VectorField Normal) : Obstacle
{
    public override (double Distance, Vector3D Normal) Locate(Vector3D position, double time)
    {
        var outward = Normal.At(position, time).Normalized();
        return ((position - Point.At(position, time)).Dot(outward), -outward);
    }
}

/// <summary>A ball, or a disc in a plane model.</summary>
public sealed record SphereObstacle(VectorField Center, Field Radius) : Obstacle
{
    public override (double Distance, Vector3D Normal) Locate(Vector3D position, double time)
    {
        var inward = Center.At(position, time) - position;
        return (inward.Length - Radius.At(position, time), inward.Normalized());
    }

    public override Vector3D Translation(double time) =>
        MeanAcross(Center.At(default, time), Radius.At(default, time) * new Vector3D(0.6, 0.8, 0), time);
}

/// <summary>An endless cylinder about the line through <paramref name="Center"/> along <paramref name="Axis"/>.</summary>
public sealed record CylinderObstacle(VectorField Center, VectorField Axis, Field Radius) : Obstacle
{
    /// <summary>An axis with this x component is crossed with y instead of x, so that the product is never small.</summary>
    private const double NearlyAlongX = 0.8;

    public override (double Distance, Vector3D Normal) Locate(Vector3D position, double time)
    {
        var axis = Axis.At(position, time).Normalized();
        var inward = Center.At(position, time) - position;
        inward -= inward.Dot(axis) * axis;
        return (inward.Length - Radius.At(position, time), inward.Normalized());
    }

    public override Vector3D Translation(double time)
    {
        var axis = Axis.At(default, time).Normalized();
        var across = axis.Cross(Vector3D.Axis(Math.Abs(axis.X) < NearlyAlongX ? 0 : 1)).Normalized();
        return MeanAcross(Center.At(default, time), Radius.At(default, time) * across, time);
    }
}
