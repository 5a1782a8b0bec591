using Hemivar.Numerics.Panels;

namespace Hemivar.Numerics.Cholesky;

/// <summary>
/// Groups the columns of an elimination tree into supernodes, which are stored dense. A child joins its parent
/// whenever a model of the run time says that the zeros this stores cost less than a separate update. The kept nodes are the last
/// supernode.
/// </summary>
internal sealed class Supernodes
{
    // The model, in floating-point operations of a large product.
    private const double CostPerEntry = 400;
    private const double CostPerUpdatedEntry = 25;
    private const double CostPerSupernode = 20_000;

    private readonly EliminationTree tree;
    private readonly int[] supernodeOf, columns, starts, parents, heights;

    public Supernodes(EliminationTree tree, int blockSize)
    {
        this.tree = tree;
        int size = tree.Nodes.Length, count = 0;
        (int[] widths, bool[] joinsParent) = Amalgamate(tree, blockSize);
        supernodeOf = new int[size];
        foreach (int column in tree.Postorder)
        {
            supernodeOf[column] = joinsParent[column] ? -1 : count++;
        }

        (starts, parents, heights) = (new int[count + 1], new int[count], new int[count]);
        for (int column = size - 1; column >= 0; column--)
        {
            int above = tree.Parents[column] < 0 ? -1 : supernodeOf[tree.Parents[column]];
            if (joinsParent[column])
            {
                supernodeOf[column] = above;
                continue;
            }

            int supernode = supernodeOf[column];
            parents[supernode] = above;
            starts[supernode + 1] = widths[column];
            heights[supernode] = widths[column] + (column < tree.Eliminated ? tree.Counts[column] - 1 : 0);
        }

        Indices.Accumulate(starts);
        columns = Indices.SortByKey(OrderByFirstNeighbour(), supernodeOf, count);
        Nodes = new int[size];
        for (int position = 0; position < size; position++)
        {
            Nodes[position] = tree.Nodes[columns[position]];
        }
    }

    /// <summary>The nodes, supernode by supernode.</summary>
    public int[] Nodes { get; }

    /// <summary>Lists the rows of every supernode, and cuts the supernodes into panels.</summary>
    public PanelLayout LayOut(int blockSize)
    {
        int[] columnStarts = new int[starts.Length], rowStarts = new int[starts.Length];
        for (int supernode = 0; supernode < parents.Length; supernode++)
        {
            columnStarts[supernode + 1] = starts[supernode + 1] * blockSize;
            rowStarts[supernode + 1] = checked(rowStarts[supernode] + heights[supernode] * blockSize);
        }

        // A row belongs to the supernodes on the paths from its earlier neighbours up to its own. Taking rows in order sorts
        // every list.
        int[] rows = GC.AllocateUninitializedArray<int>(rowStarts[^1], pinned: true), ends = [.. rowStarts],
        lastRow = Indices.Filled(parents.Length, -1);
        for (int position = 0; position < columns.Length; position++)
        {
            Append(supernodeOf[columns[position]], position);
            foreach (int earlier in tree.Earlier(columns[position]))
            {
                for (int supernode = supernodeOf[earlier]; lastRow[supernode] != position; supernode = parents[supernode])
                {
                    Append(supernode, position);
                }
            }
        }

        return new PanelLayout(columnStarts, rowStarts, rows, parents, tree.Eliminated * blockSize);

        void Append(int supernode, int position)
        {
            lastRow[supernode] = position;
            for (int i = 0; i < blockSize; i++)
            {
                rows[ends[supernode]++] = position * blockSize + i;
            }
        }
    }

    private static (int[] Widths, bool[] JoinsParent) Amalgamate(EliminationTree tree, int blockSize)
    {
        int[] widths = Indices.Filled(tree.Nodes.Length, 1);
        bool[] joinsParent = new bool[widths.Length];
        for (int column = 0; column < widths.Length; column++)
        {
            int parent = tree.Parents[column];
            if (parent >= 0 && (parent < tree.Eliminated ? JoiningPays(column, parent) : column >= tree.Eliminated))
            {
                joinsParent[column] = true;
                widths[parent] += widths[column];
            }
        }

        return (widths, joinsParent);

        bool JoiningPays(int child, int parent) =>
            Cost(widths[child] + widths[parent], parent) <= Cost(widths[child], child) + Cost(widths[parent], parent);

        // The unused half of the diagonal block is left out: panels bound it, and it must not split a chain of equal columns.
        double Cost(int nodes, int top)
        {
            double width = nodes * blockSize, below = (tree.Counts[top] - 1) * blockSize;
            return PanelLayout.EliminationFlops(width, below) + CostPerEntry * width * (0.5 * width + below)
                + CostPerUpdatedEntry * 0.5 * below * below + CostPerSupernode;
        }
    }

    // The order within a supernode is free. Nodes that touch the same earlier part of the mesh are put together,
    // so that the rows of an update fall on few strips of its target.
    private int[] OrderByFirstNeighbour()
    {
        int[] keys = new int[supernodeOf.Length];
        for (int column = 0; column < keys.Length; column++)
        {
            int key = supernodeOf[column];
            foreach (int earlier in tree.Earlier(column))
            {
                key = Math.Min(key, supernodeOf[earlier]);
            }

            keys[column] = key;
        }

        return Indices.SortByKey(tree.Postorder, keys, parents.Length);
    }
}
