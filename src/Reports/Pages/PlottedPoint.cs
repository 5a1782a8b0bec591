using Hemivar.Contracts;
using Hemivar.Mechanics.Laws;
using Hemivar.Reports.Plots;
using Hemivar.Solver.Solutions;

namespace Hemivar.Reports.Pages;

/// <summary>A computed point (X, Y) with the graph that it must lie on: that of a law as this very point sees it.</summary>
/// <param name="Result">The contact point.</param>
/// <param name="X">Its penetration, or the length of its slip within the step.</param>
/// <param name="Y">Its pressure, or the part of its friction stress that opposes the slip.</param>
/// <param name="Graph">The law. It is infinite where a constraint forbids x, and its jumps stand for vertical segments.</param>
/// <param name="Jumps">Where the graph is known to jump, or to start rising steeply.</param>
public sealed record PlottedPoint(
    ContactPointResult Result, double X, double Y, Func<double, double> Graph, IReadOnlyList<double> Jumps)
{
    /// <summary>
    /// p = P(r) / ε for a penalty operator, which at ε = 0 is the normal cone of its kernel; otherwise p ∈ ∂j(r).
    /// </summary>
    public static PlottedPoint Normal(NormalPart law, ContactPointResult result, double epsilon)
    {
        return new(result, result.Penetration, result.Pressure, Curves.Guarded(Pressure), [.. law.Breaks]);

        double Pressure(double r) => epsilon == 0 && law.Kernel is var (lower, upper) && (r < lower || r > upper)
            ? Math.CopySign(double.PositiveInfinity, r - lower)
            : law.Pressure(r, result.Point, result.StepSlip, epsilon).Value;
    }

    /// <summary>
    /// The law along the line of the point's slip, with its penetration and pressure frozen: -σ_τ · e ∈ ∂/∂d j(d e) for the
    /// unit direction e. A point that sticks is seen along the line of its traction.
    /// </summary>
    /// <param name="law">A law's resistance to slip.</param>
    /// <param name="result">The contact point.</param>
    /// <param name="tolerance">A slip shorter than this has no direction.</param>
    public static PlottedPoint Tangential(FrictionPart law, ContactPointResult result, double tolerance)
    {
        var (slip, traction, earlier) = (result.StepSlip, result.FrictionTraction, result.Point.EarlierSlip);
        var direction = slip.Length > tolerance ? slip.Normalized()
            : traction.Length > 0 ? -traction.Normalized()
            : LawGraph.Tangent(result.Point.Normal);
        var state = new FrictionState { Point = result.Point, Penetration = result.Penetration, Pressure = result.Pressure };
        List<double> jumps = [0];
        foreach (var jump in law.Jumps)
        {
            jumps.Add(Math.Max(jump - earlier, 0));
        }

        return new(result, slip.Length, -traction.Dot(direction), Curves.Guarded(Stress), jumps);

        double Stress(double d) => law.Resistance(direction, d, state);
    }

    /// <summary>The point on the sum of its laws.</summary>
    public static PlottedPoint Sum(PlottedPoint[] parts)
    {
        var jumps = new List<double>();
        foreach (var part in parts)
        {
            jumps.AddRange(part.Jumps);
        }

        return parts[0] with { Graph = Total, Jumps = jumps };

        double Total(double x)
        {
            var total = 0.0;
            foreach (var part in parts)
            {
                total += part.Graph(x);
            }

            return total;
        }
    }

    /// <summary>
    /// The point on each of its laws, with the traction that the other laws leave to that one. So a total that misses the
    /// sum of the laws misses each of them by as much.
    /// </summary>
    public static PlottedPoint[] Shares(PlottedPoint[] parts, double tolerance)
    {
        // Each law starts from the least that it can carry. The rest goes to those on a vertical segment, the longest first.
        var (allowed, shares, order) = (new Interval[parts.Length], new double[parts.Length], new int[parts.Length]);
        var rest = parts[0].Y;
        for (var law = 0; law < parts.Length; law++)
        {
            (allowed[law], order[law]) = (parts[law].Allowed(tolerance), law);
            shares[law] = Nearest(0, allowed[law]);
            rest -= shares[law];
        }

        Array.Sort(order, (a, b) => (allowed[b].Upper - allowed[b].Lower).CompareTo(allowed[a].Upper - allowed[a].Lower));
        foreach (var law in order)
        {
            var share = Nearest(shares[law] + rest, allowed[law]);
            (shares[law], rest) = (share, rest - (share - shares[law]));
        }

        return [.. parts.Select((part, law) => part with { Y = shares[law] + rest })];
    }

    /// <summary>The value nearest to Y that the graph takes within the tolerance of X.</summary>
    public double NearestAllowed(double tolerance) => Nearest(Y, Allowed(tolerance));

    /// <summary>The same point and graph in other units of Y.</summary>
    public PlottedPoint DividedBy(double unit) => this with { Y = Y / unit, Graph = x => Graph(x) / unit };

    private static double Nearest(double value, Interval interval) => Math.Min(Math.Max(value, interval.Lower), interval.Upper);

    private Interval Allowed(double tolerance)
    {
        var (left, right) = (Graph(X - tolerance), Graph(X + tolerance));
        var (lower, upper) = (double.MinNumber(left, right), double.MaxNumber(left, right));

        // Beyond a constraint any reaction of its sign is taken; the plot shows the point beyond the wall.
        return new(double.IsPositiveInfinity(lower) ? 0 : lower, double.IsNegativeInfinity(upper) ? 0 : upper);
    }
}
