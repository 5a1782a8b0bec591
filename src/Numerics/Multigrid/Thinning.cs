using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Hemivar.Numerics.Multigrid;

/// <summary>
/// Drops from a row of the prolongation P the aggregates that hardly move its node, which makes every coarser matrix sparser.
/// With R_J the rigid motions in the unknowns of aggregate J, the node's own aggregate I takes over: P_I += P_J R_J R_I⁻¹. So P
/// still gives the rigid motions exactly.
/// </summary>
internal static class Thinning
{
    /// <summary>An aggregate is dropped if its translations move the node by less than this share.</summary>
    private const double LeastShare = 0.15;

    /// <summary>
    /// A motion with less than this share of its length apart from the others would magnify the rounding of R_I⁻¹.
    /// </summary>
    private const double LeastPivot = 1e-6;

    /// <summary>Thins the row of a node that has only translations.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Apply(RowSum row, int own, NodeSet coarse)
    {
        int count = coarse.MotionCount, width = coarse.Width;
        ReadOnlySpan<double> triangle = coarse.MotionsOf(own);
        for (int motion = 0; motion < count; motion++)
        {
            // The first three rows of R hold the translations, and with them the distance from the centre of the rotations.
            double far = Math.Abs(triangle[motion]) + Math.Abs(triangle[count + motion]) + Math.Abs(triangle[2 * count + motion]);
            if (!(triangle[motion * count + motion] > LeastPivot * far))
            {
                return;
            }
        }

        // The blocks of an aggregate are next to each other in the row, and removing them from the end keeps them so.
        Span<Vector256<double>> lost = stackalloc Vector256<double>[count];
        for (int place = row.Count - width; place >= 0; place -= width)
        {
            int aggregate = row.Columns[place] / width;
            ReadOnlySpan<double> motions = coarse.MotionsOf(aggregate);
            if (aggregate != own && ShareOf(row.Blocks[place], motions, count) < LeastShare)
            {
                for (int part = width - 1; part >= 0; part--)
                {
                    AddMotions(row.Remove(aggregate * width + part), motions[(Block.Side * part * count)..], lost);
                }
            }
        }

        // lost ← lost R_I⁻¹, by substitution.
        for (int motion = 0; motion < count; motion++)
        {
            for (int earlier = 0; earlier < motion; earlier++)
            {
                lost[motion] -= triangle[earlier * count + motion] * lost[earlier];
            }

            lost[motion] /= triangle[motion * count + motion];
        }

        for (int part = 0; part < width; part++)
        {
            row[own * width + part].Add(new(lost[Block.Side * part], lost[Block.Side * part + 1], lost[Block.Side * part + 2]));
        }
    }

    // The longest move of the node under a unit translation of the aggregate. In the plane the third motion is the rotation.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double ShareOf(in Block block, ReadOnlySpan<double> motions, int count)
    {
        double most = 0;
        for (int motion = 0; motion < (count == 6 ? 3 : 2); motion++)
        {
            Vector256<double> move = block.Times(motions[motion], motions[count + motion], motions[2 * count + motion]);
            most = double.MaxNative(most, move[0] * move[0] + move[1] * move[1] + move[2] * move[2]);
        }

        return Math.Sqrt(most);
    }

    // Adds the product of a block and three rows of R.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddMotions(in Block block, ReadOnlySpan<double> rows, Span<Vector256<double>> sums)
    {
        for (int motion = 0; motion < sums.Length; motion++)
        {
            sums[motion] = block.Times(rows[motion], rows[sums.Length + motion], rows[2 * sums.Length + motion], sums[motion]);
        }
    }
}
