using Hemivar.Mechanics.Contact;
using Hemivar.Mechanics.Laws;
using Hemivar.Numerics;

namespace Hemivar.Solver.Newton;

/// <summary>
/// The method of multipliers, for problems on which Newton's method cycles. Each round holds λ and friction's frozen state, and
/// minimises the augmented Lagrangian, a C¹ function of x, by Newton steps with a line search. It is sure but converges linearly,
/// so Newton's method is offered the result whenever it has improved.
/// </summary>
internal sealed class AugmentedLagrangian(SolverContext context)
{
    private const int MostStepsPerRound = 30;
    private const double Reduction = 0.01;

    /// <summary>Newton's method is tried again once the defect has fallen by this factor since its last try.</summary>
    private const int OfferGain = 10;

    /// <summary>It is also tried once in this many rounds, as the contact states may have settled without such a fall.</summary>
    private const int OfferPeriod = 8;

    /// <summary>The augmentation may grow to this factor however large the residual is; beyond it only as that falls.</summary>
    private const double LeastCap = 1e4;

    /// <summary>Below this factor the multipliers converge slowly, so it grows in every round.</summary>
    private const int WorkingFactor = 100;

    /// <summary>The growth of the factor in one round: gradual, so that each round starts near its minimum.</summary>
    private const int Stiffening = 10;

    /// <summary>Up to this round the defect may grow merely because the factor does.</summary>
    private const int SettlingRounds = 2;

    /// <summary>The frozen state always moves at least this share of the way, so that it cannot stall.</summary>
    private const double LeastRelaxation = 0.25;

    /// <summary>The relaxation recovers more slowly than it is halved, so that it does not oscillate.</summary>
    private const double Regain = 1.5;

    /// <summary>A round ends when its gradient is this share of the defect: only new multipliers reduce the rest.</summary>
    private const double SmallGradient = 0.1;

    private readonly ContactEquations equations = context.Equations;

    /// <summary>Iterates to the solution, or else returns the best iterate, or the last of a body that runs away.</summary>
    public (Assessment Best, bool IsSolved) Run(Assessment start)
    {
        var (current, best) = (start, start);
        var frozen = Array.ConvertAll(start.Projection, point => point.Normal);
        var (factor, relaxation, lastOffer) = (1.0, 1.0, double.PositiveInfinity);
        for (var round = 0; context.MayGoOn && double.IsFinite(current.Residual.Defect); round++)
        {
            var before = current.Residual.Defect;
            (current, var projection) = Minimise(current, factor, frozen);
            if (context.IsFinal(current.Residual, before))
            {
                return (current, true);
            }

            best = current.Residual.Defect < best.Residual.Defect ? current : best;
            if (current.Residual.Defect < lastOffer / OfferGain || round % OfferPeriod == OfferPeriod - 1)
            {
                lastOffer = current.Residual.Defect;
                if (round > 0 && new NewtonMethod(context).Run(current, patience: 2) is var offered
                    && (offered.IsSolved || context.HasRunAway))
                {
                    return offered;
                }
            }

            // Stiffen the augmentation if progress is slow. Far from the solution that only shortens the steps, so it is capped.
            var isSlow = current.Residual.Defect > before / 2;
            var stiffest = Math.Clamp(Math.Pow(current.Residual.Relative, -2), LeastCap, ContactEquations.Steepest);
            factor = Math.Min(factor < WorkingFactor || isSlow ? Stiffening * factor : factor, stiffest);

            // If the defect grows, the frozen state overshoots: move it only part of the way to its new value.
            var isGrowing = round > SettlingRounds && current.Residual.Defect > before;
            relaxation = isGrowing ? Math.Max(relaxation / 2, LeastRelaxation) : Math.Min(Regain * relaxation, 1);
            for (var point = 0; point < frozen.Length; point++)
            {
                var (old, now) = (frozen[point], projection[point].Normal);
                frozen[point] = new(
                    double.Lerp(old.Displacement, now.Displacement, relaxation),
                    double.Lerp(old.Stress, now.Stress, relaxation),
                    0)
                {
                    Slip = old.Slip + relaxation * (now.Slip - old.Slip),
                };
            }
        }

        return (context.HasRunAway ? current : best, false);
    }

    // One round. Its result carries the new multipliers, λ = T(y, λ).
    private (Assessment Result, ContactResponse[] Projection) Minimise(Assessment start, double factor, GraphPoint[] frozen)
    {
        var (iterate, result) = (start.Iterate, start);
        var projection = equations.Project(iterate.Unknowns, iterate.Tractions, factor, frozen);
        var gradient = Gradient(iterate, projection);
        var goal = Math.Max(Reduction * Math.Min(gradient, start.Residual.Defect), start.Residual.Target / 4);
        for (var count = 0; count < MostStepsPerRound && context.MayGoOn && (count == 0 || gradient > goal); count++)
        {
            var models = new LinearModel[projection.Length];
            for (var point = 0; point < models.Length; point++)
            {
                models[point] = new(
                    projection[point].Traction,
                    LocalSlope.InSeries(projection[point], factor * equations.Sites[point].Stiffness),
                    default);
            }

            var step = context.Linear.Direction(equations, iterate, models, Math.Min(goal, gradient) / 4);
            var (found, metResistance) = new LineSearch(context, iterate, step, factor, frozen).Run();
            context.NoteSearch(metResistance || context.Linear.Springs == 0);
            var (unknowns, defect) = context.Move(iterate, found.Length, step);
            (iterate, projection) = (new(unknowns, defect, found.Multipliers), found.Projection);
            result = context.Record(iterate with { Tractions = Array.ConvertAll(projection, point => point.Traction) });
            gradient = Gradient(iterate, projection);

            if (!metResistance || found.Length == 0 || gradient < SmallGradient * result.Residual.Defect)
            {
                break;
            }
        }

        return (result, projection);
    }

    private double Gradient(Iterate iterate, ContactResponse[] projection) =>
        Vectors.Norm(equations.Imbalance(iterate.Defect, point => projection[point].Traction));
}
