using Hemivar.Mechanics.Laws;

namespace Hemivar.Mechanics.Contact;

/// <summary>A displacement and a traction that satisfy all laws of a contact point, with the laws' slopes there.</summary>
internal readonly record struct ContactResponse(GraphPoint Normal, FrictionPoint Friction)
{
    /// <summary>The states that go with it; null at a point that has none.</summary>
    public TrialMemory? Memory { get; init; }

    /// <summary>What is wrong if a law has no value here. A trial may have a fault, but a solution may not.</summary>
    public Exception? Fault => Normal.Fault ?? Friction.Fault;

    public Local Displacement => new(Normal.Displacement, Friction.Slip);

    public Local Traction => new(Normal.Stress, Friction.Traction);

    /// <summary>Whether the normal laws carry pressure, or would at the least further penetration.</summary>
    public bool IsClosed => Normal.Stress != 0 || Normal.Slope != 0;
}
