using System.Runtime.CompilerServices;

namespace Hemivar.Numerics.Multigrid;

/// <summary>
/// The coarsening of Vaněk, Mandel and Brezina (1996). The columns of a first prolongation Q are the rigid motions of each
/// aggregate, made orthonormal. One step of Jacobi's method lowers their energy: P = (I - ω D⁻¹ A) Q, with ω = 4 / (3 λ_max(D⁻¹
/// A)).
/// </summary>
internal sealed unsafe class SmoothedAggregation
{
    /// <summary>
    /// A motion that keeps less than this share of its length is one that the aggregate's other motions already give.
    /// </summary>
    private const double Dependent = 1e-9;

    /// <summary>These leave λ_max about a tenth too small, which does no harm.</summary>
    private const int PowerSteps = 8;

    /// <summary>ω λ_max. It minimises the greatest energy that a column of P can have.</summary>
    private const double Omega = 4.0 / 3;

    private const int AggregatesPerTask = 256;

    private readonly BlockRows<double> matrix;
    private readonly NodeSet fine;
    private readonly NodeSet coarse;
    private readonly int[] aggregateOf;
    private readonly BlockRows<double> inverses;

    private SmoothedAggregation(BlockRows<double> matrix, NodeSet fine)
    {
        var aggregates = new Aggregates(matrix, fine);
        int count = aggregates.Count, motions = fine.MotionCount;
        (this.matrix, this.fine, aggregateOf) = (matrix, fine, aggregates.OfNode);
        coarse = new(new double[3 * count], motions / Block.Side, motions, new double[count * motions * motions]);
        inverses = new(Indices.Identity(matrix.RowCount + 1), matrix.RowCount);
    }

    /// <summary>P, with the nodes that it starts from. The motions of <paramref name="fine"/> are overwritten by Q.</summary>
    public static (BlockRows<float> Prolongation, NodeSet Coarse) Coarsen(BlockRows<double> matrix, NodeSet fine)
    {
        var method = new SmoothedAggregation(matrix, fine);
        method.OrthonormaliseAll();
        matrix.ForRows(method.InvertDiagonal);
        double damping = Omega / method.LargestEigenvalue();
        int columnCount = method.coarse.Count * method.coarse.Width;
        var smoothed = BlockRows<float>.Build(matrix.RowCount, columnCount, (row, sum, _) => method.Smooth(row, damping, sum));
        return (smoothed, method.coarse);
    }

    private void OrthonormaliseAll()
    {
        var members = new List<int>[coarse.Count];
        for (int node = 0; node < aggregateOf.Length; node++)
        {
            if (aggregateOf[node] != Aggregates.None)
            {
                (members[aggregateOf[node]] ??= []).Add(node);
            }
        }

        Workers.ForRanges(members.Length, AggregatesPerTask, (from, to, _) =>
        {
            for (int aggregate = from; aggregate < to; aggregate++)
            {
                Orthonormalise(aggregate, members[aggregate]);
            }
        });
    }

    // The aggregate's motions are Q R, by two passes of Gram-Schmidt. R gives the motions in the unknowns of the coarse node.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Orthonormalise(int aggregate, List<int> members)
    {
        int count = fine.MotionCount, perNode = Block.Side * fine.Width, length = members.Count * perNode;
        double[] columns = new double[count * length];
        Exchange(intoColumns: true);
        Span<double> triangle = coarse.MotionsOf(aggregate);
        for (int motion = 0; motion < count; motion++)
        {
            Span<double> column = columns.AsSpan(motion * length, length);
            double before = Vectors.Norm(column);
            for (int turn = 0; turn < 2 * motion; turn++)
            {
                Span<double> earlier = columns.AsSpan(turn % motion * length, length);
                double share = Vectors.Dot(column, earlier);
                Vectors.AddScaled(column, -share, earlier);
                triangle[turn % motion * count + motion] += share;
            }

            double after = Vectors.Norm(column);
            bool isNew = after > Dependent * before;
            triangle[motion * count + motion] = isNew ? after : 0;
            Vectors.Scale(column, isNew ? 1 / after : 0);
        }

        Exchange(intoColumns: false);
        Span<double> centre = coarse.Coordinates.AsSpan(3 * aggregate, 3);
        foreach (int node in members)
        {
            Vectors.AddScaled(centre, 1.0 / members.Count, fine.Coordinates.AsSpan(3 * node, 3));
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        void Exchange(bool intoColumns)
        {
            for (int member = 0; member < members.Count; member++)
            {
                Span<double> rows = fine.MotionsOf(members[member]);
                for (int unknown = 0; unknown < perNode; unknown++)
                {
                    for (int motion = 0; motion < count; motion++)
                    {
                        ref double inRows = ref rows[unknown * count + motion];
                        ref double inColumns = ref columns[motion * length + member * perNode + unknown];
                        inRows = inColumns = intoColumns ? inRows : inColumns;
                    }
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void InvertDiagonal(int from, int to)
    {
        for (int row = from; row < to; row++)
        {
            inverses[row] = matrix.IsEmpty(row) ? default : matrix[matrix.EntryOf(row, row)].Inverse();
        }
    }

    // The power method. D⁻¹ A has ones on its diagonal, so λ_max is at least that.
    private double LargestEigenvalue()
    {
        double[] x = Vectors.Random(Block.Side * matrix.RowCount), image = new double[x.Length];
        for (int step = 0; step < PowerSteps; step++)
        {
            matrix.ForRows((from, to) => MultiplyScaled(x, image, from, to));
            (x, image) = (image, x);
        }

        double growth = Vectors.Norm(x) / Vectors.Norm(image);
        return growth > 1 ? growth : 1;
    }

    // y = D⁻¹ A x
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MultiplyScaled(double[] x, double[] y, int from, int to)
    {
        fixed (int* starts = matrix.Starts, columns = matrix.Columns)
        fixed (double* values = matrix.Values, source = x, target = y)
        {
            for (int row = from; row < to; row++)
            {
                var (first, second, third) = BlockSparseMatrix.RowTimes(columns, values, starts[row], starts[row + 1], source);
                Block.StoreVector(inverses[row].Times(first, second, third), target + (long)Block.Side * row);
            }
        }
    }

    // A row of P = Q - ω D⁻¹ A Q.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Smooth(int row, double damping, RowSum sum)
    {
        Block scale = inverses[row].Scaled(-damping);
        AddTimesMotions(Block.Diagonal(1, 1, 1), row, sum);
        fixed (double* values = matrix.Values)
        {
            for (int entry = matrix.Starts[row]; entry < matrix.Starts[row + 1]; entry++)
            {
                // The pattern has empty blocks at prescribed unknowns, and between bodies in contact.
                double* block = values + (long)Block.Area * entry;
                if (block[0] != 0 || new ReadOnlySpan<double>(block, Block.Area).ContainsAnyExcept(0))
                {
                    Block factor = default;
                    factor.AddProduct(scale, block);
                    AddTimesMotions(factor, matrix.Columns[entry], sum);
                }
            }
        }

        if (fine.Width == 1 && aggregateOf[row] != Aggregates.None)
        {
            Thinning.Apply(sum, aggregateOf[row], coarse);
        }
    }

    // Adds the product of a block and a row of Q.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddTimesMotions(in Block factor, int row, RowSum sum)
    {
        int aggregate = aggregateOf[fine.Width == 1 ? row : row / fine.Width], count = fine.MotionCount;
        fixed (double* motions = &fine.Motions[Block.Side * count * row])
        {
            for (int part = 0; aggregate != Aggregates.None && part < coarse.Width; part++)
            {
                double* x = motions + Block.Side * part, y = x + count, z = y + count;
                ref Block block = ref sum[aggregate * coarse.Width + part];
                block.X = factor.Times(x[0], y[0], z[0], block.X);
                block.Y = factor.Times(x[1], y[1], z[1], block.Y);
                block.Z = factor.Times(x[2], y[2], z[2], block.Z);
            }
        }
    }
}
