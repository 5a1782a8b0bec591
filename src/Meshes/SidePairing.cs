using System.Numerics;
using Hemivar.Numerics;

namespace Hemivar.Meshes;

/// <summary>Pairs the sides of all cells. Each side is dealt with at its lowest corner, among the few cells around that node.</summary>
internal sealed class SidePairing
{
    private const int NodesPerTask = 4096;

    public SidePairing(Mesh mesh)
    {
        var sidesAtCorner = new CornerOfSide[(int)CellType.Pyramid5 + 1][][];
        mesh.Cells.DistinctTypes().ForEach(type => sidesAtCorner[(int)type] = SidesAtEachCorner(ReferenceCell.Of(type)));

        // The first call builds the table of cells around each node, which the tasks then share.
        mesh.Topology.CellsAround(0);
        var tasks = new NodeRange[(mesh.Nodes.Length + NodesPerTask - 1) / NodesPerTask];
        Workers.For(tasks.Length, (task, _) =>
        {
            var range = tasks[task] = new NodeRange(mesh, sidesAtCorner);
            for (var node = task * NodesPerTask; node < Math.Min(mesh.Nodes.Length, (task + 1) * NodesPerTask); node++)
            {
                range.PairSidesAt(node);
            }
        });

        var outer = new List<int>();
        foreach (var range in tasks)
        {
            outer.AddRange(range.Outer);
            Overlap ??= range.Overlap;
        }

        outer.Sort();
        OuterFacets = new Facet[outer.Count];
        for (var index = 0; index < outer.Count; index++)
        {
            OuterFacets[index] = new Facet(outer[index] / 8, outer[index] % 8);
        }
    }

    public Facet[] OuterFacets { get; }

    /// <summary>Two cells that run through a common side in the same direction, and so lie on the same side of it.</summary>
    public (int First, int Second)? Overlap { get; }

    private static CornerOfSide[][] SidesAtEachCorner(ReferenceCell shape)
    {
        var table = new CornerOfSide[shape.NodeCount][];
        Array.Fill(table, []);
        for (var side = 0; side < shape.Sides.Length; side++)
        {
            var corners = shape.Sides[side].Nodes;
            var count = ReferenceCell.Of(shape.Sides[side].Type).CornerCount;
            for (var place = 0; place < count; place++)
            {
                // An edge has no corner after its end or before its start; the corner itself stands in.
                var next = corners[count == 2 ? 1 : (place + 1) % count];
                var previous = corners[count == 2 ? 0 : (place + count - 1) % count];
                table[corners[place]] = [.. table[corners[place]], new CornerOfSide(side, next, previous, corners[count == 4 ? place ^ 2 : place])];
            }
        }

        return table;
    }

    /// <summary>A side seen from one of its corners. Only a quadrangle has an opposite corner; elsewhere that is the corner itself.</summary>
    private sealed record CornerOfSide(int Side, int Next, int Previous, int Opposite);

    /// <summary>A side by the corners beside and opposite its lowest one, with the facet (8 × cell + side, or -1) that runs through it each way.</summary>
    private struct Slot
    {
        public long Neighbours;
        public int Opposite;
        public int Forward;
        public int Backward;
    }

    private sealed class NodeRange(Mesh mesh, CornerOfSide[][][] sidesAtCorner)
    {
        private readonly MeshTopology topology = mesh.Topology;
        private Slot[] slots = [];
        private int[] taken = [];
        private int takenCount;

        public List<int> Outer { get; } = [];

        public (int, int)? Overlap { get; private set; }

        public void PairSidesAt(int node)
        {
            var around = topology.CellsAround(node);
            if (slots.Length < 8 * around.Length)
            {
                slots = new Slot[BitOperations.RoundUpToPowerOf2(8 * (uint)around.Length)];
                taken = new int[slots.Length / 2];
            }

            foreach (var cell in around)
            {
                var nodes = mesh.NodesOf(cell);
                var corner = 0;
                while (nodes[corner] != node)
                {
                    corner++;
                }

                foreach (var side in sidesAtCorner[(int)mesh.TypeOf(cell)][corner])
                {
                    var (next, previous, opposite) = (nodes[side.Next], nodes[side.Previous], nodes[side.Opposite]);
                    if (((next - node) | (previous - node) | (opposite - node)) >= 0)
                    {
                        Add(next, previous, opposite, 8 * cell + side.Side);
                    }
                }
            }

            for (; takenCount > 0; takenCount--)
            {
                ref var slot = ref slots[taken[takenCount - 1]];
                if ((slot.Forward | slot.Backward) < 0)
                {
                    Outer.Add(Math.Max(slot.Forward, slot.Backward));
                }

                slot.Neighbours = 0;
            }
        }

        private void Add(int next, int previous, int opposite, int facet)
        {
            var neighbours = (long)Math.Min(next, previous) << 32 | (uint)Math.Max(next, previous);
            var place = (int)((ulong)neighbours * 0x9E3779B97F4A7C15 >> 33) & (slots.Length - 1);
            while (slots[place].Neighbours != 0 && (slots[place].Neighbours != neighbours || slots[place].Opposite != opposite))
            {
                place = (place + 1) & (slots.Length - 1);
            }

            ref var slot = ref slots[place];
            if (slot.Neighbours == 0)
            {
                slot = new Slot { Neighbours = neighbours, Opposite = opposite, Forward = -1, Backward = -1 };
                taken[takenCount++] = place;
            }

            ref var sameWay = ref next > previous ? ref slot.Forward : ref slot.Backward;
            if (sameWay >= 0)
            {
                Overlap ??= (sameWay / 8, facet / 8);
            }

            sameWay = facet;
        }
    }
}
