using Hemivar.Contracts;

namespace Hemivar.Meshes.Pairing;

/// <summary>
/// Some facets in a tree of boxes, to find those near a point or on a line. It may be used from several threads.
/// </summary>
public sealed class FacetTree
{
    private const int FacetsPerLeaf = 4;

    /// <summary>A line through an edge must meet the facets on both sides, so each counts as larger by this share.</summary>
    private const double EdgeMargin = 1e-7;

    private readonly int[] order;

    /// <summary>
    /// The box of each branch. Branch b holds a range of <see cref="order"/>, and 2b and 2b + 1 hold its halves.
    /// </summary>
    private readonly BoundingBox[] boxes;

    /// <param name="mesh">The mesh.</param>
    /// <param name="facets">At least one facet.</param>
    /// <param name="positions">The place of every node, if not the mesh's own: x + u gives the deformed surface.</param>
    public FacetTree(Mesh mesh, Facet[] facets, Vector3D[]? positions = null)
    {
        (Facets, Maps, order) = (facets, new FacetMap[facets.Length], new int[facets.Length]);
        for (var facet = 0; facet < facets.Length; facet++)
        {
            (Maps[facet], order[facet]) = (FacetMap.Of(mesh, facets[facet], positions ?? mesh.Nodes), facet);
        }

        boxes = new BoundingBox[4 * (facets.Length / FacetsPerLeaf + 1)];
        Build(Root, new double[facets.Length]);
    }

    public Facet[] Facets { get; }

    public FacetMap[] Maps { get; }

    private Branch Root => new(1, 0, order.Length);

    /// <summary>The point of the facets that is nearest to a position, with its distance.</summary>
    public FacetHit Nearest(Vector3D position)
    {
        var best = new FacetHit(0, default, double.PositiveInfinity);
        Approach(Root, position, ref best);
        return best;
    }

    /// <summary>Where the line origin + t direction meets the facets, for t in a range. The direction has length one.</summary>
    public List<FacetHit> Crossings(Vector3D origin, Vector3D direction, double from, double to)
    {
        var hits = new List<FacetHit>();
        foreach (var facet in Within(PlaneFrame.Through(origin, direction), new(new(0, 0, from), new(0, 0, to))))
        {
            if (Maps[facet].Meet(origin, direction) is var (xi, along)
                && from <= along && along <= to && Maps[facet].Shape.DistanceOutside(xi) <= EdgeMargin)
            {
                hits.Add(new(facet, xi, along));
            }
        }

        return hits;
    }

    /// <summary>The facets that may meet a box along a frame's axes.</summary>
    internal List<int> Within(in PlaneFrame frame, in BoundingBox local)
    {
        var found = new List<int>();
        Collect(Root, frame, local, found);
        return found;
    }

    private static double DistanceTo(in BoundingBox box, Vector3D position)
    {
        var (below, above) = (box.Low - position, position - box.High);
        return new Vector3D(Outside(below.X, above.X), Outside(below.Y, above.Y), Outside(below.Z, above.Z)).Length;

        static double Outside(double below, double above) => Math.Max(Math.Max(below, above), 0);
    }

    private void Build(Branch branch, double[] keys)
    {
        var facets = order.AsSpan(branch.Start, branch.Count);
        var box = Maps[facets[0]].Box;
        foreach (var facet in facets)
        {
            box = box.Including(Maps[facet].Box.Low).Including(Maps[facet].Box.High);
        }

        var margin = EdgeMargin * box.Extent.Length * new Vector3D(1, 1, 1);
        boxes[branch.Number] = new(box.Low - margin, box.High + margin);
        if (branch.IsLeaf)
        {
            return;
        }

        var (width, height, depth) = box.Extent;
        var longest = width >= Math.Max(height, depth) ? 0 : height >= depth ? 1 : 2;
        for (var index = 0; index < facets.Length; index++)
        {
            keys[index] = Maps[facets[index]].Centre[longest];
        }

        keys.AsSpan(0, facets.Length).Sort(facets);
        Build(branch.Lower, keys);
        Build(branch.Upper, keys);
    }

    private void Collect(Branch branch, in PlaneFrame frame, in BoundingBox local, List<int> found)
    {
        if (!frame.MayMeet(boxes[branch.Number], local))
        {
            return;
        }

        if (branch.IsLeaf)
        {
            found.AddRange(order.AsSpan(branch.Start, branch.Count));
            return;
        }

        Collect(branch.Lower, frame, local, found);
        Collect(branch.Upper, frame, local, found);
    }

    private void Approach(Branch branch, Vector3D position, ref FacetHit best)
    {
        if (DistanceTo(boxes[branch.Number], position) >= best.Distance)
        {
            return;
        }

        if (!branch.IsLeaf)
        {
            var lowerIsNearer = DistanceTo(
                boxes[branch.Lower.Number], position) <= DistanceTo(boxes[branch.Upper.Number], position);
            Approach(lowerIsNearer ? branch.Lower : branch.Upper, position, ref best);
            Approach(lowerIsNearer ? branch.Upper : branch.Lower, position, ref best);
            return;
        }

        foreach (var facet in order.AsSpan(branch.Start, branch.Count))
        {
            var xi = Maps[facet].NearestTo(position);
            var distance = (Maps[facet].At(xi).Position - position).Length;
            best = distance < best.Distance ? new(facet, xi, distance) : best;
        }
    }

    private readonly record struct Branch(int Number, int Start, int Count)
    {
        public bool IsLeaf => Count <= FacetsPerLeaf;

        public Branch Lower => new(2 * Number, Start, Count / 2);

        public Branch Upper => new(2 * Number + 1, Start + Count / 2, Count - Count / 2);
    }
}

/// <summary>A point on one of a tree's facets.</summary>
/// <param name="Index">The facet's place in the tree's list.</param>
/// <param name="Reference">ξ on that facet.</param>
/// <param name="Distance">How far it is from where the search began; along a line, negative behind its origin.</param>
public sealed record FacetHit(int Index, Vector3D Reference, double Distance);
