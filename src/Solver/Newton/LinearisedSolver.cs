using Hemivar.Mechanics.Contact;
using Hemivar.Numerics;
using Hemivar.Solver.Systems;

namespace Hemivar.Solver.Newton;

/// <summary>
/// Solves the linearised equations for the step δ and the new tractions τ:
///
///     d + K δ + Σ w Bᵀ τ = 0    and    τ = T + D (offset + B δ).
///
/// The system multiplies by K. What it solves with is only a preconditioner, which may be exact or a multigrid cycle.
/// </summary>
internal abstract class LinearisedSolver(EquilibriumSystem system)
{
    /// <summary>Springs of this share of the diagonal keep a pivot clear of rounding, which begins at 1e-13.</summary>
    private const double LeastSprings = 1e-11;

    /// <summary>A matrix that springs of this share leave singular has a part that no contact point reaches.</summary>
    private const double MostSprings = 1e-3;

    /// <summary>The springs grow by this factor while the matrix is singular, and shrink by it in each later step.</summary>
    private const double SpringFactor = 100;

    private bool isFloating;

    /// <summary>
    /// The share of the diagonal that is added to K at the contact unknowns, so that a body held only by contact has a step
    /// before it touches. The springs are not in the equations, and so leave the solution as it is.
    /// </summary>
    public double Springs { get; private set; }

    /// <summary>Whether another way of solving is expected to finish sooner than this one.</summary>
    public virtual bool HasStalled => false;

    protected EquilibriumSystem System { get; } = system;

    public static LinearisedSolver For(EquilibriumSystem system) =>
        system is MultigridSystem multigrid ? new MultigridSolver(multigrid) : new FactorSolver(system);

    /// <summary>Forgets the preconditioner, and says whether a body depends on contact to hold it.</summary>
    public virtual void Reset(bool isFloating) => (Springs, this.isFloating) = (isFloating ? LeastSprings : 0, isFloating);

    /// <summary>The factor by which it pays to reduce a defect in one Newton step.</summary>
    public abstract double Reduction(Residual residual);

    /// <summary>δ and τ, to within an absolute tolerance on the forces.</summary>
    /// <exception cref="NotPositiveDefiniteException">Even springs do not make the matrix regular.</exception>
    public abstract LinearStep Solve(ContactEquations equations, Iterate iterate, LinearModel[] models, double tolerance);

    /// <summary>δ alone, so accurate that the tolerance holds with the tractions that the models give for it.</summary>
    /// <exception cref="NotPositiveDefiniteException">Even springs do not make the matrix regular.</exception>
    public abstract double[] Direction(ContactEquations equations, Iterate iterate, LinearModel[] models, double tolerance);

    /// <summary>The force that the springs take up in a step.</summary>
    public double SpringForce(double[] step) =>
        Springs * Math.Sqrt(System.ContactUnknowns.Sum(unknown => Math.Pow(System.Diagonal[unknown] * step[unknown], 2)));

    /// <summary>Adds the springs' forces in a step.</summary>
    protected void AddSprings(double[] step, double[] forces)
    {
        foreach (var unknown in Springs > 0 ? System.ContactUnknowns : [])
        {
            forces[unknown] += Springs * System.Diagonal[unknown] * step[unknown];
        }
    }

    /// <summary>Makes the preconditioner for some definite slopes, with springs as weak as will do.</summary>
    protected void Factor(ContactSite[] sites, LocalSlope[] slopes)
    {
        var mayWeaken = Springs >= SpringFactor / 2 * LeastSprings;
        Springs = mayWeaken ? Springs / SpringFactor : isFloating ? LeastSprings : 0;
        while (true)
        {
            try
            {
                System.Factor(sites, slopes, Springs);
                return;
            }
            catch (NotPositiveDefiniteException) when (Springs < MostSprings && sites.Length > 0)
            {
                Springs = Math.Max(SpringFactor * Springs, LeastSprings);
            }
        }
    }
}

/// <summary>The answer of a linearised solve: the step δ, and the traction τ at each contact point after it.</summary>
internal sealed record LinearStep(double[] Step, Local[] Tractions);
