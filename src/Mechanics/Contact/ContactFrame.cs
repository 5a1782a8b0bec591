using Hemivar.Contracts;
using Hemivar.Mechanics.Problems;

namespace Hemivar.Mechanics.Contact;

/// <summary>
/// The normal ν and the tangents at a contact point, with the motion along ν that closes its gap. A plane model has no second
/// tangent.
/// </summary>
internal readonly record struct ContactFrame(Vector3D Normal, Vector3D First, Vector3D Second, double Distance)
{
    /// <summary>For a normal with this x component the first tangent is made from y, as too little of x would be left.</summary>
    private const double NearlyAlongX = 0.8;

    /// <summary>The prescribed displacement of the obstacle's surface under the point.</summary>
    public Vector3D Carried { get; init; }

    /// <summary>With large sliding, how far from the point's own position the frame was taken.</summary>
    public Vector3D Shift { get; init; }

    /// <summary>The frame of a normal.</summary>
    public static ContactFrame At(ContactGroup group, Vector3D position, Vector3D normal, int dimension, double distance)
    {
        if (!double.IsFinite(distance + normal.Length))
        {
            throw new ProblemException(
                group, $"The contact group '{group.Name}' has no normal at the point {position}.",
                group.Obstacle is null
                    ? "Its facets there face opposite ways: split the group."
                    : "Check the obstacle: its normal or axis must not be zero, "
                        + "and its centre must not lie on the contact boundary.");
        }

        if (dimension == 2)
        {
            return new(normal, new(-normal.Y, normal.X, 0), default, distance);
        }

        var axis = Vector3D.Axis(Math.Abs(normal.X) < NearlyAlongX ? 0 : 1);
        var first = (axis - axis.Dot(normal) * normal).Normalized();
        return new(normal, first, normal.Cross(first), distance);
    }

    public Local ToLocal(Vector3D vector) => new(Normal.Dot(vector), new(First.Dot(vector), Second.Dot(vector)));

    public Vector3D ToGlobal(Local vector) =>
        vector.Normal * Normal + vector.Tangential.First * First + vector.Tangential.Second * Second;

    public Vector3D TangentialPart(Vector3D vector) => ToGlobal(ToLocal(vector) with { Normal = 0 });
}
