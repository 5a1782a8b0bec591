using Hemivar.Contracts;

namespace Hemivar.Meshes;

/// <summary>A box along the axes.</summary>
public readonly record struct BoundingBox(Vector3D Low, Vector3D High)
{
    public Vector3D Extent => High - Low;

    /// <summary>The smallest box around some points, of which there must be at least one.</summary>
    public static BoundingBox Around(ReadOnlySpan<Vector3D> points)
    {
        var box = new BoundingBox(points[0], points[0]);
        foreach (var point in points)
        {
            box = box.Including(point);
        }

        return box;
    }

    /// <summary>The smallest box around the points with the given indices.</summary>
    public static BoundingBox Around(ReadOnlySpan<Vector3D> points, ReadOnlySpan<int> indices)
    {
        var box = new BoundingBox(points[indices[0]], points[indices[0]]);
        foreach (var index in indices)
        {
            box = box.Including(points[index]);
        }

        return box;
    }

    public BoundingBox Including(Vector3D point) => new(
        new(double.MinNative(Low.X, point.X), double.MinNative(Low.Y, point.Y), double.MinNative(Low.Z, point.Z)),
        new(double.MaxNative(High.X, point.X), double.MaxNative(High.Y, point.Y), double.MaxNative(High.Z, point.Z)));

    public bool Contains(Vector3D point) =>
        Low.X <= point.X && point.X <= High.X && Low.Y <= point.Y && point.Y <= High.Y && Low.Z <= point.Z && point.Z <= High.Z;
}
