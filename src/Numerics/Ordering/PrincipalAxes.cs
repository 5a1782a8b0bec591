using System.Numerics;

namespace Hemivar.Numerics.Ordering;

/// <summary>
/// The two directions in which a sample of nodes spreads most, roughly. They make the cuts follow a body that lies askew.
/// </summary>
internal readonly struct PrincipalAxes
{
    private const int PowerSteps = 8;

    public PrincipalAxes(ReadOnlySpan<Vertex> vertices, int stride)
    {
        double x = 0, y = 0, z = 0, xx = 0, yy = 0, zz = 0, xy = 0, xz = 0, yz = 0, count = 0;
        Vertex origin = vertices[0];
        for (int i = 0; i < vertices.Length; i += stride, count++)
        {
            double dx = vertices[i].X - origin.X, dy = vertices[i].Y - origin.Y, dz = vertices[i].Z - origin.Z;
            (x, y, z) = (x + dx, y + dy, z + dz);
            (xx, yy, zz) = (xx + dx * dx, yy + dy * dy, zz + dz * dz);
            (xy, xz, yz) = (xy + dx * dy, xz + dx * dz, yz + dy * dz);
        }

        IsPlanar = zz == 0;
        double scale = 1 / (xx + yy + zz);
        var rowX = new Vector3(Covariance(xx, x, x), Covariance(xy, x, y), Covariance(xz, x, z));
        var rowY = new Vector3(rowX.Y, Covariance(yy, y, y), Covariance(yz, y, z));
        var rowZ = new Vector3(rowX.Z, rowY.Z, Covariance(zz, z, z));
        Vector3 longest = new(0.8f, 0.5f, 0.3f), second = new(-0.4f, 0.7f, -0.6f);
        for (int step = 0; step < PowerSteps; step++)
        {
            longest = Vector3.Normalize(rowX * longest.X + rowY * longest.Y + rowZ * longest.Z);
            second = rowX * second.X + rowY * second.Y + rowZ * second.Z;
            second = Vector3.Normalize(second - Vector3.Dot(second, longest) * longest);
        }

        (Longest, Second) = (longest, second);

        float Covariance(double products, double first, double other) => (float)((products - first * other / count) * scale);
    }

    /// <summary>Whether all nodes have one z.</summary>
    public bool IsPlanar { get; }

    /// <summary>Not a number if the nodes coincide. No node then passes any level, and the cut is dropped.</summary>
    public Vector3 Longest { get; }

    public Vector3 Second { get; }
}
