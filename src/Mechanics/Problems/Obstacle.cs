using Hemivar.Contracts;

namespace Hemivar.Mechanics.Problems;

/// <summary>A rigid obstacle.</summary>
public abstract record Obstacle
{
    /// <summary>
    /// The distance from a point to the obstacle, negative inside it, and the unit normal that points into the obstacle.
    /// The normal is NaN where it has no direction, as at the centre of a sphere.
    /// </summary>
    public abstract (double Distance, Vector3D Normal) Locate(Vector3D position, double time);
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
}

/// <summary>An endless cylinder about the line through <paramref name="Center"/> along <paramref name="Axis"/>.</summary>
public sealed record CylinderObstacle(VectorField Center, VectorField Axis, Field Radius) : Obstacle
{
    public override (double Distance, Vector3D Normal) Locate(Vector3D position, double time)
    {
        var axis = Axis.At(position, time).Normalized();
        var inward = Center.At(position, time) - position;
        inward -= inward.Dot(axis) * axis;
        return (inward.Length - Radius.At(position, time), inward.Normalized());
    }
}
