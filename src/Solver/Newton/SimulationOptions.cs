using Hemivar.Numerics;
using Hemivar.Solver.Solutions;

namespace Hemivar.Solver.Newton;

/// <summary>How a <see cref="Simulation"/> meets its surroundings. Nothing here changes the answer.</summary>
public sealed record SimulationOptions
{
    /// <summary>A problem estimated to need more bytes than this is refused before they are allocated.</summary>
    public MemoryLimit MemoryLimit { get; init; } = MemoryLimit.OfProcess;

    /// <summary>The linear solver to use and to keep. By default it is chosen, and multigrid gives way if it stalls.</summary>
    public LinearSolver? LinearSolver { get; init; }

    /// <summary>Called with the name of each long phase as it begins.</summary>
    public Action<string>? OnPhase { get; init; }

    /// <summary>Called after each linearised solve.</summary>
    public Action<Iteration>? OnIteration { get; init; }

    public CancellationToken Cancellation { get; init; }
}
