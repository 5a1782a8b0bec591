using Hemivar.Contracts;

namespace Hemivar.Mechanics.Laws;

/// <summary>A stress as a function of one displacement. Where it jumps, the graph is filled with a vertical segment.</summary>
internal interface IScalarGraph
{
    /// <summary>The stress and its slope. The stress may be infinite, but not NaN.</summary>
    Dual At(double displacement);
}

/// <summary>A point on a graph, with the slope there: infinite on a vertical segment.</summary>
internal readonly record struct GraphPoint(double Displacement, double Stress, double Slope)
{
    /// <summary>On the graph of a pressure that may read the slip, the slip that goes with the point.</summary>
    public Tangential Slip { get; init; }

    /// <summary>What is wrong if the laws have no value here, and the point only stands in for one.</summary>
    public Exception? Fault { get; init; }
}
