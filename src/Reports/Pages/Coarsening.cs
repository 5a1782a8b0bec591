using System.Runtime.CompilerServices;
using Hemivar.Contracts;
using Hemivar.Meshes;

namespace Hemivar.Reports.Pages;

/// <summary>
/// Thins a surface by collapsing short edges onto one of their ends, so every point that remains is a node with its true
/// values. Corners stay, a point of the outline moves only along it, and a graded mesh stays graded.
/// </summary>
public sealed class Coarsening
{
    private const byte Inner = 0;
    private const byte OnOutline = 1;
    private const byte Pinned = 2;

    /// <summary>The cosine of 20°. An outline that bends more has a corner.</summary>
    private const double Corner = 0.94;

    private readonly Vector3D[] points;
    private readonly byte[] ranks;
    private readonly int[] targets;
    private readonly bool[] touched;
    private readonly int[] triangles;
    private readonly int[] outline;
    private int triangleEnd;
    private int outlineEnd;

    private Coarsening(Surface surface)
    {
        points = surface.Points;
        (triangles, outline) = ([.. surface.Triangles], [.. surface.Outline]);
        (triangleEnd, outlineEnd) = (triangles.Length, outline.Length);
        (ranks, targets, touched) = (new byte[points.Length], [.. Enumerable.Range(0, points.Length)], new bool[points.Length]);
    }

    /// <summary>
    /// The surface itself if it is small enough, or else one of at most <paramref name="mostTriangles"/>.
    /// </summary>
    /// <param name="surface">The full surface.</param>
    /// <param name="kept">Points that must remain, such as those where a field peaks.</param>
    /// <param name="mostTriangles">The most triangles to keep.</param>
    public static Surface Of(Surface surface, IReadOnlyList<int> kept, int mostTriangles = Surface.MostTriangles)
    {
        var budget = 3 * mostTriangles;
        if (surface.Triangles.Length <= budget)
        {
            return surface;
        }

        var work = new Coarsening(surface);
        var size = BoundingBox.Around(surface.Points, surface.Triangles).Extent.Length;
        work.RankOutline();
        for (var longest = size / 200; work.triangleEnd > budget;)
        {
            // A surface with too many corners to keep, such as one of voxels, has to lose some.
            if (longest > size / 20)
            {
                Array.Clear(work.ranks);
            }

            for (var i = 0; i < kept.Count && longest < size; i++)
            {
                work.ranks[kept[i]] = Pinned;
            }

            var before = work.triangleEnd;
            work.Pass(longest);
            longest *= work.triangleEnd > 0.9 * before ? 1.3 : 1;
        }

        return new(surface.Points, work.triangles[..work.triangleEnd], work.outline[..work.outlineEnd], []);
    }

    private void RankOutline()
    {
        var firstNeighbours = new Dictionary<int, int>();
        for (var end = 0; end < outlineEnd; end++)
        {
            // A point is a corner unless exactly two edges meet there, nearly in line.
            var (point, neighbour) = (outline[end], outline[end ^ 1]);
            ranks[point] = Pinned;
            if (!firstNeighbours.TryAdd(point, neighbour) && firstNeighbours[point] is >= 0 and var first)
            {
                var cosine = (points[point] - points[first]).Normalized().Dot((points[neighbour] - points[point]).Normalized());
                ranks[point] = cosine > Corner ? OnOutline : Pinned;
                firstNeighbours[point] = -1;
            }
        }
    }

    /// <summary>Collapses edges that share no point: the shortest of each triangle, where that is allowed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Pass(double longest)
    {
        Array.Clear(touched);
        for (var i = 0; i < outlineEnd; i += 2)
        {
            // The outline keeps shorter edges than the rest, as the eye follows it.
            if (Squared(outline[i], outline[i + 1]) < longest * longest / 4)
            {
                Collapse(outline[i], outline[i + 1], OnOutline);
            }
        }

        for (var i = 0; i < triangleEnd; i += 3)
        {
            var (a, b, c) = (triangles[i], triangles[i + 1], triangles[i + 2]);
            var (ab, bc, ca) = (Squared(a, b), Squared(b, c), Squared(c, a));
            var (from, to, least) = ab <= bc && ab <= ca ? (a, b, ab) : bc <= ca ? (b, c, bc) : (c, a, ca);
            if (least <= longest * longest)
            {
                Collapse(from, to, Inner);
            }
        }

        (triangleEnd, outlineEnd) = (Renumber(triangles, triangleEnd, 3), Renumber(outline, outlineEnd, 2));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Squared(int a, int b)
    {
        var difference = points[a] - points[b];
        return difference.Dot(difference);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Collapse(int a, int b, byte highestRank)
    {
        var (moved, staying) = ranks[a] <= ranks[b] ? (a, b) : (b, a);
        if (!touched[a] && !touched[b] && ranks[moved] <= highestRank)
        {
            (targets[moved], touched[a], touched[b]) = (staying, true, true);
        }
    }

    /// <summary>
    /// Applies the collapses to edges or triangles, drops those that vanish, and returns the length that is left.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Renumber(int[] items, int end, int width)
    {
        var length = 0;
        for (var i = 0; i < end; i += width)
        {
            var (a, b, last) = (targets[items[i]], targets[items[i + 1]], targets[items[i + width - 1]]);
            if (a != b && a != last && (width == 2 || b != last))
            {
                (items[length], items[length + 1], items[length + width - 1]) = (a, b, last);
                length += width;
            }
        }

        return length;
    }
}
