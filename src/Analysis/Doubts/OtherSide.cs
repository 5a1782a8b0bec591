using Hemivar.Contracts;
using Hemivar.Mechanics.Problems;
using Hemivar.Mechanics.Solutions;

namespace Hemivar.Analysis.Doubts;

/// <summary>What a contact group meets, where it truly is at the end of a step.</summary>
internal abstract class OtherSide
{
    /// <summary>"the obstacle", or the like.</summary>
    public abstract string Name { get; }

    /// <summary>What to do when the linearised gap is not the true one.</summary>
    public abstract string SlidingRemedy { get; }

    /// <summary>What to do when it cuts a facet.</summary>
    public virtual string CuttingRemedy => "Use a finer mesh there.";

    /// <summary>The other side of a contact; null where the linearised gap cannot be wrong, or there is no other to compare.</summary>
    public static OtherSide? Of(Solution solution, ContactResult contact) => contact.Group switch
    {
        { IsTied: true } or { Obstacle: PlaneObstacle { Normal.VariesInSpace: false, Point.VariesInSpace: false } } => null,
        { Obstacle: { } obstacle } => new Rigid(contact, obstacle, solution.Time),
        _ => null,
    };

    /// <summary>The true r of a point of the group's surface, and the unit normal that points into the other side there.</summary>
    /// <param name="position">x.</param>
    /// <param name="displacement">u.</param>
    public abstract (double Penetration, Vector3D Normal) Meet(Vector3D position, Vector3D displacement);

    private sealed class Rigid(ContactResult contact, Obstacle obstacle, double time) : OtherSide
    {
        private readonly Vector3D prescribed = obstacle.Translation(time);

        public override string Name => "the obstacle";

        public override string SlidingRemedy => contact.Group.Distance is null
            ? "Add 'sliding: large' to this contact."
            : "Move the obstacle instead of giving 'distance', and add 'sliding: large' to this contact.";

        public override (double Penetration, Vector3D Normal) Meet(Vector3D position, Vector3D displacement)
        {
            var moved = position + displacement - contact.ObstacleDisplacement.GetValueOrDefault();
            var (distance, normal) = obstacle.Locate(moved, time);
            var swelling = normal.Dot(obstacle.DisplacementAt(moved, time) - prescribed);
            var correction = contact.Group.Distance is { } stated
                ? stated.At(position, time) - obstacle.Locate(position, time).Distance
                : 0;
            return (-distance - swelling - correction, normal);
        }
    }
}
