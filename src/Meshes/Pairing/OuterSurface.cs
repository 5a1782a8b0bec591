using System.Runtime.CompilerServices;
using Hemivar.Contracts;
using Hemivar.Numerics;

namespace Hemivar.Meshes.Pairing;

/// <summary>Looks along the normal of each outer facet of a mesh, for what it faces, touches or is buried in.</summary>
public sealed class OuterSurface
{
    /// <summary>Facets face each other squarely while their normals are within 45° of opposite.</summary>
    private const double LeastFacing = 0.7;

    /// <summary>Bodies further apart than this share of the mesh's extent would need large displacements to meet.</summary>
    private const double Reach = 0.05;

    /// <summary>A gap below this share of a facet's size is a tolerance of the drawing, not a clearance.</summary>
    private const double DrawingTolerance = 1e-3;

    /// <summary>The widest angle, in radians, between two flat facets that stand for one curved surface.</summary>
    private const double WidestChordAngle = 0.35;

    /// <summary>
    /// Two faces of one body face each other across at most this share of a facet. Further apart they bound a hole.
    /// </summary>
    private const double WidestSlit = 0.25;

    /// <summary>A body's own far side lies at least this share of a cell's depth behind the cell's facet.</summary>
    private const double LeastThickness = 0.25;

    /// <summary>What a line of sight meets within this share of its length from an end counts as being at that end.</summary>
    private const double SightMargin = 0.05;

    /// <summary>A facet that a line meets within this share of a cell's depth from its origin is the one it began on.</summary>
    private const double Rounding = 1e-6;

    private const int FacetsPerRange = 1024;

    private static readonly ConditionalWeakTable<Mesh, Lazy<OuterSurface>> Known = [];

    private readonly Mesh mesh;
    private readonly FacetTree tree;

    private OuterSurface(Mesh mesh) => (this.mesh, tree) = (mesh, new(mesh, mesh.Topology.OuterFacets));

    /// <summary>The outer surface of a mesh. All its contacts and doubts share one.</summary>
    public static OuterSurface Of(Mesh mesh) => Known.GetValue(mesh, key => new(() => new(key))).Value;

    public static int BodyOf(Mesh mesh, Facet facet) => mesh.Topology.BodyOfNode[mesh.NodesOf(facet.Cell)[0]];

    /// <summary>How deep a facet's cell reaches behind it.</summary>
    public static double DepthOf(Mesh mesh, Facet facet, FacetMap map)
    {
        var depth = 0.0;
        foreach (var node in mesh.NodesOf(facet.Cell))
        {
            depth = Math.Max(depth, (map.Centre - mesh.Nodes[node]).Dot(map.Normal));
        }

        return depth;
    }

    /// <summary>The facets that face another closely enough to meet it, or within their own size.</summary>
    public List<Encounter> Facing()
    {
        var reach = Reach * BoundingBox.Around(mesh.Nodes).Extent.Length;
        return ForEachFacet(facet => Opposite(facet, Math.Max(reach, tree.Maps[facet].Size)) is { } hit
            ? EncounterOf(facet, hit, Touches(facet, hit))
            : null);
    }

    /// <summary>The facets that touch another, or lie inside a body that is not their own.</summary>
    public List<Encounter> Meeting() => ForEachFacet(facet =>
    {
        var hit = Opposite(facet, WidestSlit * tree.Maps[facet].Size);
        if (hit is not null && (Touches(facet, hit) || Overlaps(facet, hit)))
        {
            return EncounterOf(facet, hit, Touches(facet, hit));
        }

        return mesh.Topology.BodyCount > 1 && WayOut(facet) is { } exit ? EncounterOf(facet, exit, touches: false) : null;
    });

    /// <summary>Whether a third surface stands between a point of one facet and a point of a facet that faces it.</summary>
    /// <param name="origin">The first point.</param>
    /// <param name="direction">The unit vector out of its facet, on whose line the second point lies.</param>
    /// <param name="distance">Where on that line; negative behind the first.</param>
    /// <param name="depth">How thick the two bodies are at least.</param>
    internal bool IsBlocked(Vector3D origin, Vector3D direction, double distance, double depth)
    {
        // A body that touches an end is told from that end's own surface by the way that it is turned.
        var margin = SightMargin * Math.Abs(distance);
        var beyond = Math.Min(margin, SightMargin * depth);
        return tree.Crossings(origin, direction, Math.Min(distance, 0) - beyond, Math.Max(distance, 0) + beyond)
            .Exists(hit => Math.Abs(hit.Distance - (NormalAt(hit).Dot(direction) > 0 ? 0 : distance)) > margin);
    }

    /// <summary>Whether a ray out of a body's surface starts inside that same body, which it then first leaves.</summary>
    internal bool IsInside(int body, Vector3D origin, Vector3D direction, double depth) =>
        tree.Crossings(origin, direction, Rounding * depth, double.PositiveInfinity)
            .Where(hit => BodyOf(hit.Index) == body).MinBy(hit => hit.Distance) is { } first
        && NormalAt(first).Dot(direction) > 0;

    private List<Encounter> ForEachFacet(Func<int, Encounter?> look)
    {
        var found = new Encounter?[tree.Facets.Length];
        Workers.ForRanges(found.Length, FacetsPerRange, (from, to, _) =>
        {
            for (var facet = from; facet < to; facet++)
            {
                found[facet] = look(facet);
            }
        });
        return [.. found.OfType<Encounter>()];
    }

    private Encounter EncounterOf(int facet, FacetHit hit, bool touches) =>
        new(tree.Facets[facet], tree.Maps[facet], tree.Facets[hit.Index], hit.Reference, hit.Distance, touches);

    private int BodyOf(int facet) => BodyOf(mesh, tree.Facets[facet]);

    private Vector3D NormalAt(FacetHit hit) => tree.Maps[hit.Index].At(hit.Reference).AlongZeta;

    // The angle, in radians, by which two facets fall short of being opposite.
    private double Angle(int facet, FacetHit hit) => (tree.Maps[facet].Normal + NormalAt(hit)).Length;

    // Two meshes of one curved surface lie apart by the sagitta of the coarser: about its size times a quarter of the angle
    // between them.
    private bool Touches(int facet, FacetHit hit)
    {
        var (size, otherSize, angle) = (tree.Maps[facet].Size, tree.Maps[hit.Index].Size, Angle(facet, hit));
        var tolerance = DrawingTolerance * Math.Min(size, otherSize) + angle * Math.Max(size, otherSize) / 4;
        return angle <= WidestChordAngle && Math.Abs(hit.Distance) <= tolerance;
    }

    // The far side of a thin curved wall lies close behind a facet too.
    private bool Overlaps(int facet, FacetHit hit)
    {
        var (map, body) = (tree.Maps[facet], BodyOf(facet));
        return hit.Distance < 0 && (BodyOf(hit.Index) != body || IsInside(body, map.Centre, map.Normal, map.Size));
    }

    // The nearest facet that faces this one, in front of it or overlapping it.
    private FacetHit? Opposite(int facet, double reach)
    {
        var map = tree.Maps[facet];
        var hits = tree.Crossings(map.Centre, map.Normal, -reach, reach);
        hits.RemoveAll(hit => hit.Index == facet || NormalAt(hit).Dot(map.Normal) > -LeastFacing);
        if (hits.Count == 0)
        {
            return null;
        }

        var behind = -LeastThickness * DepthOf(mesh, tree.Facets[facet], map);
        var farSide = hits.Where(hit => BodyOf(hit.Index) == BodyOf(facet) && hit.Distance < behind).MaxBy(hit => hit.Distance);
        return hits.Where(hit => farSide is null || hit.Distance > farSide.Distance)
            .Where(hit => BodyOf(hit.Index) != BodyOf(facet) || IsSlit(facet, hit))
            .MinBy(hit => Math.Abs(hit.Distance));
    }

    // Facets of one body that meet at an angle are a notch or a sharp edge.
    private bool IsSlit(int facet, FacetHit hit)
    {
        var shareNode = mesh.NodesOf(tree.Facets[facet]).AsSpan().ContainsAny(mesh.NodesOf(tree.Facets[hit.Index]));
        return hit.Distance <= WidestSlit * tree.Maps[facet].Size && !(shareNode && Angle(facet, hit) > DrawingTolerance);
    }

    // A point is inside another body if a ray from it first meets that body's surface from within. The distance is given as
    // negative.
    private FacetHit? WayOut(int facet)
    {
        var map = tree.Maps[facet];
        var margin = DrawingTolerance * Math.Min(map.Size, DepthOf(mesh, tree.Facets[facet], map));
        var hits = tree.Crossings(map.Centre, map.Normal, -margin, double.PositiveInfinity);
        hits.RemoveAll(hit => BodyOf(hit.Index) == BodyOf(facet));
        foreach (var onBody in hits.GroupBy(hit => BodyOf(hit.Index)))
        {
            var first = onBody.MinBy(hit => hit.Distance)!;
            if (onBody.All(hit => hit.Distance > first.Distance + margin || NormalAt(hit).Dot(map.Normal) > DrawingTolerance))
            {
                return first with { Distance = -Math.Abs(first.Distance) };
            }
        }

        return null;
    }
}

/// <summary>An outer facet with the one that its normal meets.</summary>
/// <param name="Facet">The facet.</param>
/// <param name="Map">Its shape.</param>
/// <param name="Other">The facet that it faces; if it is buried, that through which its normal leaves the other body.</param>
/// <param name="OtherReference">The ξ at which the normal meets that facet.</param>
/// <param name="Distance">How far apart they are; negative where the bodies overlap.</param>
/// <param name="Touches">Whether the two stand for one surface, as far as the mesh can tell.</param>
public sealed record Encounter(Facet Facet, FacetMap Map, Facet Other, Vector3D OtherReference, double Distance, bool Touches)
{
    public Vector3D Position => Map.Centre;

    /// <summary>The facet's area, or its length in 2D.</summary>
    public double Area => Map.Area;
}
