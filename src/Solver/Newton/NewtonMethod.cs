using Hemivar.Mechanics.Contact;
using Hemivar.Mechanics.Laws;

namespace Hemivar.Solver.Newton;

/// <summary>
/// The semismooth Newton method in (x, λ). Each step projects every contact point onto the graph of its laws, replaces the graph
/// by its tangent there, and solves for equilibrium. It is fast, but may cycle; then it gives up.
/// </summary>
internal sealed class NewtonMethod(SolverContext context)
{
    /// <summary>A defect that grows by this factor in a step shows that a point has changed its state.</summary>
    private const int Leap = 2;

    /// <summary>A step counts as progress if it leaves less than this share of the best defect; a cycle does not.</summary>
    private const double Progress = 0.9;

    /// <summary>Above this relative residual the states still change, and the ordinary vertical slope is safer.</summary>
    private const double FarResidual = 1e-1;

    /// <summary>Below this relative residual the states have settled, so slow progress is taken for creep.</summary>
    private const double NearResidual = 1e-4;

    /// <summary>Near the solution a Newton step leaves far less than this share of the defect, unless tractions creep.</summary>
    private const double SlowFall = 0.3;

    /// <summary>If the artificial springs carry more than this share of the defect, it is they that hold the body.</summary>
    private const double SpringShare = 0.01;

    private readonly ContactEquations equations = context.Equations;
    private readonly CreepAccelerator accelerator = new(context);
    private double vertical = ContactEquations.Vertical;

    /// <summary>
    /// Iterates to the solution, or until the defect has not fallen for some steps. It returns the best iterate, or the last of a
    /// body that runs away.
    /// </summary>
    public (Assessment Best, bool IsSolved) Run(Assessment start, int patience)
    {
        var (current, best) = (start, default(Assessment));
        ContactResponse[]? previous = null;
        for (var idle = 0; idle <= patience && context.MayGoOn; idle++)
        {
            var points = Restrain(current, previous);
            var next = Step(current, points);

            // The accelerator combines earlier steps. After a point has changed its state, they would only undo that change.
            if (vertical == ContactEquations.Steepest && next.Residual.Defect < Leap * current.Residual.Defect)
            {
                next = accelerator.Improve(current, next);
            }
            else
            {
                accelerator.Forget();
            }

            if (context.IsFinal(next.Residual, current.Residual.Defect))
            {
                return (next, true);
            }

            if (!double.IsFinite(next.Residual.Defect))
            {
                break;
            }

            if (best is null || next.Residual.Defect < Progress * best.Residual.Defect)
            {
                (best, idle) = (next, -1);
            }

            vertical = NextVertical(current.Residual, next.Residual);
            (current, previous) = (next, points);
        }

        return (context.HasRunAway ? current : best ?? start, false);
    }

    // Where points outnumber the unknowns, as Gauss points or two groups at one node do, tractions can shift among them with
    // no change in x. Each step then changes them only by a tiny violation times the finite slope that stands for a vertical
    // segment of the graph. A steeper slope makes those changes larger, so that fewer steps are needed.
    private double NextVertical(Residual before, Residual after)
    {
        if (after.Relative > FarResidual)
        {
            return ContactEquations.Vertical;
        }

        var isCreeping = after.Relative < NearResidual && after.Defect > SlowFall * before.Defect;
        return isCreeping ? ContactEquations.Steepest : vertical;
    }

    private Assessment Step(Assessment current, ContactResponse[] points)
    {
        var iterate = current.Iterate;
        var models = new LinearModel[points.Length];
        for (var point = 0; point < points.Length; point++)
        {
            var slope = LocalSlope.Capped(points[point], vertical * equations.Sites[point].Stiffness);
            models[point] = new(
                points[point].Traction, slope, equations.DisplacementAt(point, iterate.Unknowns) - points[point].Displacement);
        }

        var residual = current.Residual;
        var size = residual.Forces > 0 ? Math.Min(residual.Defect, residual.Forces) : residual.Defect;
        var tolerance = Math.Max(size * context.Linear.Reduction(residual), residual.Target / 4);
        var (step, tractions) = context.Linear.Solve(equations, iterate, models, tolerance);
        if (context.Linear.SpringForce(step) > SpringShare * size + residual.Target)
        {
            return Approach(current, step);
        }

        var (unknowns, defect) = context.Move(iterate, 1, step);
        return context.Record(new(unknowns, defect, tractions));
    }

    // Nothing but the springs holds a body in this step, so it has a direction but no length. Follow it until contact resists.
    private Assessment Approach(Assessment current, double[] step)
    {
        var frozen = Array.ConvertAll(current.Projection, point => point.Normal);
        var (found, metResistance) = new LineSearch(context, current.Iterate, step, 1, frozen).Run();
        context.NoteSearch(metResistance);
        var (unknowns, defect) = context.Move(current.Iterate, found.Length, step);
        return context.Record(new(unknowns, defect, Array.ConvertAll(found.Projection, point => point.Traction)));
    }

    // A point that would pass over a vertical segment of its graph is stopped on it for one step, or it would tend to
    // leap to and fro. A point at which a floating body lands is made to stick for one step, because friction can hold nothing
    // until the pressure is known.
    private ContactResponse[] Restrain(Assessment current, ContactResponse[]? previous)
    {
        var points = vertical == ContactEquations.Vertical
            ? (ContactResponse[])current.Projection.Clone()
            : equations.Project(current.Iterate.Unknowns, current.Iterate.Tractions, vertical: vertical);
        for (var point = 0; previous is not null && point < points.Length; point++)
        {
            var (site, now, before) = (equations.Sites[point], points[point], previous[point]);
            var reverses = before.Friction.Slip.Dot(now.Friction.Slip) < 0 && before.Friction.Traction != default;
            var lands = context.Linear.Springs > 0 && now.IsClosed && !before.IsClosed;
            if ((reverses || lands) && site.CanStick(now.Normal))
            {
                now = now with { Friction = FrictionPoint.Stick(current.Iterate.Tractions[point].Tangential) };
            }

            points[point] = now with
            {
                Normal = site.NormalLaws.JumpBetween(
                    before.Normal.Displacement, now.Normal.Displacement, site.Epsilon, site.Point)
                    ?? now.Normal,
            };
        }

        return points;
    }
}
