using Hemivar.Mechanics.Contact;
using Hemivar.Mechanics.Problems;
using Hemivar.Numerics;
using Hemivar.Solver.Newton;

namespace Hemivar.Solver.Stepping;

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
    /// <exception cref="LawFaultException">The iteration has ended where a law has no value.</exception>
    public StepOutcome Solve(double[]? guess, Local[]? tractions, Action<Assessment> onIteration)
    {
        Discrete.Problem.Clock.Begin(End, Length);
        var continues = guess is null && tractions is null && Before.Velocity.Length > 0;
        var outcome = continues ? From(Extrapolated(), Before.Tractions, onIteration) : null;
        if (outcome is not { IsSolved: true })
        {
            tractions ??= Array.ConvertAll(
                Before.Tractions, traction => traction with { Tangential = JustInside * traction.Tangential });
            outcome = From(guess ?? Before.Displacement, tractions, onIteration);
        }

        return outcome.Fault is { } fault ? throw fault : outcome with { Velocity = VelocityIfSliding(outcome) };
    }

    private StepOutcome From(double[] guess, Local[] tractions, Action<Assessment> onIteration)
    {
        var start = new Pose(Before.Displacement, Before.Time);
        return Discrete.Problem.Contacts.Any(group => group.HasLargeSliding)
            ? new SlidingRounds(Discrete, LinearisedAt, onIteration).Solve(start, guess, tractions)
            : LinearisedAt(start).Solve(guess, tractions, onIteration);
    }

    private double[] Extrapolated()
    {
        var guess = (double[])Before.Displacement.Clone();
        Vectors.AddScaled(guess, Length, Before.Velocity);
        return guess;
    }

    // A body that slides as a whole will most likely go on. Begun in stick, it would first be sheared and tipped by the whole
    // motion of the step, which takes several times the iterations to undo. A nonlinear material has a predictor of
    // its own.
    private double[] VelocityIfSliding(StepOutcome outcome)
    {
        var mayGoOn = outcome.IsSolved && Discrete.Problem.Steps is not null && Discrete.At(End).Body.Materials.IsLinear;
        if (!mayGoOn || !SlidesAsWhole(outcome))
        {
            return [];
        }

        var velocity = (double[])outcome.Displacement.Clone();
        Vectors.AddScaled(velocity, -1, Before.Displacement);
        Vectors.Scale(velocity, 1 / Length);
        return velocity;
    }

    private static bool SlidesAsWhole(StepOutcome outcome)
    {
        var rubbing = Array.FindAll(outcome.Assessment.Projection, point => point.Friction.Traction != default);
        return rubbing.Length > 0 && !Array.Exists(rubbing, point => point.Friction.Sticks);
    }

    private StepSolver LinearisedAt(Pose pose) => new(Discrete, Before, End, Epsilon, pose);
}
