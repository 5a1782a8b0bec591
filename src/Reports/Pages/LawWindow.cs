using Hemivar.Reports.Plots;
using Hemivar.Solver.Solutions;

namespace Hemivar.Reports.Pages;

/// <summary>
/// The part of a law's plane that a plot shows. A penalty's graph leaves any window at once, so graphs are cut to it.
/// </summary>
public sealed record LawWindow(double Left, double Right, double Bottom, double Top)
{
    /// <summary>A window on the points and on the features of the graph near them.</summary>
    /// <param name="points">The computed points.</param>
    /// <param name="length">The width to take when all points have the same x.</param>
    /// <param name="fromZero">Whether x is a length of slip, of which only the positive side is shown.</param>
    /// <param name="isSteep">Whether a penalty is among the laws.</param>
    public static LawWindow Around(IReadOnlyList<PlottedPoint> points, double length, bool fromZero, bool isSteep)
    {
        var (left, right, loadedLeft, bottom, top) = (0.0, 0.0, 0.0, 0.0, 0.0);
        foreach (var point in points)
        {
            (left, right) = (Math.Min(left, point.X), Math.Max(right, point.X));
            (bottom, top) = (Math.Min(bottom, point.Y), Math.Max(top, point.Y));
            loadedLeft = point.Result.Status == ContactStatus.Open ? loadedLeft : Math.Min(loadedLeft, point.X);
        }

        // Wide gaps would squeeze the loaded points into a sliver.
        var smallest = 1e-5 * length;
        left = right - loadedLeft > smallest && top > bottom ? Math.Max(left, loadedLeft - 3 * (right - loadedLeft)) : left;
        var width = right - left > smallest ? right - left : length;
        var (near, far) = (left - width, right + width);
        foreach (var jump in points[0].Jumps)
        {
            (left, right) = jump > near && jump < far ? (Math.Min(left, jump), Math.Max(right, jump)) : (left, right);
        }

        var margin = 0.12 * Math.Max(width, right - left);
        var headroom = top > bottom ? (isSteep ? 0.15 : 3) * (top - bottom) : isSteep ? 1 : 1e300;
        return new(fromZero ? 0 : left - margin, right + margin, bottom - headroom, top + headroom);
    }

    /// <summary>The point's own graph, as far as it lies in the window.</summary>
    public List<PlotPoint> Trace(PlottedPoint point)
    {
        var height = Top - Bottom;
        var curve = Curves.Sample(x => Math.Clamp(point.Graph(x), Bottom - height, Top + height), Left, Right, point.Jumps);

        // At no slip, friction leaps from -τ to τ, and the upper half of that is shown. The shear of a bond has no leap there.
        if (Left == 0)
        {
            curve[0] = new(0, double.MinNumber(double.MaxNumber(curve[0].Y, 0), curve[1].Y));
        }

        var inside = new List<PlotPoint>();
        for (var i = 1; i < curve.Count; i++)
        {
            var (from, to) = (curve[i - 1], curve[i]);
            if (!(Math.Max(from.Y, to.Y) >= Bottom && Math.Min(from.Y, to.Y) <= Top))
            {
                continue;
            }

            var start = Cut(from, to);
            if (inside.Count == 0 || inside[^1] != start)
            {
                inside.AddRange(PlotPoint.Gap, start);
            }

            inside.Add(Cut(to, from));
        }

        return inside;
    }

    /// <summary>An end of a segment, moved along it into the window.</summary>
    private PlotPoint Cut(PlotPoint end, PlotPoint other)
    {
        var y = Math.Clamp(end.Y, Bottom, Top);
        return y == end.Y ? end : new(end.X + (other.X - end.X) * (y - end.Y) / (other.Y - end.Y), y);
    }
}
