using Hemivar.Contracts;

namespace Hemivar.Meshes.Curving;

/// <summary>
/// Sorts the faces of a solid into smooth pieces: first the planes, then the cylinders and spheres, and then all that is left.
/// Each piece grows from a seed over every face that lies on its shape.
/// </summary>
internal sealed class SurfacePieces(Skin skin)
{
    /// <summary>Any six nodes on three parallel lines lie on a cylinder, and fewer show nothing.</summary>
    private const int FewestNodes = 6;

    /// <summary>Large seeds go first, since a small one can straddle two shapes. Small ones then find narrow fillets.</summary>
    private static readonly int[] SeedSizes = [25, 12];

    private readonly Vector3D[] nodes = skin.Mesh.Nodes;
    private readonly RoundFit fit = new();

    /// <summary>Gives every face its piece.</summary>
    public void Assign()
    {
        FindPlanes();
        foreach (var size in SeedSizes)
        {
            foreach (var facet in skin.Facets.Where(facet => facet.Piece is null))
            {
                FindRound(facet, size);
            }
        }

        foreach (var facet in skin.Facets.Where(facet => facet.Piece is null))
        {
            Claim(Grow(facet, SmoothCurves.WidestFreeTurn, _ => true), null);
        }
    }

    private static void Claim(List<SkinFacet> facets, RoundShape? shape)
    {
        var piece = new SurfacePiece(shape);
        facets.ForEach(facet => facet.Piece = piece);
    }

    // The faces without a piece that can be reached from a seed, nearest first.
    private static List<SkinFacet> Grow(SkinFacet seed, double widestTurn, Predicate<SkinFacet> admits)
    {
        List<SkinFacet> found = [seed];
        HashSet<SkinFacet> seen = [seed];
        for (var next = 0; next < found.Count; next++)
        {
            foreach (var (facet, turn) in found[next].Neighbours)
            {
                if (facet.Piece is null && turn <= widestTurn && seen.Add(facet) && admits(facet))
                {
                    found.Add(facet);
                }
            }
        }

        return found;
    }

    // An extruded cylinder is made of flat strips, each face of which touches a shallow crease. A true plane is wider than that.
    private void FindPlanes()
    {
        var seen = new HashSet<SkinFacet>();
        foreach (var seed in skin.Facets.Where(facet => !seen.Contains(facet)))
        {
            var plane = new RoundShape(nodes[seed.Corners[0]], seed.Normal, 0);
            if (!seed.LiesOn(plane))
            {
                continue;
            }

            var flat = Grow(seed, SmoothCurves.WidestTurn, facet => facet.LiesOn(plane));
            seen.UnionWith(flat);
            var members = flat.ToHashSet();
            var onCreases = new HashSet<int>();
            foreach (var facet in flat)
            {
                foreach (var (other, turn) in facet.Neighbours)
                {
                    onCreases.UnionWith(turn <= SmoothCurves.WidestTurn && !members.Contains(other) ? other.Corners : []);
                }
            }

            if (seed.IsQuadratic || HasInnerCorner(members) || flat.Exists(facet => !onCreases.Overlaps(facet.Corners)))
            {
                Claim(flat, plane);
            }
        }
    }

    private void FindRound(SkinFacet seed, int size)
    {
        var gathered = new HashSet<int>(seed.Nodes);
        var near = Grow(seed, SmoothCurves.WidestTurn, facet =>
        {
            var isWanted = gathered.Count < size;
            gathered.UnionWith(isWanted ? facet.Nodes : []);
            return isWanted;
        });
        if (gathered.Count < FewestNodes || near.Count == 1 || fit.Find(PointsOf(near), seed.Normal) is not { } shape)
        {
            return;
        }

        // A shape that is fitted to more faces is more accurate, and so may reach further.
        List<SkinFacet> members = [];
        while (Grow(seed, SmoothCurves.WidestTurn, facet => facet.LiesOn(shape)) is var grown && grown.Count > members.Count)
        {
            members = grown;
            shape = fit.Improve(shape, PointsOf(members));
        }

        // Any two circles about one axis lie on a sphere, so a band without inner nodes may as well be a cone.
        if (shape.Axis != default || seed.IsQuadratic || HasInnerCorner([.. members]))
        {
            Claim(members, shape);
        }
    }

    private bool HasInnerCorner(HashSet<SkinFacet> members) =>
        members.Any(facet => Array.Exists(facet.Corners, corner => skin.AtCorner[corner].TrueForAll(members.Contains)));

    private List<Vector3D> PointsOf(List<SkinFacet> facets) =>
        [.. facets.SelectMany(facet => facet.Nodes).Distinct().Select(node => nodes[node])];
}
