using Hemivar.Contracts;
using Hemivar.Mechanics.Elements;
using Hemivar.Mechanics.Problems;
using Hemivar.Meshes;

namespace Hemivar.Mechanics.Contact;

/// <summary>All unknowns at a time.</summary>
internal sealed record Pose(double[] Displacement, double Time)
{
    /// <summary>
    /// The stiffness of a spring along the surface that draws each contact point to this pose; empty if there are none.
    /// </summary>
    public double[] Springs { get; init; } = [];
}

/// <summary>
/// The obstacle of a contact group, as its points see it. With s the shift of a point at which the gap d is linearised,
///
///     r = (u - u' - s)·ν(x + s) - d(x + s).
///
/// With small sliding s = 0. The prescribed part of u' only moves a point's origin. An obstacle that a force drives has a node of
/// its own, and the rows of its points read u - u' as those of a pair do.
/// </summary>
internal sealed class ObstacleSide
{
    /// <summary>A point within this share of a cell of an obstacle's crease was meant to lie on it.</summary>
    private const double CreaseShare = 1e-3;

    /// <summary>A normal that turns by less than this angle over that length turns by rounding alone.</summary>
    private const double LeastTurn = 1e-11;

    private readonly Mesh mesh;
    private readonly ContactGroup group;
    private readonly Obstacle obstacle;
    private readonly FacetSurface surface;
    private readonly int? node;
    private readonly double creaseReach;

    public ObstacleSide(Problem problem, int index, FacetSurface surface)
    {
        (mesh, group, node) = (problem.Mesh, problem.Contacts[index], problem.NodeOfObstacle(index));
        (obstacle, this.surface) = (group.Obstacle!, surface);
        creaseReach = obstacle is LevelSetObstacle && group.Facets.Length > 0
            ? CreaseShare * group.Facets.Min(facet => mesh.DiameterOf(facet.Cell))
            : 0;
    }

    /// <summary>The point with the obstacle's own node in its row, if there is one.</summary>
    public RulePoint Attach(RulePoint point) =>
        node is { } own ? point with { Row = new([.. point.Row.Nodes, own], [.. point.Row.Coefficients, -1]) } : point;

    /// <summary>How far the obstacle has moved as a whole, in the directions that a force drives too.</summary>
    public Vector3D Translation(Pose pose) =>
        obstacle.Translation(pose.Time) + (node is { } own ? NodalVector.At(pose.Displacement, own, mesh.Dimension) : default);

    /// <summary>The frame of a point. One that sees a mean of the displacement sees the same mean of the distance.</summary>
    /// <param name="point">The point.</param>
    /// <param name="time">The time at the end of the step.</param>
    /// <param name="around">Where large sliding is linearised; at rest if null.</param>
    public ContactFrame FrameOf(RulePoint point, double time, Pose? around)
    {
        var pose = group.HasLargeSliding ? around : null;
        var translation = pose is null ? default : Translation(pose);
        var shift = pose is null ? default : point.Own.Apply(pose.Displacement, mesh.Dimension) - translation;
        var (distance, normal) = Locate(point.Position + shift, point.Own.Nodes is [var only] ? only : -1);
        if (point.StatedDistance(group, time) is { } stated)
        {
            distance = stated;
        }
        else if (point.IsMean)
        {
            distance = point.Own.Nodes
                .Zip(point.Own.Coefficients, (own, share) => share * Locate(Shifted(own), own).Distance).Sum();
        }

        var carried = obstacle.DisplacementAt(point.Position + shift, time);
        var frame = ContactFrame.At(group, point.Position, normal, mesh.Dimension, distance + normal.Dot(shift + carried));
        return frame with { Carried = carried, Shift = shift };

        (double Distance, Vector3D Normal) Locate(Vector3D position, int own)
        {
            if (obstacle is not LevelSetObstacle formula)
            {
                return obstacle.Locate(position, time);
            }

            if (surface.OutlookOf(own, point.Normal) is { } outlook)
            {
                var face = obstacle.Locate(position + outlook, time);
                return (face.Distance + face.Normal.Dot(outlook), face.Normal);
            }

            var nearest = Creases.Locate(formula, position, time, point.Normal, creaseReach) ?? obstacle.Locate(position, time);
            return shift == default && nearest.Distance < creaseReach
                ? Flanks.FaceBeside(formula, mesh, point, position, nearest.Normal, time, creaseReach) ?? nearest
                : nearest;
        }

        Vector3D Shifted(int own) =>
            mesh.Nodes[own] + (pose is null ? default : NodalVector.At(pose.Displacement, own, mesh.Dimension) - translation);
    }

    /// <summary>
    /// The greatest curvature of a hollow under a point, the largest eigenvalue of ∇ν; zero if there is no hollow.
    /// </summary>
    public double HollowAt(RulePoint point, double time, Pose? around)
    {
        if (obstacle is not LevelSetObstacle)
        {
            return 0;
        }

        var frame = FrameOf(point, time, around);
        var (first, second) = (TurnAlong(frame.First), TurnAlong(frame.Second));
        var (a, b, c) = (first.Dot(frame.First), first.Dot(frame.Second), second.Dot(frame.Second));
        var curvature = (a + c) / 2 + double.Hypot((a - c) / 2, b);
        return curvature * creaseReach > LeastTurn ? curvature : 0;

        Vector3D TurnAlong(Vector3D tangent) =>
            (obstacle.Locate(point.Position + frame.Shift + creaseReach * tangent, time).Normal
            - obstacle.Locate(point.Position + frame.Shift - creaseReach * tangent, time).Normal) / (2 * creaseReach);
    }

    /// <summary>How far the prescribed u' has carried the surface under a point since an earlier time.</summary>
    public Vector3D CarriedSince(double earlier, RulePoint point, in ContactFrame frame) =>
        frame.Carried - obstacle.DisplacementAt(point.Position + frame.Shift, earlier);
}
