using Hemivar.Mechanics.Contact;
using Hemivar.Mechanics.Solver;

namespace Hemivar.Mechanics.Stepping;

/// <summary>One step from a state. Solving it changes no history, so it can be solved any number of times.</summary>
/// <param name="Discrete">The problem.</param>
/// <param name="Before">The state that it starts from.</param>
/// <param name="End">The time that it aims for.</param>
/// <param name="Length">dt.</param>
/// <param name="Epsilon">The penalty parameter.</param>
internal sealed record StepAttempt(Discretisation Discrete, StepState Before, double End, double Length, double Epsilon)
{
    /// <summary>
    /// A point that slipped lies exactly on its friction bound. At this share of the bound the next step begins in stick, as an
    /// unloading does.
    /// </summary>
    private const double JustInside = 1 - 1e-6;

    /// <summary>Iterates from a displacement and its tractions; by default, from those of the state before.</summary>
    /// <exception cref="Problems.LawFaultException">The iteration has ended where a law has no value.</exception>
    public StepOutcome Solve(double[]? guess, Local[]? tractions, Action<Assessment> onIteration)
    {
        Discrete.Problem.Clock.Begin(End, Length);
        tractions ??= Array.ConvertAll(
            Before.Tractions, traction => traction with { Tangential = JustInside * traction.Tangential });
        var outcome = LinearisedAt(new(Before.Displacement, Before.Time)).Solve(guess ?? Before.Displacement, tractions, onIteration);
        if (Discrete.Problem.Contacts.Any(group => group.HasLargeSliding))
        {
            outcome = new SlidingRounds(LinearisedAt, onIteration).Settle(outcome);
        }

        return outcome.Fault is { } fault ? throw fault : outcome;
    }

    private StepSolver LinearisedAt(Pose pose) => new(Discrete, Before, End, Epsilon, pose);
}
