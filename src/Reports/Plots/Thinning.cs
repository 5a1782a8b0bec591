namespace Hemivar.Reports.Plots;

/// <summary>
/// Chooses the points that a reader could see, from their places in pixels. It bounds the size of a plot's files.
/// </summary>
internal static class Thinning
{
    /// <summary>A corner nearer than this many pixels to a straight line does not show, even in print.</summary>
    private const double Invisible = 0.05;

    /// <summary>Bounds the work of testing whether a run of points is straight.</summary>
    private const int LongestRun = 64;

    /// <summary>A line with more corners than this has several in each column of pixels. TeX is slow beyond it too.</summary>
    private const int MostCorners = 2400;

    /// <summary>A line that is one of many for a slider keeps fewer, and its marks are at least this many pixels apart.</summary>
    private const int MostCornersInFrame = 240, SpacingInFrame = 5;

    /// <summary>The indices of a line's ends, gaps and visible corners.</summary>
    public static List<int> Corners(PlotPoint[] pixels, bool isInFrame)
    {
        var corners = new List<int>();
        for (var i = 0; i < pixels.Length; i++)
        {
            if (i == 0 || i == pixels.Length - 1 || !IsStraight(pixels, corners[^1], i + 1))
            {
                corners.Add(i);
            }
        }

        var most = isInFrame ? MostCornersInFrame : MostCorners;
        return corners.Count <= most ? corners : Envelope(pixels, corners, most);
    }

    /// <summary>The indices of the points, without gaps and without those on the same pixel as an earlier one.</summary>
    public static List<int> Apart(PlotPoint[] pixels, bool isInFrame)
    {
        var (kept, taken) = (new List<int>(), new HashSet<int>());
        var spacing = isInFrame ? SpacingInFrame : 1;
        for (var i = 0; i < pixels.Length; i++)
        {
            var (column, row) = ((int)pixels[i].X / spacing, (int)pixels[i].Y / spacing);
            if (!double.IsNaN(pixels[i].X) && taken.Add(row * PlotStyle.Width + column))
            {
                kept.Add(i);
            }
        }

        return kept;
    }

    // Of each stretch of the line: its start, a gap if it has one, and its outermost points, so that no peak is lost.
    private static List<int> Envelope(PlotPoint[] pixels, List<int> corners, int most)
    {
        const int KeptOfStretch = 4;
        var kept = new SortedSet<int> { corners[^1] };
        foreach (var stretch in corners.Chunk(1 + KeptOfStretch * corners.Count / most))
        {
            kept.Add(stretch[0]);
            kept.UnionWith(stretch.Where(i => double.IsNaN(pixels[i].X)).Take(1));
            foreach (var sign in (int[])[-1, 1])
            {
                kept.Add(stretch.MaxBy(i => sign * pixels[i].X));
                kept.Add(stretch.MaxBy(i => sign * pixels[i].Y));
            }
        }

        return [.. kept];
    }

    // A gap anywhere makes the distance NaN, and the run not straight.
    private static bool IsStraight(PlotPoint[] pixels, int from, int to)
    {
        var (x, y) = (pixels[to].X - pixels[from].X, pixels[to].Y - pixels[from].Y);
        for (var i = from + 1; i < to; i++)
        {
            var (dx, dy) = (pixels[i].X - pixels[from].X, pixels[i].Y - pixels[from].Y);
            var share = Math.Clamp((dx * x + dy * y) / (x * x + y * y + double.Epsilon), 0, 1);
            if (!(double.Hypot(dx - share * x, dy - share * y) <= Invisible))
            {
                return false;
            }
        }

        return to - from <= LongestRun;
    }
}
