using Hemivar.Mechanics.Contact;
using Hemivar.Mechanics.Laws;
using Hemivar.Numerics;

namespace Hemivar.Mechanics.Solver;

/// <summary>
/// The method of multipliers, for problems on which Newton's method cycles. Each round holds λ and friction's frozen state, and
/// minimises the augmented Lagrangian, a C¹ function of x, by Newton steps with a line search. It is sure but converges linearly,
/// so Newton's method is offered the result whenever it has improved.
/// </summary>
internal sealed class AugmentedLagrangian(SolverContext context)
{
    private const int MostStepsPerRound = 30;
    private const double Reduction = 0.01;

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
            if (current.Residual.Defect < lastOffer / 10 || round % 8 == 7)
            {
                lastOffer = current.Residual.Defect;
                if (round > 0 && new NewtonMethod(context).Run(current, patience: 2) is var offered
                    && (offered.IsSolved || context.HasRunAway))
                {
                    return offered;
                }
            }

            // Slow progress asks for a stiffer augmentation, though far from the solution a very stiff one only shortens the
            // steps. A growing defect asks for a frozen state that moves less.
            var isSlow = current.Residual.Defect > before / 2;
            var stiffest = Math.Clamp(Math.Pow(current.Residual.Relative, -2), 1e4, ContactEquations.Steepest);
            factor = Math.Min(factor < 100 || isSlow ? 10 * factor : factor, stiffest);
            relaxation = round > 2 && current.Residual.Defect > before
                ? Math.Max(relaxation / 2, 0.25)
                : Math.Min(1.5 * relaxation, 1);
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

            // A gradient far below the defect of the laws is small enough: only new multipliers can reduce that.
            if (!metResistance || found.Length == 0 || gradient < 0.1 * result.Residual.Defect)
            {
                break;
            }
        }

        return (result, projection);
    }

    private double Gradient(Iterate iterate, ContactResponse[] projection) =>
        Vectors.Norm(equations.Imbalance(iterate.Defect, point => projection[point].Traction));
}
