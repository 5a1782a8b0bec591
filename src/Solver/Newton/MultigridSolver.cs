using System.Runtime.InteropServices;
using Hemivar.Mechanics.Contact;
using Hemivar.Mechanics.Laws;
using Hemivar.Numerics;
using Hemivar.Solver.Systems;

namespace Hemivar.Solver.Newton;

/// <summary>
/// Solves the linearised equations by GMRES in δ and τ together, so that multigrid never meets a steep slope. Each point's
/// equation is multiplied by S = (I + D / G)⁻¹, where G is a few times the body's stiffness ρ there:
///
///     K δ + Σ w Bᵀ τ = -d    and    S τ - S D B δ = S (T + D offset).
///
/// S D is D in series with a spring G, and is never steeper than G. The preconditioner takes I for S in S τ, and the definite
/// part H for S D. That is a step of the method of multipliers, which needs one cycle on K + Σ w Bᵀ H B and leaves about ρ / (ρ +
/// G) of the error on any mesh. It asks nothing of the rows of B, which may join two bodies.
/// </summary>
internal sealed class MultigridSolver(MultigridSystem system) : LinearisedSolver(system)
{
    /// <summary>G / ρ. A stiffer spring enforces the constraints sooner, but makes the cycle less effective.</summary>
    private const double Augmentation = 3;

    /// <summary>While points still change their state, a more accurate step saves no Newton steps.</summary>
    private const double LoosestReduction = 0.05;

    /// <summary>A step that gains more digits than this only makes GMRES's basis longer.</summary>
    private const double TightestReduction = 1e-3;

    /// <summary>Every solve gains at least this factor, even if its right side is already within the tolerance.</summary>
    private const double LeastReduction = 0.25;

    private const int MostIterations = 500;

    /// <summary>The components of a traction.</summary>
    private const int PerPoint = 3;

    private readonly Gmres gmres = new(system.Size + PerPoint * system.Trace.Rows.Length, system.RestartLength);
    private readonly CycleAccount account = system.Account;

    public override bool HasStalled => account.HasStalled;

    public override double Reduction(Residual residual) =>
        Math.Clamp(Math.Sqrt(residual.Relative), TightestReduction, LoosestReduction);

    // A vector of GMRES holds δ or the forces on the nodes, and then w τ or the defect of the law at each point.
    public override LinearStep Solve(ContactEquations equations, Iterate iterate, LinearModel[] models, double tolerance)
    {
        Garbage.Limit();
        var sites = equations.Sites;
        var (scalings, held, tractions) = (new Scaling[models.Length], new LocalSlope[models.Length], new Local[models.Length]);
        var right = new double[System.Size + PerPoint * models.Length];
        for (var point = 0; point < models.Length; point++)
        {
            var model = models[point];
            var scaling = scalings[point] = Scaling.Of(model.Slope, Augmentation * sites[point].Stiffness);
            held[point] = scaling.Held;

            // The first guess keeps the present traction where the slope is steep, and takes the law's where it is flat.
            tractions[point] = iterate.Tractions[point] + scaling.Apply(model.Traction - iterate.Tractions[point]);
            AtPoints(right)[point] = sites[point].Weight * scaling.Apply(model.At(default) - tractions[point]);
        }

        Vectors.AddScaled(right.AsSpan(0, System.Size), -1, equations.Imbalance(iterate.Defect, point => tractions[point]));
        System.Linearise(iterate.Unknowns);
        Factor(sites, held);

        var solution = new double[right.Length];
        var (cycles, reduction) = gmres.Solve(
            (vector, product) => Multiply(equations, models, scalings, vector, product),
            (defect, correction) => Precondition(equations, held, defect, correction),
            right,
            solution,
            Math.Min(tolerance / Vectors.Norm(right), LeastReduction),
            Math.Min(MostIterations, account.CyclesUntilReview));
        account.Add(cycles, reduction);
        for (var point = 0; point < models.Length; point++)
        {
            tractions[point] += 1 / sites[point].Weight * AtPoints(solution)[point];
        }

        return new(solution[..System.Size], tractions);
    }

    // Tractions that are computed from δ have the error of the scaled equation times S⁻¹.
    public override double[] Direction(ContactEquations equations, Iterate iterate, LinearModel[] models, double tolerance)
    {
        var steepest = 0.0;
        for (var point = 0; point < models.Length; point++)
        {
            var slope = models[point].Slope.Definite();
            var largest = Math.Max(slope.Normal, Math.Max(slope.Friction.Along, slope.Friction.Across));
            steepest = Math.Max(steepest, largest / (Augmentation * equations.Sites[point].Stiffness));
        }

        return Solve(equations, iterate, models, tolerance / (1 + steepest)).Step;
    }

    private Span<Local> AtPoints(double[] vector) => MemoryMarshal.Cast<double, Local>(vector.AsSpan(System.Size));

    private void Multiply(ContactEquations equations, LinearModel[] models, Scaling[] scalings, double[] vector, double[] product)
    {
        System.Multiply(vector, product);
        AddSprings(vector, product);
        Span<Local> forces = AtPoints(vector), defects = AtPoints(product);
        for (var point = 0; point < models.Length; point++)
        {
            var site = equations.Sites[point];
            var ofLaw = site.Weight * models[point].Slope.Apply(equations.Trace.Apply(point, site, vector));
            defects[point] = scalings[point].Apply(forces[point] - ofLaw);
            equations.Trace.Spread(point, site, 1 / site.Weight * forces[point], product);
        }

        ClearFixedContact(product);
    }

    // (K + Σ w Bᵀ H B) δ = forces - Σ Bᵀ defect, and then w τ = defect + w H B δ.
    private void Precondition(ContactEquations equations, LocalSlope[] held, double[] vector, double[] correction)
    {
        vector.CopyTo(correction, 0);
        var atPoints = AtPoints(correction);
        for (var point = 0; point < held.Length; point++)
        {
            var site = equations.Sites[point];
            equations.Trace.Spread(point, site, -1 / site.Weight * atPoints[point], correction);
        }

        ClearFixedContact(correction);
        System.Solve(correction);
        for (var point = 0; point < held.Length; point++)
        {
            var site = equations.Sites[point];
            atPoints[point] += site.Weight * held[point].Apply(equations.Trace.Apply(point, site, correction));
        }
    }

    private void ClearFixedContact(double[] forces)
    {
        var isFixed = System.Trace.IsFixed;
        foreach (var unknown in System.ContactUnknowns)
        {
            forces[unknown] = isFixed[unknown] ? 0 : forces[unknown];
        }
    }

    /// <summary>
    /// S and H at a point. S leaves out falling slopes, and any dependence of the pressure on the slip, and so always exists.
    /// </summary>
    /// <param name="Normal">1 / (1 + D_νν / G).</param>
    /// <param name="Friction">(I + D_ττ / G)⁻¹.</param>
    /// <param name="Coupling">D_τν / G.</param>
    /// <param name="Held">H.</param>
    private readonly record struct Scaling(double Normal, TangentialSlope Friction, Tangential Coupling, LocalSlope Held)
    {
        public static Scaling Of(LocalSlope slope, double spring)
        {
            var definite = slope.Definite();
            var (axis, along, across) = definite.Friction;
            var held = new LocalSlope(Series(definite.Normal), new(axis, Series(along), Series(across)), default);
            var coupling = 1 / spring * slope.Apply(new(1, default)).Tangential;
            return new(Share(definite.Normal), new(axis, Share(along), Share(across)), coupling, held);

            double Share(double rising) => 1 / (1 + rising / spring);

            double Series(double rising) => rising * Share(rising);
        }

        public Local Apply(Local traction)
        {
            var normal = Normal * traction.Normal;
            return new(normal, Friction.Apply(traction.Tangential - normal * Coupling));
        }
    }
}
