using System.Numerics;
using System.Runtime.CompilerServices;
using Hemivar.Numerics;

namespace Hemivar.Meshes;

/// <summary>
/// Pairs the sides of all cells. The sides are first dealt into bins by their lowest corners, in one pass through the cells.
/// Each bin is then small enough to be matched within the processor's cache, however the mesh is numbered.
/// </summary>
internal sealed class SidePairing
{
    // A key has the lowest corner's place in its bin, two fields for the other corners, and one bit each for the shape and the
    // direction.
    private const int BinBits = 10;
    private const int NodeBits = 26;
    private const int CellsPerTask = 1 << 14;

    private readonly Mesh mesh;
    private readonly int[][] cornersOfSides = new int[(int)CellType.Pyramid5 + 1][];
    private readonly ulong[] keys;
    private readonly int[] facets;

    private SidePairing(Mesh mesh, int sideCount)
    {
        this.mesh = mesh;
        keys = HugePages.Uninitialized<ulong>(sideCount);
        facets = HugePages.Uninitialized<int>(sideCount);
    }

    public static PairedSides Of(Mesh mesh)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(mesh.Nodes.Length, 1 << NodeBits);
        var types = mesh.Cells.DistinctTypes();
        var sideCount = 0;
        foreach (var type in types)
        {
            sideCount += mesh.Cells.CountOf(type) * ReferenceCell.Of(type).Sides.Length;
        }

        var pairing = new SidePairing(mesh, sideCount);
        foreach (var type in types)
        {
            pairing.cornersOfSides[(int)type] = CornersOfSides(ReferenceCell.Of(type));
        }

        return pairing.Match(pairing.Deal());
    }

    // Four places for each side, with -1 for the corners that it lacks.
    private static int[] CornersOfSides(ReferenceCell shape)
    {
        var table = new int[4 * shape.Sides.Length];
        Array.Fill(table, -1);
        for (var side = 0; side < shape.Sides.Length; side++)
        {
            Array.Copy(shape.Sides[side].Nodes, 0, table, 4 * side, ReferenceCell.Of(shape.Sides[side].Type).CornerCount);
        }

        return table;
    }

    /// <summary>Fills the keys and the facets bin by bin, and returns where each bin starts.</summary>
    private int[] Deal()
    {
        var starts = new int[(mesh.Nodes.Length >> BinBits) + 2];
        var places = new int[(mesh.CellCount + CellsPerTask - 1) / CellsPerTask][];
        Workers.For(places.Length, (task, _) => Deal(task, places[task] = new int[starts.Length], onlyCount: true));
        var place = 0;
        for (var bin = 0; bin < starts.Length; bin++)
        {
            starts[bin] = place;
            foreach (var counts in places)
            {
                (counts[bin], place) = (place, place + counts[bin]);
            }
        }

        Workers.For(places.Length, (task, _) => Deal(task, places[task], onlyCount: false));
        return starts;
    }

    private void Deal(int task, int[] places, bool onlyCount)
    {
        for (var cell = task * CellsPerTask; cell < Math.Min(mesh.CellCount, (task + 1) * CellsPerTask); cell++)
        {
            var nodes = mesh.NodesOf(cell);
            var corners = cornersOfSides[(int)mesh.TypeOf(cell)];
            for (var at = 0; at < corners.Length; at += 4)
            {
                var (a, b) = (nodes[corners[at]], nodes[corners[at + 1]]);
                var (lowest, others) = corners[at + 2] < 0 ? Edge(a, b)
                    : corners[at + 3] < 0 ? Triangle(a, b, nodes[corners[at + 2]])
                    : Quadrangle(a, b, nodes[corners[at + 2]], nodes[corners[at + 3]]);
                var place = places[lowest >> BinBits]++;
                if (!onlyCount)
                {
                    (keys[place], facets[place]) = ((ulong)lowest << (64 - BinBits) | others, 8 * cell + at / 4);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (int Lowest, ulong Others) Edge(int a, int b) => (Lower(a, b), Pack(0, a ^ b) | Below(a, b));

    // The direction is the parity of the permutation that sorts the corners.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (int Lowest, ulong Others) Triangle(int a, int b, int c)
    {
        var (lowest, highest) = (Lower(a, Lower(b, c)), -Lower(-a, Lower(-b, -c)));
        return (lowest, Pack(a + b + c - lowest - highest, highest) | (Below(a, b) ^ Below(b, c) ^ Below(a, c)));
    }

    // The diagonal from the lowest corner, and the bits in which the ends of the other diagonal differ.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (int Lowest, ulong Others) Quadrangle(int a, int b, int c, int d)
    {
        if (Lower(b, d) < Lower(a, c))
        {
            (a, b, c, d) = (b, c, d, a);
        }

        return (Lower(a, c), Pack(a ^ c, b ^ d) | 2 | (Below(a, c) ^ Below(b, d)));
    }

    private static ulong Pack(int first, int second) => ((ulong)first << NodeBits | (uint)second) << 2;

    // Without branches, which would be guessed wrong half of the time.
    private static int Lower(int a, int b) => b + ((a - b) & ((a - b) >> 31));

    private static uint Below(int a, int b) => (uint)(a - b) >> 31;

    private PairedSides Match(int[] starts)
    {
        var tables = new int[Workers.Count][];
        var outerOfBin = new List<int>[starts.Length - 1];
        var overlaps = new int[]?[outerOfBin.Length];
        Workers.For(
            outerOfBin.Length,
            (bin, worker) => overlaps[bin] = Match(starts[bin], starts[bin + 1], ref tables[worker], outerOfBin[bin] = []));

        var outer = new List<int>();
        Array.ForEach(outerOfBin, outer.AddRange);
        outer.Sort();
        var outerFacets = new Facet[outer.Count];
        for (var index = 0; index < outer.Count; index++)
        {
            outerFacets[index] = new Facet(outer[index] / 8, outer[index] % 8);
        }

        return new PairedSides(outerFacets, Array.Find(overlaps, overlap => overlap is not null));
    }

    // Open addressing on one more than a side's place. A side that has found its partner has its facet complemented.
    private int[]? Match(int from, int to, ref int[] table, List<int> outer)
    {
        var size = (int)BitOperations.RoundUpToPowerOf2(2 * (uint)(to - from) + 2);
        var slots = (table = table?.Length >= size ? table : new int[size]).AsSpan(0, size);
        slots.Clear();
        int[]? overlap = null;
        for (var side = from; side < to; side++)
        {
            var key = keys[side];
            var slot = (int)((key >> 1) * 0x9E3779B97F4A7C15 >> BitOperations.LeadingZeroCount((ulong)size - 1));
            while (slots[slot] != 0 && (keys[slots[slot] - 1] ^ key) > 1)
            {
                slot = (slot + 1) & (size - 1);
            }

            var first = slots[slot] - 1;
            if (first < 0)
            {
                slots[slot] = side + 1;
                continue;
            }

            var partner = facets[first];
            if ((partner < 0 || keys[first] == key) && overlap is null)
            {
                var sameWay = Array.IndexOf(keys, key, from);
                overlap = [Math.Max(facets[sameWay], ~facets[sameWay]) / 8, facets[side] / 8];
            }

            (facets[first], facets[side]) = (Math.Min(partner, ~partner), ~facets[side]);
        }

        foreach (var facet in facets.AsSpan(from..to))
        {
            if (facet >= 0)
            {
                outer.Add(facet);
            }
        }

        return overlap;
    }
}

/// <summary>
/// The sides that have no partner, and two cells that run through a common side in the same direction, if there are any.
/// </summary>
internal sealed record PairedSides(Facet[] Outer, int[]? Overlap);
