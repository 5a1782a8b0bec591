using System.Diagnostics;
using Hemivar.Numerics;

namespace Hemivar.Solver.Newton;

/// <summary>Adds up the seconds spent in each phase, and announces a phase as it begins. Its loops stop when cancelled.</summary>
internal sealed class PhaseTimer(SimulationOptions options)
{
    public Dictionary<string, double> Seconds { get; } = [];

    public Phase Begin(string name)
    {
        options.Cancellation.ThrowIfCancellationRequested();
        if (Seconds.TryAdd(name, 0))
        {
            options.OnPhase?.Invoke(name);
        }

        Garbage.Limit();
        return new(Seconds, name, Stopwatch.GetTimestamp(), Workers.StopOn(options.Cancellation));
    }

    public readonly struct Phase(Dictionary<string, double> seconds, string name, long start, Workers.CancellationScope scope)
        : IDisposable
    {
        public void Dispose()
        {
            seconds[name] += Stopwatch.GetElapsedTime(start).TotalSeconds;
            scope.Dispose();
        }
    }
}
