using System.Numerics;

namespace Hemivar.Numerics.Ordering;

/// <summary>
/// Orders a subgraph of at most 64 nodes by minimum degree, on bit sets. The degrees count the halo, so nodes next to it go late.
/// </summary>
internal sealed class MinimumDegree(Graph graph)
{
    public const int MostNodes = 64;

    // One word for the subgraph's own nodes, the others for the halo. A larger halo shares bits, which only blurs the degrees.
    private const int Words = 4;
    private const int HaloBits = 64 * (Words - 1);
    private const int TableSize = 1024;

    private readonly ulong[] sets = new ulong[MostNodes * Words];
    private readonly int[] degrees = new int[MostNodes], tableNodes = new int[TableSize], tableBits = new int[TableSize];

    public void Order(ReadOnlySpan<Vertex> vertices, Span<int> order)
    {
        FillSets(vertices);
        ulong remaining = vertices.Length == MostNodes ? ulong.MaxValue : (1UL << vertices.Length) - 1;
        for (int step = 0; step < vertices.Length; step++)
        {
            int best = int.MaxValue;
            for (ulong rest = remaining; rest != 0; rest &= rest - 1)
            {
                int node = BitOperations.TrailingZeroCount(rest), excess = degrees[node] * MostNodes + node - best;
                best += excess & (excess >> 31);
            }

            int pivot = best % MostNodes;
            order[step] = vertices[pivot].Node;
            remaining &= ~(1UL << pivot);
            ReadOnlySpan<ulong> clique = sets.AsSpan(pivot * Words, Words);
            for (ulong rest = clique[0] & remaining; rest != 0; rest &= rest - 1)
            {
                int node = BitOperations.TrailingZeroCount(rest);
                Span<ulong> set = sets.AsSpan(node * Words, Words);
                set[0] = (set[0] | clique[0]) & remaining;
                set[1] |= clique[1];
                set[2] |= clique[2];
                set[3] |= clique[3];
                degrees[node] = Size(set);
            }
        }
    }

    private static int Size(ReadOnlySpan<ulong> set) =>
        BitOperations.PopCount(set[0]) + BitOperations.PopCount(set[1]) + BitOperations.PopCount(set[2])
            + BitOperations.PopCount(set[3]);

    private void FillSets(ReadOnlySpan<Vertex> vertices)
    {
        Array.Clear(sets);
        tableNodes.AsSpan().Fill(-1);
        for (int i = 0; i < vertices.Length; i++)
        {
            int slot = Find(vertices[i].Node);
            (tableNodes[slot], tableBits[slot]) = (vertices[i].Node, i);
        }

        for (int i = 0, halo = 0; i < vertices.Length; i++)
        {
            foreach (int neighbour in graph.NeighboursOf(vertices[i].Node))
            {
                int slot = Find(neighbour);
                if (tableNodes[slot] < 0)
                {
                    tableNodes[slot] = halo < TableSize / 2 ? neighbour : -1;
                    tableBits[slot] = MostNodes + halo++ % HaloBits;
                }

                sets[i * Words + (tableBits[slot] >> 6)] |= 1UL << tableBits[slot];
            }

            degrees[i] = Size(sets.AsSpan(i * Words, Words));
        }
    }

    // The slot of a node in a hash table with linear probing, or the free slot where it would go.
    private int Find(int node)
    {
        int slot = (int)(((uint)node * 2654435769u) >> 22);
        while (tableNodes[slot] >= 0 && tableNodes[slot] != node)
        {
            slot = (slot + 1) & (TableSize - 1);
        }

        return slot;
    }
}
