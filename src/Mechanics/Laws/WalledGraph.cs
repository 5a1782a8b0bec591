using Hemivar.Contracts;
using Hemivar.Mechanics.Problems;

namespace Hemivar.Mechanics.Laws;

/// <summary>
/// The proximal map of a graph that may have no value beyond some argument, as a logarithmic barrier has none. Trial points go
/// there although the solution does not. So the graph is continued by a vertical wall, and a point that lands on the wall carries
/// the law's fault with it. That fault is raised only if the iteration ends there.
/// </summary>
internal static class WalledGraph
{
    /// <summary>A root this close to an argument without a value, as a share of the lengths at hand, lies on the wall.</summary>
    private const double Touching = 1e-12;

    /// <summary>The point that <see cref="ScalarResolvent{TGraph}"/> finds.</summary>
    /// <param name="graph">The graph. Where it has no value it throws a law's fault.</param>
    /// <param name="anchor">An argument at which it should have one. Failing that, zero is tried.</param>
    /// <param name="domain">The arguments allowed.</param>
    /// <param name="breaks">Known jumps and kinks.</param>
    /// <param name="start">y₀.</param>
    /// <param name="stress">λ.</param>
    /// <param name="stiffness">ρ.</param>
    public static GraphPoint Project<TGraph>(
        TGraph graph, double anchor, Interval domain, ReadOnlySpan<double> breaks, double start, double stress, double stiffness)
        where TGraph : struct, IScalarGraph
    {
        Wall wall;
        try
        {
            return new ScalarResolvent<TGraph>(graph, domain, breaks, start, stress, stiffness).Solve();
        }
        catch (Exception fault) when (LawFaultException.IsReport(fault))
        {
            wall = new() { Inside = Math.Clamp(anchor, domain.Lower, domain.Upper) };
            if (!HasValue(graph, wall.Inside) && !HasValue(graph, wall.Inside = Math.Clamp(0, domain.Lower, domain.Upper)))
            {
                throw;
            }
        }

        var found = new ScalarResolvent<Continued<TGraph>>(new(graph, wall), domain, breaks, start, stress, stiffness).Solve();
        var lengths = Math.Abs(found.Displacement) + Math.Abs(start) + Math.Abs(stress) / stiffness;
        var isClear = Math.Abs(wall.Beyond - found.Displacement) > Touching * lengths + 2 * Beside.Zero;
        return isClear || found.Slope < double.PositiveInfinity ? found : found with { Fault = wall.Fault };
    }

    private static bool HasValue<TGraph>(TGraph graph, double argument)
        where TGraph : struct, IScalarGraph =>
        double.IsFinite(new Continued<TGraph>(graph, new()).At(argument).Value);

    /// <summary>An argument with a value, and the latest one without, which is the nearest to the root.</summary>
    private sealed class Wall
    {
        public double Inside { get; set; }

        public double Beyond { get; set; }

        public Exception? Fault { get; set; }
    }

    private readonly struct Continued<TGraph>(TGraph graph, Wall wall) : IScalarGraph
        where TGraph : struct, IScalarGraph
    {
        public Dual At(double displacement)
        {
            try
            {
                return graph.At(displacement);
            }
            catch (Exception fault) when (LawFaultException.IsReport(fault))
            {
                (wall.Beyond, wall.Fault) = (displacement, fault);
                return displacement > wall.Inside ? double.PositiveInfinity : double.NegativeInfinity;
            }
        }
    }
}
