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

    /// <summary>The states that the law itself declares.</summary>
    public virtual IReadOnlyList<StateDeclaration> States => [];

    /// <summary>Whether it depends on a rate or on the past, and so has no meaning without steps.</summary>
    public virtual bool NeedsSteps => States.Count > 0;

    /// <summary>Whether it is a tie. A tie has no parameters that vary.</summary>
    public bool IsTie =>
        Role == Role.Penalty && !VariesInSpace && !VariesInTime && At(default, 0) is PenaltyOperator { IsTie: true };

    /// <summary>The prepared law at a point; the same instance every time when nothing varies.</summary>
    public abstract Law At(Vector3D position, double time);

    /// <summary>The prepared law at a contact point, whose past and states its parameters may read.</summary>
    /// <exception cref="ParameterException">Those states take a parameter out of its range.</exception>
    public virtual Law At(in ContactPoint point, double[] states) => At(point.Position, point.Time);

    /// <summary>Whether its parameters read a state of its contact group.</summary>
    public virtual bool Reads(int state) => false;
}
