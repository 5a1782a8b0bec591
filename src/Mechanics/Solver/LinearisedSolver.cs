using Hemivar.Mechanics.Contact;
using Hemivar.Mechanics.Systems;
using Hemivar.Numerics;

namespace Hemivar.Mechanics.Solver;

/// <summary>
/// Solves d + K δ + Σ w Bᵀ (T + D (offset + B δ)) = 0 for the step δ. A Cholesky factor M holds the definite part of the matrix
/// J. GMRES supplies the rest: friction's coupling, falling slopes, an unsymmetric material, and what has changed since M was
/// made.
/// </summary>
internal sealed class LinearisedSolver(EquilibriumSystem system)
{
    private const double LeastSprings = 1e-11;
    private const double MostSprings = 1e-3;
    private const int MostGmresIterations = 80;

    private bool isFloating;
    private LocalSlope[]? factored;
    private ContactSite[] factoredSites = [];

    /// <summary>
    /// The share of the diagonal that is added to J at the contact unknowns, so that a body held only by contact has a step
    /// before it touches. The springs are not in the equations, and so leave the solution as it is.
    /// </summary>
    public double Springs { get; private set; }

    /// <summary>Forgets the factor, and says whether a body depends on contact to hold it.</summary>
    public void Reset(bool isFloating) =>
        (factored, Springs, this.isFloating) = (null, isFloating ? LeastSprings : 0, isFloating);

    /// <summary>The step, to within an absolute tolerance on the forces.</summary>
    /// <exception cref="NotPositiveDefiniteException">Even springs do not make the matrix regular.</exception>
    public double[] Solve(ContactEquations equations, Iterate iterate, LinearModel[] models, double tolerance)
    {
        system.Linearise(iterate.Unknowns);
        var slopes = Array.ConvertAll(models, model => model.Slope.Definite());
        var budget = (int)Math.Min(system.SolvesPerFactor, MostGmresIterations);
        if (factored is not null && CountChanges(equations.Sites, slopes, factored) is var changes && changes <= budget / 4)
        {
            var isCurrent = system.FactorHoldsBody && slopes.AsSpan().SequenceEqual(factored);
            var (step, isAccurate) = SolveWithFactor(
                equations, iterate, models, factored, tolerance, isCurrent ? MostGmresIterations : budget);
            if (isAccurate || isCurrent)
            {
                return step;
            }
        }

        Factor(equations.Sites, slopes);
        return SolveWithFactor(equations, iterate, models, slopes, tolerance, MostGmresIterations).Step;
    }

    /// <summary>The force that the springs take up in a step.</summary>
    public double SpringForce(double[] step) =>
        Springs * Math.Sqrt(system.ContactUnknowns.Sum(unknown => Math.Pow(system.Diagonal[unknown] * step[unknown], 2)));

    // The number of directions whose slope differs enough from the factor's to cost GMRES an iteration each.
    private int CountChanges(ContactSite[] sites, LocalSlope[] slopes, LocalSlope[] before)
    {
        var count = 0;
        for (var point = 0; point < sites.Length; point++)
        {
            if (sites[point].Frame != factoredSites[point].Frame)
            {
                return int.MaxValue;
            }

            var (now, then, floor) = (slopes[point], before[point], 0.05 * sites[point].Stiffness);
            var (axis, across) = (then.Friction.Axis, then.Friction.Axis.Perpendicular);
            count += Differs(now.Normal, then.Normal, floor)
                + Differs(now.Friction.Apply(axis).Dot(axis), then.Friction.Along, floor)
                + (system.Trace.Dimension == 3 ? Differs(now.Friction.Apply(across).Dot(across), then.Friction.Across, floor) : 0);
        }

        return count;

        static int Differs(double a, double b, double floor) => Math.Max(a, b) + floor > 3 * (Math.Min(a, b) + floor) ? 1 : 0;
    }

    private void Factor(ContactSite[] sites, LocalSlope[] slopes)
    {
        (factored, Springs) = (null, Springs >= 50 * LeastSprings ? Springs / 100 : isFloating ? LeastSprings : 0);
        while (factored is null)
        {
            try
            {
                system.Factor(sites, slopes, Springs);
                (factored, factoredSites) = (slopes, sites);
            }
            catch (NotPositiveDefiniteException) when (Springs < MostSprings && sites.Length > 0)
            {
                Springs = Math.Max(100 * Springs, LeastSprings);
            }
        }
    }

    // First the step of the model that M holds, which meets the stiff constraints; GMRES then sees only moderate forces.
    private (double[] Step, bool IsAccurate) SolveWithFactor(
        ContactEquations equations, Iterate iterate, LinearModel[] models, LocalSlope[] held, double tolerance,
        int mostIterations)
    {
        var step = equations.Imbalance(iterate.Defect, point => models[point].Traction + held[point].Apply(models[point].Offset));
        Vectors.Scale(step, -1);
        var right = (double[])step.Clone();
        system.Solve(step);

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
                system.Solve(solved);
                Multiply(equations, models, held, vector, solved, product, withOffsets: false);
                Vectors.AddScaled(product, 1, vector);
            },
            remainder, correction, tolerance / size, mostIterations);
        system.Solve(correction);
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
        if (system.FactorHoldsBody)
        {
            Array.Clear(product);
        }
        else
        {
            system.Multiply(x, product);
            Vectors.AddScaled(product, -1, image);
            foreach (var unknown in system.ContactUnknowns)
            {
                product[unknown] += Springs * system.Diagonal[unknown] * x[unknown];
            }
        }

        for (var point = 0; point < models.Length; point++)
        {
            var site = equations.Sites[point];
            var (offset, moved) = (withOffsets ? models[point].Offset : default, equations.Trace.Apply(point, site, x));
            var inFactor = held[point].Apply(system.FactorHoldsBody ? offset + moved : offset);
            equations.Trace.Spread(point, site, models[point].Slope.Apply(offset + moved) - inFactor, product);
        }

        equations.Trace.ClearFixed(product);
    }
}
