using Hemivar.Mechanics.Assembly;
using Hemivar.Mechanics.Contact;
using Hemivar.Mechanics.Elements;
using Hemivar.Numerics;
using Hemivar.Solver.Systems;

namespace Hemivar.Solver.Newton;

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

    /// <summary>Passes that have not settled by then are not converging.</summary>
    private const int MostPasses = 5;

    /// <summary>The steps without progress after which Newton's method is taken to cycle.</summary>
    private const int Patience = 8;

    /// <summary>The relative residual at which a prediction has the contact about in place.</summary>
    private const double Rough = 0.05;

    /// <summary>Passes end once one of them changes the displacement by less than this share.</summary>
    private const double SettledChange = 1e-4;

    /// <summary>The slowest that passes are taken to converge: each leaves this share of the error.</summary>
    private const double SlowestRate = 0.9;

    /// <summary>Newton's method copes with a material that stiffens by this factor, so a stiffer one comes in such stages.</summary>
    private const double StiffeningPerStage = 10;

    /// <summary>The relative residual at which a stage is a good enough start for the next.</summary>
    private const double StageResidual = 1e-4;

    private readonly Discretisation discrete;
    private readonly StepEquations step;
    private readonly double[] start;
    private Prepared prepared;
    private int solvesLeft;

    /// <summary>Sets up the step from a state to a time, with the gaps of large sliding linearised at a pose.</summary>
    public StepSolver(Discretisation discrete, StepState before, double time, double epsilon, Pose? around = null)
    {
        (this.discrete, prepared, start) = (discrete, discrete.At(time), before.Displacement);
        using var phase = discrete.Timer.Begin("assembly");
        prepared.Body.Materials.Begin(time, before.MaterialHistory);
        step = new(discrete, prepared, before, time, epsilon, around);
    }

    private int SolvesGiven => MostSolves + SolvesPerLooseBody * Math.Max(discrete.LooseCount - 1, 0);

    /// <summary>Iterates from a guess, whose prescribed components are ignored.</summary>
    public StepOutcome Solve(double[] guess, Local[] tractions, Action<Assessment> onIteration)
    {
        using var phase = discrete.Timer.Begin("iteration");
        solvesLeft = SolvesGiven;
        (prepared.System as MultigridSystem)?.Account.BeginStep();

        // A guess may have only the mesh's nodes. An obstacle that a force drives then starts at rest.
        guess = guess.Length == discrete.Size ? guess : [.. guess, .. new double[discrete.Size - guess.Length]];
        var displacement = (double[])guess.Clone();
        discrete.Constraints.Impose(displacement, step.Time);
        step.ComeFrom(guess);

        var materials = prepared.Body.Materials;
        var predicts = !materials.IsLinear && (!guess.AsSpan().ContainsAnyExcept(0) || (materials.HasMemory && guess == start));
        var outcome = step.Evaluate(predicts ? prepared.Body.Linearised() : prepared.Body, displacement, tractions);
        if (outcome.Assessment.Residual.Defect == 0 || new Diagnosis(discrete).ForcedPoints(outcome).Any())
        {
            return predicts ? step.Evaluate(prepared.Body, displacement, tractions) : outcome;
        }

        if (predicts)
        {
            outcome = Predict(outcome, onIteration);
        }

        var (first, firstTractions) = ((double[])outcome.Displacement.Clone(), outcome.Assessment.Iterate.Tractions);
        outcome = Refine(outcome, onIteration);
        var stiffening = outcome.IsSolved || outcome.HasRunAway || materials.IsLinear ? 1 : Stiffening();
        return stiffening > StiffeningPerStage
            ? Refine(Stiffen(first, firstTractions, stiffening, onIteration), onIteration)
            : outcome;
    }

    /// <summary>Measures how far a state is from solving the step.</summary>
    public StepOutcome Assess(double[] displacement, Local[] tractions)
    {
        step.ComeFrom(start);
        return step.Evaluate(prepared.Body, displacement, tractions);
    }

    // A residual that is small only by the measure of rounding says little of the error in u. So the passes go on from it while they
    // still change u, and what the last one changed measures that error.
    private StepOutcome Refine(StepOutcome outcome, Action<Assessment> onIteration)
    {
        var lastChange = double.PositiveInfinity;
        for (var pass = 0; pass < MostPasses && !outcome.HasRunAway; pass++)
        {
            var from = pass == 0 ? null : (double[])outcome.Displacement.Clone();
            (outcome, var isSolved) = Pass(outcome, pass == 0 ? step.LoadSize : outcome.Assessment.Residual.Forces, 0, onIteration);
            if (outcome.IsSolved && outcome.Assessment.Residual.IsBalanced)
            {
                break;
            }

            // Changes that shrink by a factor q sum to change / (1 - q).
            var change = from is null ? double.PositiveInfinity : RelativeChange(from, outcome.Displacement);
            outcome = outcome with { Uncertainty = from is null ? 0 : change / (1 - Math.Min(change / lastChange, SlowestRate)) };
            if (!isSolved || (outcome.IsSolved && change <= SettledChange))
            {
                break;
            }

            lastChange = change;
        }

        return outcome;
    }

    // A body that has come back to rest is compared with where it came from.
    private double RelativeChange(double[] from, double[] to)
    {
        var dimension = discrete.Trace.Dimension;
        var change = NodalVector.Distance(from, to, dimension);
        return change == 0 ? 0 : change / Math.Max(NodalVector.Longest(to, dimension), NodalVector.Longest(start, dimension));
    }

    // How many times stiffer than at rest the body was, at its stiffest unknown, in the last iterate.
    private double Stiffening() =>
        prepared.Stiffness.Diagonal.Zip(prepared.RestDiagonal, (now, rest) => now / rest).Where(double.IsFinite).Max();

    // Newton's method leaps to and fro across a kink at which a material locks. So the material is brought in by stages: each keeps
    // a greater share of its difference from its tangent at rest, and starts from the stage before.
    private StepOutcome Stiffen(double[] displacement, Local[] tractions, double stiffening, Action<Assessment> onIteration)
    {
        var body = prepared.Body;
        try
        {
            for (var share = 1 / stiffening; share < 1; share *= StiffeningPerStage)
            {
                Use(body.Linearised(share));
                var begun = step.Evaluate(prepared.Body, displacement, tractions);
                var (stage, isSolved) = Pass(begun, step.LoadSize, StageResidual, onIteration);
                tractions = stage.Assessment.Iterate.Tractions;
                if (!isSolved)
                {
                    break;
                }
            }
        }
        finally
        {
            Use(body);
        }

        return step.Evaluate(body, displacement, tractions);

        void Use(ElasticBody next)
        {
            (prepared, solvesLeft) = (prepared with { Body = next }, SolvesGiven);
            prepared.System.Use(next);
            prepared.Linear.Reset(discrete.IsFloating);
        }
    }

    // If multigrid stalls, the pass goes on from its best iterate, with whichever solver then promises more.
    private (StepOutcome Outcome, bool IsSolved) Pass(
        StepOutcome before, double otherForces, double enough, Action<Assessment> onIteration)
    {
        while (true)
        {
            prepared = prepared.Linear.HasStalled ? discrete.Reconsider() : prepared;
            prepared.System.Begin(before.Displacement, before.Assessment.Iterate.Defect, step.Loads);
            var context = NewContext(otherForces, enough, onIteration);
            try
            {
                (before, var isSolved) = Iterate(before, context);
                if (isSolved || !prepared.Linear.HasStalled)
                {
                    return (before, isSolved);
                }
            }
            catch (NotPositiveDefiniteException singular) when (!prepared.System.IsLinear && WasRegular(context))
            {
                return (before with { LimpUnknown = singular.Unknown }, false);
            }
        }
    }

    // A matrix that has been solved with before has no hinge in it, so it was the material that made it singular.
    private bool WasRegular(SolverContext context) => context.SolvesLeft < SolvesGiven || start.AsSpan().ContainsAnyExcept(0);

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
        return Iterate(linearised, NewContext(step.LoadSize, Rough, onIteration)).Outcome;
    }

    private SolverContext NewContext(double otherForces, double enough, Action<Assessment> onIteration) => new()
    {
        System = prepared.System,
        Equations = new(prepared.System.Trace, step.Sites),
        Linear = prepared.Linear,
        OtherForces = otherForces,
        IsLoaded = step.IsLoaded,
        Reach = step.Reach(),
        SolvesLeft = solvesLeft,
        Enough = enough,
        OnIteration = onIteration,
    };

    // Iterates on a system that has begun, and moves the displacement of the outcome before to the result.
    private (StepOutcome Outcome, bool IsSolved) Iterate(StepOutcome before, SolverContext context)
    {
        var first = context.Assess(new(context.System.Start, context.System.StartDefect, before.Assessment.Iterate.Tractions));
        var (best, isSolved) = new NewtonMethod(context).Run(first, Patience);
        if (!isSolved && context.MayGoOn && HeldStates.Solve(context, first.Iterate, Patience) is { } settled)
        {
            (best, isSolved) = (settled, true);
        }

        if (!isSolved && context.MayGoOn)
        {
            (best, isSolved) = new AugmentedLagrangian(context).Run(best.Residual.Defect < first.Residual.Defect ? best : first);
        }

        solvesLeft = context.SolvesLeft;
        context.System.Finish(best.Iterate.Unknowns, before.Displacement);
        return (step.Evaluate(prepared.Body, before.Displacement, best.Iterate.Tractions, context.HasRunAway), isSolved);
    }
}
