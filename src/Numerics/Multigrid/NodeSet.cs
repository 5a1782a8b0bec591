namespace Hemivar.Numerics.Multigrid;

/// <summary>
/// The nodes of a level, with the rigid motions as its unknowns express them. Every coarser level must keep these motions.
/// </summary>
/// <param name="Coordinates">Three for each node.</param>
/// <param name="Width">The blocks of three unknowns at each node.</param>
/// <param name="MotionCount">Three in the plane, and six in space.</param>
/// <param name="Motions">For each unknown, its value in each motion.</param>
internal sealed record NodeSet(double[] Coordinates, int Width, int MotionCount, double[] Motions)
{
    public int Count => Coordinates.Length / 3;

    /// <summary>
    /// The nodes of a mesh. The translations come first, then the rotations; all are zero at prescribed unknowns.
    /// </summary>
    public static NodeSet OfMesh(double[] coordinates, int dimension, Func<int, int, bool> isFixed)
    {
        int count = dimension == 3 ? 6 : 3;
        var nodes = new NodeSet(coordinates, 1, count, new double[coordinates.Length * count]);
        for (int node = 0; node < nodes.Count; node++)
        {
            for (int axis = 0; axis < dimension; axis++)
            {
                if (isFixed(node, axis))
                {
                    continue;
                }

                // The rotation in the plane of an axis a and the next, b, is u_a = -x_b and u_b = x_a.
                Span<double> motions = nodes.MotionsOf(node).Slice(axis * count, count);
                int next = (axis + 1) % 3, previous = (axis + 2) % 3;
                motions[axis] = 1;
                if (next < dimension)
                {
                    motions[dimension + axis] = coordinates[next] - coordinates[3 * node + next];
                }

                if (previous < dimension)
                {
                    motions[dimension + previous] = coordinates[3 * node + previous] - coordinates[previous];
                }
            }
        }

        return nodes;
    }

    /// <summary>The rows of <see cref="Motions"/> for the unknowns of a node.</summary>
    public Span<double> MotionsOf(int node)
    {
        int length = Width * Block.Side * MotionCount;
        return Motions.AsSpan(node * length, length);
    }
}
