using Hemivar.Contracts;
using Hemivar.Mechanics.Problems;

namespace Hemivar.Mechanics.Contact;

/// <summary>
/// The quadrature of one contact group, ∫ p v dS ≈ Σ w p (B v), and how its values reach the vertices for drawing.
/// </summary>
/// <param name="Surface">The group's facets.</param>
/// <param name="Points">The quadrature points.</param>
/// <param name="Shares">For each vertex, the points whose weighted mean it shows.</param>
internal sealed record ContactRule(FacetSurface Surface, RulePoint[] Points, List<PointShare>[] Shares)
{
    /// <summary>
    /// What the vertices of both surfaces face, if the group is a pair. It is found when results are first drawn.
    /// </summary>
    public Lazy<PairVertices>? Pair { get; init; }
}

/// <summary>The weight of a point in the mean that a vertex shows.</summary>
internal sealed record PointShare(int Point, double Share);

/// <summary>A quadrature point.</summary>
/// <param name="Row">Its row of B.</param>
/// <param name="Weight">w, the area that it stands for.</param>
/// <param name="Position">Where its laws' data are taken.</param>
/// <param name="Normal">The body's outward unit normal.</param>
/// <param name="IsMean">Whether the row takes a mean over some facets, and not the value at the position.</param>
internal sealed record RulePoint(TraceRow Row, double Weight, Vector3D Position, Vector3D Normal, bool IsMean = false)
{
    /// <summary>The row without the node of an obstacle, which <see cref="ObstacleSide.Attach"/> may add.</summary>
    public TraceRow Own { get; } = Row;

    /// <summary>The two sides of a pair's point. Its row is their difference.</summary>
    public Facing? Facing { get; private init; }

    public static RulePoint Between(Facing facing, double weight, Vector3D position, Vector3D normal)
    {
        var jump = new NodeWeights();
        jump.Add(facing.Own, 1);
        jump.Add(facing.Other, -1);
        return new(jump.ToRow(), weight, position, normal, IsMean: facing.Own.Nodes.Length > 1) { Facing = facing };
    }

    /// <summary>The initial distance, unless it is that of the group's obstacle or plain zero.</summary>
    public double? StatedDistance(ContactGroup group, double time) =>
        group.IsTied ? 0 : group.Distance?.At(Position, time) ?? Facing?.Distance;
}

/// <summary>The two sides of a contact point between surfaces.</summary>
/// <param name="Own">The row that reads u.</param>
/// <param name="Other">The row that reads u' on the other surface.</param>
/// <param name="Distance">The initial distance along the normal, as the mesh has it.</param>
internal sealed record Facing(TraceRow Own, TraceRow Other, double Distance);
