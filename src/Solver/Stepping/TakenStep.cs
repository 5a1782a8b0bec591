using Hemivar.Contracts;
using Hemivar.Mechanics.Contact;
using Hemivar.Mechanics.Problems;
using Hemivar.Numerics;
using Hemivar.Solver.Newton;

namespace Hemivar.Solver.Stepping;

/// <summary>A step that has been solved, or one part of a halved step, with the questions that can be put to it afterwards.</summary>
internal sealed class TakenStep(StepAttempt attempt, StepOutcome outcome, CancellationToken cancellation)
{
    /// <summary>The constrained solution is a few iterations from a penalised one, so this many show a stall.</summary>
    private const int MostToConstrained = 60;

    private readonly Discretisation discrete = attempt.Discrete;

    public StepState Before => attempt.Before;

    public StepOutcome Outcome => outcome;

    /// <summary>The state that the step would have reached with ε = 0; null if none is found.</summary>
    public StepState? Constrained() => SolveInstead(attempt with { Epsilon = 0 }, outcome.State, MostToConstrained);

    /// <summary>The state that it would have reached by an earlier time, found from another; null if none is found.</summary>
    public StepState? EndedAt(double time, StepState near) =>
        SolveInstead(attempt with { End = time, Length = time - Before.Time }, near, int.MaxValue);

    /// <summary>The μ of <see cref="Stability"/> for some slopes at the contact points, and the point that gives way most.</summary>
    public (double Ratio, int Point) FallingOverHolding(LocalSlope[] slopes) => Stability.Of(Resume, outcome, slopes);

    public (string Group, Vector3D Position) PlaceOf(int point) =>
        (discrete.Problem.Contacts[discrete.Boundary.Points[point].Group].Name, outcome.Sites[point].Point.Position);

    private Prepared Resume()
    {
        discrete.Problem.Clock.Begin(attempt.End, attempt.Length);
        return discrete.At(attempt.End);
    }

    private StepState? SolveInstead(StepAttempt other, StepState near, int iterationsLeft)
    {
        try
        {
            if (other.Solve(near.Displacement, near.Tractions, Count) is { IsSolved: true } found)
            {
                return found.State;
            }
        }
        catch (Exception thrown)
            when (thrown is ProblemException or LawFaultException or NotPositiveDefiniteException or TimeoutException)
        {
            // A failure of this extra solve says nothing against the step that has already been solved, so it is ignored.
        }
        finally
        {
            discrete.Problem.Clock.Begin(attempt.End, attempt.Length);
        }

        discrete.ForgetTry();
        return null;

        void Count(Assessment _)
        {
            cancellation.ThrowIfCancellationRequested();
            if (iterationsLeft-- == 0)
            {
                throw new TimeoutException();
            }
        }
    }
}
