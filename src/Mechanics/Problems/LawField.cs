using Hemivar.Contracts;

namespace Hemivar.Mechanics.Problems;

/// <summary>A law whose parameters may vary with position and time. Thread-safe.</summary>
public abstract class LawField
{
    /// <summary>The law's name, for messages.</summary>
    public abstract string Name { get; }

    public abstract Role Role { get; }

    public abstract bool VariesInSpace { get; }

    public abstract bool VariesInTime { get; }

    /// <summary>Whether it is a tie. A tie has no parameters that vary.</summary>
    public bool IsTie =>
        Role == Role.Penalty && !VariesInSpace && !VariesInTime && At(default, 0) is PenaltyOperator { IsTie: true };

    /// <summary>The prepared law at a point; the same instance every time when nothing varies.</summary>
    public abstract Law At(Vector3D position, double time);
}
