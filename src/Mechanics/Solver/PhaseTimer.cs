using System.Diagnostics;

namespace Hemivar.Mechanics.Solver;

/// <summary>Adds up the seconds spent in each phase, and announces a phase as it begins.</summary>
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

        return new(Seconds, name, Stopwatch.GetTimestamp());
    }

    public readonly struct Phase(Dictionary<string, double> seconds, string name, long start) : IDisposable
    {
        public void Dispose() => seconds[name] += Stopwatch.GetElapsedTime(start).TotalSeconds;
    }
}
