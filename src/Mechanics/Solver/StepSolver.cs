using Hemivar.Mechanics.Assembly;
using Hemivar.Mechanics.Contact;
using Hemivar.Mechanics.Systems;
using Hemivar.Numerics;

namespace Hemivar.Mechanics.Solver;

/// <summary>
/// Solves one load step. It iterates on the system, then evaluates the residual afresh from the cells and the laws; if rounding
/// in the factors has left too much, it iterates again from that residual.
/// </summary>
internal sealed class StepSolver
{
    /// <summary>The most linearised solves of a step, in all its passes together.</summary>
    private const int MostSolves = 400;

    /// <summary>Loose bodies come to rest one after another. In a rough pile each takes ten to twenty more solves.</summary>
    private const int SolvesPerLooseBody = 40;

    private const int MostPasses = 5;
    private const int Patience = 8;
    private const double Rough = 0.05;

    private readonly Discretisation discrete;
    private readonly ContactSite[] sites;
    private readonly double[] start;
    private readonly double[] loads;
    private readonly double time;
    private readonly double loadSize;
    private readonly double magnitudeBefore;
    private Prepared prepared;
    private double leastMagnitude;
    private int solvesLeft;

    /// <summary>Sets up the step from a state to a time, with the gaps of large sliding linearised at a pose.</summary>
    public StepSolver(Discretisation discrete, StepState before, double time, double epsilon, Pose? around = null)
    {
        (this.discrete, this.time, prepared, start) = (discrete, time, discrete.At(time), before.Displacement);
        using var phase = discrete.Timer.Begin("assembly");
        prepared.Body.Materials.Begin(time, before.MaterialHistory);
        loads = LoadVector.Of(discrete.Problem, time);
        (loadSize, magnitudeBefore) =
            (Math.Max(Vectors.Norm(loads), Prestress()), prepared.Stiffness.Magnitude(before.Displacement));
        sites = new ContactSites(discrete.Problem, discrete.Boundary, time) { StartTime = before.Time, Around = around }
            .Build(epsilon, prepared.RestDiagonal, before.Displacement, before.SlipLengths);
    }

    /// <summary>Whether the loads are more than the rounding of the last step's forces, as sin(π t) at t = 1 is not.</summary>
    private bool IsLoaded => loadSize > Residual.Rounding * magnitudeBefore;

    /// <summary>Iterates from a guess, whose prescribed components are ignored.</summary>
    public StepOutcome Solve(double[] guess, Local[] tractions, Action<Assessment> onIteration)
    {
        using var phase = discrete.Timer.Begin("iteration");
        solvesLeft = MostSolves + SolvesPerLooseBody * Math.Max(discrete.LooseCount - 1, 0);
        (prepared.System as MultigridSystem)?.Account.BeginStep();

        // A guess may have only the mesh's nodes. An obstacle that a force drives then starts at rest.
        guess = guess.Length == discrete.Size ? guess : [.. guess, .. new double[discrete.Size - guess.Length]];
        var displacement = (double[])guess.Clone();
        discrete.Constraints.Impose(displacement, time);

        // A body that is wholly unloaded has no force left to compare with, so the rounding of the way back to rest counts
        // instead.
        leastMagnitude = IsLoaded ? 0 : Math.Max(magnitudeBefore, prepared.Stiffness.Magnitude(guess));
        var materials = prepared.Body.Materials;
        var predicts = !materials.IsLinear && (!guess.AsSpan().ContainsAnyExcept(0) || (materials.HasMemory && guess == start));
        var outcome = Evaluate(predicts ? prepared.Body.Linearised() : prepared.Body, displacement, tractions, hasRunAway: false);
        if (outcome.Assessment.Residual.Defect == 0 || new Diagnosis(discrete).ForcedPoints(outcome).Any())
        {
            return predicts ? Evaluate(prepared.Body, displacement, tractions, hasRunAway: false) : outcome;
        }

        if (predicts)
        {
            outcome = Predict(outcome, onIteration);
        }

        for (var pass = 0; pass < MostPasses && !outcome.HasRunAway; pass++)
        {
            var otherForces = pass == 0 ? loadSize : outcome.Assessment.Residual.Forces;
            (outcome, var isSolved) = Pass(outcome, otherForces, onIteration);

            // A defect that only rounding excuses gets one more pass: it cannot shrink, but the error in u still may.
            var residual = outcome.Assessment.Residual;
            if (!isSolved || (outcome.IsSolved && (pass > 0 || residual.Defect <= 30 * Residual.Aim * residual.Forces)))
            {
                break;
            }
        }

        return outcome;
    }

    /// <summary>Measures how far a state is from solving the step.</summary>
    public StepOutcome Assess(double[] displacement, Local[] tractions)
    {
        leastMagnitude = IsLoaded ? 0 : magnitudeBefore;
        return Evaluate(prepared.Body, displacement, tractions, hasRunAway: false);
    }

    // If multigrid stalls, the pass goes on from its best iterate, with whichever solver then promises more.
    private (StepOutcome Outcome, bool IsSolved) Pass(StepOutcome before, double otherForces, Action<Assessment> onIteration)
    {
        while (true)
        {
            prepared = prepared.Linear.HasStalled ? discrete.Reconsider() : prepared;
            prepared.System.Begin(before.Displacement, before.Assessment.Iterate.Defect, loads);
            (before, var isSolved) = Iterate(before, NewContext(otherForces, 0, onIteration));
            if (isSolved || !prepared.Linear.HasStalled)
            {
                return (before, isSolved);
            }
        }
    }

    // The first iterates strain a body far more than the solution does, since contact is not yet in place. A softening material
    // never recovers from that. So the contact is first found roughly with the material linearised: at rest or, if it has
    // memory, where it starts the step.
    private StepOutcome Predict(StepOutcome linearised, Action<Assessment> onIteration)
    {
        if (!prepared.Stiffness.IsAtRest || prepared.Body.Materials.HasMemory)
        {
            prepared.Stiffness.Assemble(prepared.Body.Linearised(), linearised.Displacement);
        }

        prepared.Linear.Reset(discrete.IsFloating);
        prepared.System.Begin(linearised.Displacement, linearised.Assessment.Iterate.Defect, null);
        return Iterate(linearised, NewContext(loadSize, Rough, onIteration)).Outcome;
    }

    // Thermal strain and history act as loads do, by the forces A 0. They may be the only forces, as in a body that creeps back.
    private double Prestress()
    {
        if (!prepared.Body.Materials.IsPrestressed)
        {
            return 0;
        }

        var forces = new double[discrete.Size];
        prepared.Body.InternalForce(new double[discrete.Size], forces);
        discrete.Trace.ClearFixed(forces);
        return Vectors.Norm(forces);
    }

    private SolverContext NewContext(double otherForces, double enough, Action<Assessment> onIteration) => new()
    {
        System = prepared.System,
        Equations = new(prepared.System.Trace, sites),
        Linear = prepared.Linear,
        OtherForces = otherForces,
        IsLoaded = IsLoaded,
        Reach = Reach(),
        SolvesLeft = solvesLeft,
        Enough = enough,
        OnIteration = onIteration,
    };

    // Iterates on a system that has begun, and moves the displacement of the outcome before to the result.
    private (StepOutcome Outcome, bool IsSolved) Iterate(StepOutcome before, SolverContext context)
    {
        var first = context.Assess(new(context.System.Start, context.System.StartDefect, before.Assessment.Iterate.Tractions));
        var (best, isSolved) = new NewtonMethod(context).Run(first, Patience);
        if (!isSolved && context.MayGoOn)
        {
            (best, isSolved) = new AugmentedLagrangian(context).Run(best.Residual.Defect < first.Residual.Defect ? best : first);
        }

        solvesLeft = context.SolvesLeft;
        context.System.Finish(best.Iterate.Unknowns, before.Displacement);
        return (Evaluate(prepared.Body, before.Displacement, best.Iterate.Tractions, context.HasRunAway), isSolved);
    }

    private StepOutcome Evaluate(ElasticBody body, double[] displacement, Local[] tractions, bool hasRunAway)
    {
        var equations = new ContactEquations(discrete.Trace, sites);
        var defect = new double[displacement.Length];
        if (body.Materials.IsPrestressed || displacement.AsSpan().ContainsAnyExcept(0))
        {
            body.InternalForce(displacement, defect);
        }

        Vectors.AddScaled(defect, -1, loads);
        var (reactions, onSupports) = (equations.NodalForces(point => tractions[point]), 0.0);
        foreach (var unknown in discrete.Constraints.FixedUnknowns)
        {
            onSupports += defect[unknown] * defect[unknown];
            (reactions[unknown], defect[unknown]) = (reactions[unknown] + defect[unknown], 0);
        }

        var magnitude = Math.Max(prepared.Stiffness.Magnitude(displacement), leastMagnitude);
        var assessment = equations.Assess(
            new(displacement, defect, tractions), Math.Max(loadSize, Math.Sqrt(onSupports)), magnitude);
        return new(
            time,
            sites,
            loads,
            IsLoaded ? assessment with { Residual = assessment.Residual.Guarded() } : assessment,
            reactions,
            hasRunAway);
    }

    // Beyond the body's size, its distance from any obstacle, and what the loads could do to its softest contact point.
    private double Reach()
    {
        var load = 0.0;
        foreach (var force in loads)
        {
            load += Math.Abs(force);
        }

        return discrete.Supported.Size
            + sites.Select(site => 2 * Math.Abs(site.Origin.Normal) + 100 * load / (site.Weight * site.Stiffness))
                .DefaultIfEmpty().Max();
    }
}
