using Hemivar.Contracts;

namespace Hemivar.Meshes.Pairing;

/// <summary>Right-handed orthonormal axes on a plane, the third being its normal. In 2D the second is the z axis.</summary>
internal readonly record struct PlaneFrame(Vector3D Origin, Vector3D First, Vector3D Second, Vector3D Normal)
{
    public static PlaneFrame Through(Vector3D origin, Vector3D normal)
    {
        var helper = Vector3D.Axis(Math.Abs(normal.Z) < Math.Sqrt(0.5) ? 2 : 0);
        var first = helper.Cross(normal).Normalized();
        return new(origin, first, normal.Cross(first), normal);
    }

    public Vector3D ToLocal(Vector3D position)
    {
        var offset = position - Origin;
        return new(First.Dot(offset), Second.Dot(offset), Normal.Dot(offset));
    }

    /// <summary>The point of the plane with the first two of these coordinates.</summary>
    public Vector3D OnPlane(Vector3D local) => Origin + local.X * First + local.Y * Second;

    /// <summary>Whether a box along the global axes may meet a box along these.</summary>
    public bool MayMeet(in BoundingBox global, in BoundingBox local)
    {
        var (centre, half) = (ToLocal((global.Low + global.High) / 2), global.Extent / 2);
        var reach = new Vector3D(Reach(First, half), Reach(Second, half), Reach(Normal, half));
        var (low, high) = (centre - reach, centre + reach);
        return low.X <= local.High.X && local.Low.X <= high.X
            && low.Y <= local.High.Y && local.Low.Y <= high.Y
            && low.Z <= local.High.Z && local.Low.Z <= high.Z;
    }

    private static double Reach(Vector3D axis, Vector3D half) =>
        Math.Abs(axis.X) * half.X + Math.Abs(axis.Y) * half.Y + Math.Abs(axis.Z) * half.Z;
}
