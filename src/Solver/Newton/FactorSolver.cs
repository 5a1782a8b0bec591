using Hemivar.Mechanics.Contact;
using Hemivar.Numerics;
using Hemivar.Solver.Systems;

namespace Hemivar.Solver.Newton;

/// <summary>
/// Solves the linearised equations with a Cholesky factor M that holds the definite part of their matrix J exactly. GMRES
/// supplies the rest: friction's coupling, falling slopes, an unsymmetric material, and what has changed since M was made.
/// </summary>
internal sealed class FactorSolver(EquilibriumSystem system) : LinearisedSolver(system)
{
    private const int MostGmresIterations = 80;

    /// <summary>GMRES takes about this many iterations for each slope that differs from the factor's.</summary>
    private const int IterationsPerChange = 4;

    /// <summary>Two slopes differ if one is this many times the other.</summary>
    private const double DifferentRatio = 3;

    /// <summary>A slope below this share of the body's stiffness hardly changes the matrix.</summary>
    private const double NegligibleSlope = 0.05;

    /// <summary>With a factor, digits are cheap, so every step gains at least three.</summary>
    private const double LoosestReduction = 1e-3;

    private LocalSlope[]? factored;
    private ContactSite[] factoredSites = [];

    public override void Reset(bool isFloating)
    {
        base.Reset(isFloating);
        factored = null;
    }

    // Newton's method squares the relative defect, and the linear solve need be no better.
    public override double Reduction(Residual residual) => Math.Min(LoosestReduction, residual.Relative);

    public override LinearStep Solve(ContactEquations equations, Iterate iterate, LinearModel[] models, double tolerance)
    {
        var step = Direction(equations, iterate, models, tolerance);
        var tractions = new Local[models.Length];
        for (var point = 0; point < models.Length; point++)
        {
            tractions[point] = models[point].At(equations.Trace.Apply(point, equations.Sites[point], step));
        }

        return new(step, tractions);
    }

    public override double[] Direction(ContactEquations equations, Iterate iterate, LinearModel[] models, double tolerance)
    {
        System.Linearise(iterate.Unknowns);
        var slopes = Array.ConvertAll(models, model => model.Slope.DefiniteWithTilt());
        var budget = (int)Math.Min(System.SolvesPerFactor, MostGmresIterations);
        if (factored is not null && CountChanges(equations.Sites, slopes, factored) <= budget / IterationsPerChange)
        {
            var isCurrent = System.FactorHoldsBody && slopes.AsSpan().SequenceEqual(factored);
            var (step, isAccurate) = SolveWithFactor(
                equations, iterate, models, factored, tolerance, isCurrent ? MostGmresIterations : budget);
            if (isAccurate || isCurrent)
            {
                return step;
            }
        }

        factored = null;
        Factor(equations.Sites, slopes);
        (factored, factoredSites) = (slopes, equations.Sites);
        return SolveWithFactor(equations, iterate, models, slopes, tolerance, MostGmresIterations).Step;
    }

    // The number of directions whose slope differs enough from the factor's to cost GMRES iterations.
    private int CountChanges(ContactSite[] sites, LocalSlope[] slopes, LocalSlope[] before)
    {
        var count = 0;
        for (var point = 0; point < sites.Length; point++)
        {
            if (sites[point].Frame.Normal != factoredSites[point].Frame.Normal)
            {
                return int.MaxValue;
            }

            var (now, then, floor) = (slopes[point], before[point], NegligibleSlope * sites[point].Stiffness);
            var (axis, across) = (then.Friction.Axis, then.Friction.Axis.Perpendicular);
            count += Differs(now.Normal, then.Normal, floor);
            count += Differs(now.Friction.Apply(axis).Dot(axis), then.Friction.Along, floor);
            if (System.Trace.Dimension == 3)
            {
                count += Differs(now.Friction.Apply(across).Dot(across), then.Friction.Across, floor);
            }
        }

        return count;

        static int Differs(double a, double b, double floor) =>
            Math.Max(a, b) + floor > DifferentRatio * (Math.Min(a, b) + floor) ? 1 : 0;
    }

    // First the step of the model that M holds, which meets the stiff constraints; GMRES then sees only moderate forces.
    private (double[] Step, bool IsAccurate) SolveWithFactor(
        ContactEquations equations, Iterate iterate, LinearModel[] models, LocalSlope[] held, double tolerance,
        int mostIterations)
    {
        var step = equations.Imbalance(iterate.Defect, point => models[point].Traction + held[point].Apply(models[point].Offset));
        Vectors.Scale(step, -1);
        var right = (double[])step.Clone();
        System.Solve(step);

        var remainder = new double[step.Length];
        Multiply(equations, models, held, right, step, remainder, withOffsets: true);
        Vectors.Scale(remainder, -1);
        var size = Vectors.Norm(remainder);
        if (!(size > tolerance))
        {
            return (step, true);
        }

        // J M⁻¹ v = v + (J - M) M⁻¹ v
        var (correction, solved) = (new double[step.Length], new double[step.Length]);
        var (_, reached) = Gmres.Solve(
            (vector, product) =>
            {
                vector.CopyTo(solved, 0);
                System.Solve(solved);
                Multiply(equations, models, held, vector, solved, product, withOffsets: false);
                Vectors.AddScaled(product, 1, vector);
            },
            remainder, correction, tolerance / size, mostIterations);
        System.Solve(correction);
        Vectors.AddScaled(step, 1, correction);
        return (step, reached * size <= tolerance);
    }

    // Sets product = (J - M) x, where M x = image. With offsets, the contact terms act on offset + B x.
    private void Multiply(
        ContactEquations equations,
        LinearModel[] models,
        LocalSlope[] held,
        double[] image,
        double[] x,
        double[] product,
        bool withOffsets)
    {
        if (System.FactorHoldsBody)
        {
            Array.Clear(product);
        }
        else
        {
            System.Multiply(x, product);
            Vectors.AddScaled(product, -1, image);
            AddSprings(x, product);
        }

        for (var point = 0; point < models.Length; point++)
        {
            var site = equations.Sites[point];
            var (offset, moved) = (withOffsets ? models[point].Offset : default, equations.Trace.Apply(point, site, x));
            var inFactor = held[point].Apply(System.FactorHoldsBody ? offset + moved : offset);
            equations.Trace.Spread(point, site, models[point].Slope.Apply(offset + moved) - inFactor, product);
        }

        equations.Trace.ClearFixed(product);
    }
}
