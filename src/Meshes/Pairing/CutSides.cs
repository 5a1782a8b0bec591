using Hemivar.Contracts;

namespace Hemivar.Meshes.Pairing;

/// <summary>
/// Chooses the front of a cut, the face that carries its contact points. It is the same side all along a connected sheet: that of
/// the cells with the lower physical tag, or within one group that whose outward normal points up the axis that it is nearest to.
/// </summary>
internal static class CutSides
{
    /// <summary>Each of some inner facets, as the cell at the front has it.</summary>
    public static Facet[] Front(Mesh mesh, Facet[] facets)
    {
        var front = (Facet[])facets.Clone();
        var atRidge = new Dictionary<long, List<int>>();
        for (var facet = 0; facet < front.Length; facet++)
        {
            foreach (var ridge in RidgesOf(mesh, front[facet]))
            {
                atRidge.TryAdd(Math.Abs(ridge), []);
                atRidge[Math.Abs(ridge)].Add(facet);
            }
        }

        var (isTaken, tags) = (new bool[front.Length], mesh.PhysicalTags());
        for (var seed = 0; seed < front.Length; seed++)
        {
            if (!isTaken[seed] && Sheet(mesh, front, seed, atRidge, isTaken) is var sheet && !IsFront(mesh, tags, front, sheet))
            {
                sheet.ForEach(facet => front[facet] = Turned(mesh, front[facet]));
            }
        }

        return front;
    }

    // Gathers the facets joined to a seed, and turns them to its side: two of one side run along their common ridge in opposite
    // ways.
    private static List<int> Sheet(Mesh mesh, Facet[] facets, int seed, Dictionary<long, List<int>> atRidge, bool[] isTaken)
    {
        List<int> sheet = [seed];
        isTaken[seed] = true;
        for (var index = 0; index < sheet.Count; index++)
        {
            foreach (var ridge in RidgesOf(mesh, facets[sheet[index]]))
            {
                if (atRidge[Math.Abs(ridge)] is [var first, var second] && (first == sheet[index] ? second : first) is var next
                    && !isTaken[next])
                {
                    facets[next] = RidgesOf(mesh, facets[next]).Contains(ridge) ? Turned(mesh, facets[next]) : facets[next];
                    isTaken[next] = true;
                    sheet.Add(next);
                }
            }
        }

        return sheet;
    }

    private static bool IsFront(Mesh mesh, int[] tags, Facet[] facets, List<int> sheet)
    {
        var (votes, area) = (0, default(Vector3D));
        foreach (var index in sheet)
        {
            var map = FacetMap.Of(mesh, facets[index], mesh.Nodes);
            votes += tags[Turned(mesh, facets[index]).Cell].CompareTo(tags[facets[index].Cell]);
            area += map.Area * map.Normal;
        }

        return votes != 0 ? votes > 0 : Math.MaxMagnitude(Math.MaxMagnitude(area.X, area.Y), area.Z) >= 0;
    }

    // A number for each end of an edge, or each edge of a face, whose sign is the way that the facet runs there.
    private static long[] RidgesOf(Mesh mesh, Facet facet)
    {
        var nodes = mesh.NodesOf(facet);
        if (mesh.Dimension == 2)
        {
            return [-(nodes[0] + 1), nodes[1] + 1];
        }

        var ridges = new long[ReferenceCell.Of(mesh.SideOf(facet).Type).CornerCount];
        for (var corner = 0; corner < ridges.Length; corner++)
        {
            var (from, to) = (nodes[corner], nodes[(corner + 1) % ridges.Length]);
            ridges[corner] = Math.Sign(to - from) * ((long)Math.Min(from, to) * mesh.Nodes.Length + Math.Max(from, to));
        }

        return ridges;
    }

    private static Facet Turned(Mesh mesh, Facet facet) => mesh.Topology.Opposite(facet) ?? facet;
}
