using Hemivar.Mechanics.Contact;

namespace Hemivar.Solver.Newton;

/// <summary>What a load step hands to the next.</summary>
/// <param name="Displacement">u, at all unknowns.</param>
/// <param name="Tractions">λ at each contact point.</param>
/// <param name="Pasts">What each contact point remembers; empty before the first step.</param>
internal sealed record StepState(double[] Displacement, Local[] Tractions, ContactPast[] Pasts)
{
    /// <summary>The value of t that has been reached.</summary>
    public double Time { get; init; }

    /// <summary>The mean of du/dt in the last step, if the next is to start from the same motion; otherwise empty.</summary>
    public double[] Velocity { get; init; } = [];

    /// <summary>What the materials remember, for each region; empty before the first step.</summary>
    public double[][] MaterialHistory { get; init; } = [];
}

/// <summary>The end of an attempt at a load step.</summary>
/// <param name="Time">The time that it aimed for.</param>
/// <param name="Sites">The contact points during the step.</param>
/// <param name="Loads">f.</param>
/// <param name="Assessment">The last iterate on all unknowns, evaluated afresh.</param>
/// <param name="Reactions">The forces of the supports, in the entries of the prescribed unknowns.</param>
/// <param name="HasRunAway">Whether a body moved on without meeting resistance.</param>
internal sealed record StepOutcome(
    double Time, ContactSite[] Sites, double[] Loads, Assessment Assessment, double[] Reactions, bool HasRunAway)
{
    public bool IsSolved => !HasRunAway && Assessment.Residual.Relative <= Solutions.Solution.Tolerance && Fault is null;

    /// <summary>What is wrong if the iteration has ended where a law has no value.</summary>
    public Exception? Fault => Array.Find(Assessment.Projection, point => point.Fault is not null).Fault;

    public double[] Displacement => Assessment.Iterate.Unknowns;

    public Pose Pose => new(Displacement, Time);

    /// <summary>How far rounding may have moved the displacement, over its greatest value. Zero where the residual vouches for it.</summary>
    public double Uncertainty { get; init; }

    /// <summary>An unknown at which the material had no stiffness left, if that ended the attempt.</summary>
    public int? LimpUnknown { get; init; }

    /// <summary>What the materials remember at its end; empty unless it is solved.</summary>
    public double[][] MaterialHistory { get; init; } = [];

    /// <summary>The points with states whose motion is prescribed; empty unless it is solved.</summary>
    public HeldPoint[] Held { get; init; } = [];

    /// <inheritdoc cref="StepState.Velocity"/>
    public double[] Velocity { get; init; } = [];

    public StepState State => new(Displacement, Assessment.Iterate.Tractions, Pasts())
    {
        Time = Time,
        Velocity = Velocity,
        MaterialHistory = MaterialHistory,
    };

    // Those of the contact points, and then those of the points that supports hold.
    private ContactPast[] Pasts()
    {
        var pasts = new ContactPast[Sites.Length + Held.Length];
        for (var point = 0; point < pasts.Length; point++)
        {
            pasts[point] = point < Sites.Length
                ? ContactPast.After(Sites[point], Assessment.Projection[point])
                : Held[point - Sites.Length].Past;
        }

        return pasts;
    }
}
