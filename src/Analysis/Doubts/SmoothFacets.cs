using Hemivar.Contracts;
using Hemivar.Meshes;
using Hemivar.Meshes.Pairing;

namespace Hemivar.Analysis.Doubts;

/// <summary>
/// A rough estimate of the curved surface that some facets stand for. Their edges are joined into chords, straight runs between
/// two kinks, so it also sees through a refinement that left its new nodes on the old facets. A chord is part of a curve if the
/// next one is like it and bends the same way; a chamfer is not.
/// </summary>
internal sealed class SmoothFacets
{
    /// <summary>The cosine of 55°. Gmsh's coarsest circle has seven edges, which turn by 51°; a hexagon has corners.</summary>
    private const double LeastCosine = 0.57;

    /// <summary>A smaller angle is the rounding of the mesh's coordinates.</summary>
    private const double LeastAngle = 1e-5;

    /// <summary>Neighbouring facets of a graded mesh differ in length by less than this factor.</summary>
    private const double MostGrading = 4;

    private readonly Mesh mesh;
    private readonly Dictionary<int, List<Corner>> cornersAt = [];
    private readonly Corner[][] corners;
    private readonly bool[] isOnCurve;

    /// <summary>How far the curve lies outside each node that is inside a chord.</summary>
    private readonly Dictionary<int, double> heights = [];

    public SmoothFacets(Mesh mesh, Facet[] facets)
    {
        (this.mesh, Tree, isOnCurve) = (mesh, new(mesh, facets), new bool[facets.Length]);
        corners = [.. facets.Select((facet, index) => CornersOf(index, mesh.NodesOf(facet)))];
        foreach (var around in cornersAt.Values)
        {
            around.ForEach(corner => corner.Blend(around));
        }

        var chordsFrom = cornersAt.Keys.ToDictionary(node => node, ChordsFrom);
        foreach (var chord in chordsFrom.Values.SelectMany(chords => chords))
        {
            foreach (var next in chordsFrom[chord.Nodes[^1]].Where(chord.CurvesInto))
            {
                Bend(chord);
                Bend(next);
            }
        }
    }

    public FacetTree Tree { get; }

    public bool HasCurves { get; private set; }

    /// <summary>Whether some facets all lie in parallel planes, and so stand for no curve.</summary>
    public static bool AreFlat(Mesh mesh, Facet[] facets)
    {
        var first = facets.Length == 0 ? default : FacetMap.Of(mesh, facets[0], mesh.Nodes).Normal;
        return Array.TrueForAll(facets, facet => FacetMap.Of(mesh, facet, mesh.Nodes).Normal.Cross(first).Length < LeastAngle);
    }

    /// <summary>A generous bound on how far any curve through a facet's corners may lie from it.</summary>
    public double MostDeviation(int facet) =>
        Tree.Maps[facet].Size * corners[facet].Max(corner => (corner.Smooth - corner.Own).Length) / 2
        + corners[facet].Max(corner => Math.Abs(heights.GetValueOrDefault(corner.Node)));

    /// <summary>How far the curve lies outside a point of a facet, and its normal there; null off any curve.</summary>
    public (double Height, Vector3D Normal)? At(int facet, Vector3D xi)
    {
        if (!isOnCurve[facet])
        {
            return null;
        }

        // A parabola with the normals n_a at the corners x_a lies Σ N_a n_a · (x_a - x) / 2 above their plane.
        var map = Tree.Maps[facet];
        Span<double> shares = stackalloc double[map.Shape.CornerCount];
        ReferenceCell.Of(map.Shape.LinearType).Evaluate(xi, shares, stackalloc Vector3D[shares.Length]);
        var (position, height, normal) = (map.At(xi).Position, 0.0, default(Vector3D));
        var isStraight = Array.TrueForAll(corners[facet], corner => map.Shape.Order == 1 || corner.IsStraight);
        for (var a = 0; a < shares.Length; a++)
        {
            var corner = corners[facet][a];
            height += shares[a] * (heights.GetValueOrDefault(corner.Node) + corner.Smooth.Dot(map.Positions[a] - position) / 2);
            normal += shares[a] * corner.Smooth;
        }

        return (isStraight ? height : 0, normal.Normalized());
    }

    private Corner[] CornersOf(int facet, int[] nodes)
    {
        var map = Tree.Maps[facet];
        var (count, found) = (map.Shape.CornerCount, new Corner[map.Shape.CornerCount]);
        for (var a = 0; a < count; a++)
        {
            var (next, last) = ((a + 1) % count, (a + count - 1) % count);
            var (ahead, behind) = (map.Positions[next] - map.Positions[a], map.Positions[last] - map.Positions[a]);

            // With these weights the mean normal is exact on circles and spheres, however unequal the facets.
            var weighted = count == 2
                ? map.Normal / ahead.Length
                : ahead.Cross(behind) / (ahead.Dot(ahead) * behind.Dot(behind));
            var bow = map.Shape.Order == 1 ? default : map.Positions[count + a % (nodes.Length - count)] - map.Positions[a];
            found[a] = new(facet, nodes[a], count == 2 ? [nodes[next]] : [nodes[next], nodes[last]], weighted)
            {
                Own = map.At(map.Shape.Nodes[a]).AlongZeta,
                IsStraight = bow.Cross(ahead).Length <= LeastAngle * bow.Length * ahead.Length,
            };
            cornersAt.TryAdd(nodes[a], []);
            cornersAt[nodes[a]].Add(found[a]);
        }

        return found;
    }

    private List<Chord> ChordsFrom(int start)
    {
        var chords = new List<Chord>();
        foreach (var corner in cornersAt[start])
        {
            foreach (var next in corner.Neighbours.Where(next => !chords.Exists(chord => chord.Nodes[1] == next)))
            {
                var direction = (mesh.Nodes[next] - mesh.Nodes[start]).Normalized();
                if (Along(start, -direction) is not null)
                {
                    continue;
                }

                List<int> nodes = [start, next];
                while (Along(nodes[^1], direction) is { } further)
                {
                    nodes.Add(further);
                }

                var end = cornersAt[nodes[^1]].Where(last => last.Neighbours.Contains(nodes[^2]))
                    .MaxBy(last => last.Own.Dot(corner.Own))!;
                var length = (mesh.Nodes[nodes[^1]] - mesh.Nodes[start]).Length;
                chords.Add(new(nodes, direction, length, -corner.Smooth.Dot(direction), end.Smooth.Dot(direction)));
            }
        }

        return chords;
    }

    // The neighbour of a node that lies straight ahead.
    private int? Along(int node, Vector3D direction)
    {
        foreach (var corner in cornersAt[node])
        {
            foreach (var next in corner.Neighbours)
            {
                if (((mesh.Nodes[next] - mesh.Nodes[node]).Normalized() - direction).Length < LeastAngle)
                {
                    return next;
                }
            }
        }

        return null;
    }

    // Gives a chord's inner nodes the height and the normal of the parabola that has its tilts.
    private void Bend(Chord chord)
    {
        // At the rim of the facets a chord has no neighbour to lean on, but a circle meets both its ends at one angle.
        if (Math.Abs(chord.StartTilt) <= LeastAngle)
        {
            chord = chord with { StartTilt = chord.EndTilt };
            Lean(chord.Nodes[0], chord.Direction, -chord.StartTilt);
        }

        for (var index = 1; index < chord.Nodes.Count; index++)
        {
            var node = chord.Nodes[index];
            foreach (var corner in cornersAt[node].Where(corner => corner.Neighbours.Contains(chord.Nodes[index - 1])))
            {
                HasCurves = isOnCurve[corner.Facet] = true;
            }

            if (index < chord.Nodes.Count - 1)
            {
                var share = (mesh.Nodes[node] - mesh.Nodes[chord.Nodes[0]]).Length / chord.Length;
                var height = chord.Length * (chord.StartTilt + chord.EndTilt) * share * (1 - share) / 2;
                heights[node] = Math.MaxMagnitude(heights.GetValueOrDefault(node), height);
                Lean(node, chord.Direction, double.Lerp(-chord.StartTilt, chord.EndTilt, share));
            }
        }
    }

    // Facets beyond a sharp edge at the node have another normal, which stays.
    private void Lean(int node, Vector3D direction, double tilt)
    {
        foreach (var corner in cornersAt[node].Where(corner => Math.Abs(corner.Own.Dot(direction)) < LeastCosine))
        {
            corner.Smooth += (tilt - corner.Smooth.Dot(direction)) * direction;
        }
    }

    /// <summary>A corner of a facet, with the corners beside it and the facet's weighted normal.</summary>
    private sealed record Corner(int Facet, int Node, int[] Neighbours, Vector3D Weighted)
    {
        /// <summary>The facet's own unit normal here.</summary>
        public Vector3D Own { get; init; }

        /// <summary>Whether the edge to the next corner is straight.</summary>
        public bool IsStraight { get; init; }

        /// <summary>The normal of the curve.</summary>
        public Vector3D Smooth { get; set; }

        public void Blend(List<Corner> around)
        {
            Vector3D sum = default;
            around.ForEach(other => sum += other.Own.Dot(Own) >= LeastCosine ? other.Weighted : default);
            Smooth = sum.Normalized();
        }
    }

    /// <summary>A straight run of edges. A tilt is the sine by which the curve's normal leans outward at an end.</summary>
    private sealed record Chord(List<int> Nodes, Vector3D Direction, double Length, double StartTilt, double EndTilt)
    {
        // Refinement gives all chords the same number of edges, which a true flat beside a fillet does not have.
        public bool CurvesInto(Chord next) =>
            next.Nodes.Count == Nodes.Count
            && next.Direction.Dot(Direction) >= LeastCosine
            && Math.Max(next.Length / Length, Length / next.Length) <= MostGrading
            && Array.TrueForAll([EndTilt, next.StartTilt, next.EndTilt], tilt => tilt * Math.Sign(EndTilt) > LeastAngle);
    }
}
