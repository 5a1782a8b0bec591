using Hemivar.Contracts;

namespace Hemivar.Meshes.Refining;

/// <summary>
/// Makes linear triangles nearly equilateral again after bisection, which saves a third of the unknowns for the same error. It
/// flips edges until about six cells meet at each node, and moves each node to the middle of its neighbours. Boundaries, groups
/// and the borders between regions stay as they are, and so do the numbers of nodes and cells.
/// </summary>
/// <remarks>
/// Side s of cell c, from its corner s to the next, has the number 3 c + s, as that corner has in the list of nodes.
/// </remarks>
public sealed class Relaxation
{
    /// <summary>Further passes change the error by less than a percent.</summary>
    private const int Passes = 5;

    /// <summary>
    /// A move may leave a cell this quality, that of a right triangle with an angle of 30°, even if it was better.
    /// </summary>
    private const double FairQuality = 0.75;

    /// <summary>A flip may leave a cell this poor, since the moves then mend it.</summary>
    private const double PassingQuality = 0.3;

    private readonly Vector3D[] nodes;
    private readonly int[] corners;

    /// <summary>The same side in the neighbouring cell; -1 if it must stay.</summary>
    private readonly int[] across;
    private readonly bool[] isFixed;

    /// <summary>For each node, its cells less those that equilateral ones would need.</summary>
    private readonly double[] surplus;

    private Relaxation(Mesh mesh, Func<Facet, Facet, bool> divides)
    {
        (nodes, corners) = ((Vector3D[])mesh.Nodes.Clone(), (int[])mesh.Cells.Nodes.Clone());
        (across, isFixed, surplus) = (new int[corners.Length], new bool[nodes.Length], new double[nodes.Length]);
        foreach (var group in mesh.Groups)
        {
            Array.ForEach(group.Elements.Nodes, node => isFixed[node] = true);
        }

        var (labels, isInGroup) = (GroupLabels.OfCells(mesh), (bool[])isFixed.Clone());
        for (var side = 0; side < corners.Length; side++)
        {
            var (facet, from, to) = (new Facet(side / 3, side % 3), corners[side], corners[Next(side)]);
            across[side] = mesh.Topology.FindFacet([from, to], exceptCell: facet.Cell) is { } other
                && labels[other.Cell] == labels[facet.Cell] && !(isInGroup[from] && isInGroup[to]) && !divides(facet, other)
                ? 3 * other.Cell + other.Side
                : -1;
            isFixed[from] |= across[side] < 0;
            isFixed[to] |= across[side] < 0;
            var (ahead, back) = (nodes[to] - nodes[from], nodes[corners[Previous(side)]] - nodes[from]);
            surplus[from] += 1 - Math.Atan2(ahead.Cross(back).Z, ahead.Dot(back)) / (Math.PI / 3);
        }
    }

    /// <summary>The improved mesh. One that has other cells than linear triangles is returned as it is.</summary>
    /// <param name="mesh">The mesh.</param>
    /// <param name="divides">
    /// Whether an inner side, as its two cells have it, must stay for a reason that the mesh does not know.
    /// </param>
    public static Mesh Of(Mesh mesh, Func<Facet, Facet, bool> divides)
    {
        if (mesh.Cells.DistinctTypes() is not [CellType.Tri3])
        {
            return mesh;
        }

        var relaxation = new Relaxation(mesh, divides);
        for (var pass = 1; pass <= Passes; pass++)
        {
            relaxation.Flip(byCount: pass < Passes - 1);
            relaxation.Move();
            relaxation.Move();
        }

        var cells = new CellList(mesh.Cells.Types, mesh.Cells.Starts, relaxation.corners);
        return new(2, relaxation.nodes, cells, mesh.Groups) { Warnings = mesh.Warnings, Places = mesh.Places };
    }

    private static int Next(int side) => side % 3 == 2 ? side - 2 : side + 1;

    private static int Previous(int side) => Next(Next(side));

    // 4 √3 area / Σ edge², which is 1 for an equilateral triangle and negative for an inverted one.
    private static double Quality(Vector3D a, Vector3D b, Vector3D c) =>
        2 * Math.Sqrt(3) * (b - a).Cross(c - a).Z / ((b - a).Dot(b - a) + (c - b).Dot(c - b) + (a - c).Dot(a - c));

    // The cells (a, b, p) and (b, a, q) become (q, p, a) and (p, q, b). The last passes flip for the cells' quality alone.
    private void Flip(bool byCount)
    {
        for (var side = 0; side < across.Length; side++)
        {
            var other = across[side];
            if (other < side)
            {
                continue;
            }

            var (a, b, p, q) = (corners[side], corners[other], corners[Previous(side)], corners[Previous(other)]);
            var before = Math.Min(Quality(nodes[a], nodes[b], nodes[p]), Quality(nodes[b], nodes[a], nodes[q]));
            var after = Math.Min(Quality(nodes[q], nodes[p], nodes[a]), Quality(nodes[p], nodes[q], nodes[b]));

            // Σ surplus² falls by twice this, less 4. The margin keeps rounding from settling a tie.
            var evensCounts = surplus[a] + surplus[b] - surplus[p] - surplus[q] > 2.01;
            if (byCount ? evensCounts && after > PassingQuality : after > 1.01 * before)
            {
                var (bp, pa, aq, qb) = (across[Next(side)], across[Previous(side)], across[Next(other)], across[Previous(other)]);
                (corners[side], corners[other]) = (q, p);
                Set(Next(side), p, pa);
                Set(Previous(side), a, aq);
                Set(Next(other), q, qb);
                Set(Previous(other), b, bp);
                (surplus[a], surplus[b]) = (surplus[a] - 1, surplus[b] - 1);
                (surplus[p], surplus[q]) = (surplus[p] + 1, surplus[q] + 1);
            }
        }
    }

    private void Set(int side, int corner, int neighbour)
    {
        (corners[side], across[side]) = (corner, neighbour);
        if (neighbour >= 0)
        {
            across[neighbour] = side;
        }
    }

    private void Move()
    {
        var (isDone, ring) = ((bool[])isFixed.Clone(), new List<Vector3D>());
        for (var first = 0; first < corners.Length; first++)
        {
            var node = corners[first];
            if (isDone[node])
            {
                continue;
            }

            isDone[node] = true;
            ring.Clear();
            Vector3D offset = default;
            for (var side = first; side != first || ring.Count == 0; side = across[Previous(side)])
            {
                ring.Add(nodes[corners[Next(side)]]);
                offset += ring[^1] - nodes[node];
            }

            var middle = nodes[node] + offset / ring.Count;
            if (WorstAround(middle) is var quality && (quality >= FairQuality || quality > WorstAround(nodes[node])))
            {
                nodes[node] = middle;
            }
        }

        double WorstAround(Vector3D centre)
        {
            var worst = Quality(centre, ring[^1], ring[0]);
            for (var index = 1; index < ring.Count; index++)
            {
                worst = Math.Min(worst, Quality(centre, ring[index - 1], ring[index]));
            }

            return worst;
        }
    }
}
