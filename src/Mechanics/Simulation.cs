using Hemivar.Mechanics.Problems;
using Hemivar.Mechanics.Solutions;

namespace Hemivar.Mechanics;

/// <summary>Solves one problem, for any number of penalty parameters and starting points, on one factorisation.</summary>
public sealed class Simulation : IDisposable
{
    /// <summary>Validates and discretises the problem, without factorising anything.</summary>
    /// <exception cref="ProblemException">The problem makes no sense as posed.</exception>
    public Simulation(Problem problem, SimulationOptions? options = null)
    {
        Problem = problem;
        Options = options ?? new();
    }

    public Problem Problem { get; }

    public SimulationOptions Options { get; }

    /// <summary>The seconds spent so far in each phase.</summary>
    public IReadOnlyDictionary<string, double> Seconds { get; } = new Dictionary<string, double>();

    /// <summary>Runs all load steps, and returns the last one or the one that failed.</summary>
    /// <param name="epsilon">Replaces the problem's ε.</param>
    /// <param name="start">A displacement to start the first step from. Its prescribed components are ignored.</param>
    /// <param name="onStep">Receives each converged step, the last included.</param>
    /// <param name="near">An earlier solution of this simulation to start from, with its contact tractions.</param>
    public Solution Solve(double? epsilon = null, double[]? start = null, Action<Solution>? onStep = null, Solution? near = null) =>
        throw new NotImplementedException(Problem.ToString());

    public void Dispose()
    {
    }
}
