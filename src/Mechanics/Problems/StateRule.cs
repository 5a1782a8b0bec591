using Hemivar.Contracts;

namespace Hemivar.Mechanics.Problems;

/// <summary>A number that a contact group keeps at each of its points, with the equation that advances it. Thread-safe.</summary>
public abstract class StateRule(string name)
{
    public string Name { get; } = name;

    public Field Initial { get; init; } = 0;

    /// <summary>The least value, to which the state is clamped.</summary>
    public Field? Min { get; init; }

    /// <summary>The greatest value, to which the state is clamped.</summary>
    public Field? Max { get; init; }

    /// <summary>Whether the laws see the value at the start of the step, and not that at its end.</summary>
    public bool IsLagged { get; init; }

    /// <summary>Φ in the equation q = clamp(Φ) for the value at the end of a step. It is NaN where it has no value.</summary>
    /// <param name="step">What has happened at the point.</param>
    /// <param name="old">The group's states at the start of the step.</param>
    /// <param name="now">Their trial values at its end.</param>
    public abstract double Next(in ContactStep step, ReadOnlySpan<double> old, ReadOnlySpan<double> now);
}
