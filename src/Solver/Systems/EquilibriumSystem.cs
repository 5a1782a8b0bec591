using Hemivar.Mechanics.Assembly;
using Hemivar.Mechanics.Contact;
using Hemivar.Numerics;

namespace Hemivar.Solver.Systems;

/// <summary>
/// The body as the contact iteration sees it: unknowns x, the defect d(x) = A x - f of equilibrium without contact, and a
/// preconditioner for K + Σ w Bᵀ D B. The defect is zero at prescribed unknowns, and so is every step.
/// </summary>
internal abstract class EquilibriumSystem : IDisposable
{
    public abstract TraceOperator Trace { get; }

    /// <summary>The unknowns at the contact nodes.</summary>
    public abstract int[] ContactUnknowns { get; }

    /// <summary>The diagonal of the body's stiffness, at this system's unknowns.</summary>
    public abstract double[] Diagonal { get; }

    /// <summary>Whether d is affine.</summary>
    public virtual bool IsLinear => true;

    /// <summary>Whether K is constant and symmetric, so that every factor holds it exactly.</summary>
    public virtual bool FactorHoldsBody => true;

    /// <summary>About how many calls of <see cref="Solve"/> cost as much as one of <see cref="Factor"/>.</summary>
    public abstract double SolvesPerFactor { get; }

    public int Size => Trace.IsFixed.Length;

    /// <summary>The x₀ given by <see cref="Begin"/>.</summary>
    public double[] Start { get; protected set; } = [];

    /// <summary>d(x₀).</summary>
    public double[] StartDefect { get; protected set; } = [];

    /// <summary>Takes up a body whose stiffness has just been assembled.</summary>
    /// <exception cref="NotPositiveDefiniteException">Part of the body can move freely.</exception>
    public abstract void Use(ElasticBody body);

    /// <summary>Starts from a whole displacement with its defect.</summary>
    /// <param name="displacement">u.</param>
    /// <param name="defect">d(u).</param>
    /// <param name="loads">f, or null to treat the body as linear, with the K last assembled.</param>
    public abstract void Begin(double[] displacement, double[] defect, double[]? loads);

    /// <summary>Brings the displacement given to <see cref="Begin"/> to the state x.</summary>
    public abstract void Finish(double[] x, double[] displacement);

    /// <summary>d(x) = d(x₀) + K (x - x₀).</summary>
    public virtual void Defect(double[] x, double[] defect)
    {
        var change = (double[])x.Clone();
        Vectors.AddScaled(change, -1, Start);
        Multiply(change, defect);
        Vectors.AddScaled(defect, 1, StartDefect);
    }

    /// <summary>Makes K the tangent at x.</summary>
    public virtual void Linearise(double[] x)
    {
    }

    /// <summary>Sets product = K step.</summary>
    public abstract void Multiply(double[] step, double[] product);

    /// <summary>Factorises K + Σ w Bᵀ D B, with a share of the diagonal added at the contact unknowns.</summary>
    /// <exception cref="NotPositiveDefiniteException">
    /// The sum is singular. The exception names an unknown of the whole mesh.
    /// </exception>
    public abstract void Factor(ContactSite[] sites, LocalSlope[] slopes, double springs);

    /// <summary>Solves with the last factor, in place. A multigrid cycle does so only roughly.</summary>
    public abstract void Solve(double[] vector);

    public abstract void Dispose();

    protected void AddContact(ContactSite[] sites, LocalSlope[] slopes, double springs, Action<int, int, double> add)
    {
        Trace.AddStiffness(sites, slopes, add);
        foreach (var unknown in springs > 0 ? ContactUnknowns : [])
        {
            add(unknown, unknown, springs * Diagonal[unknown]);
        }
    }

    protected static int[] UnknownsAt(int[] nodes, int dimension) =>
        [.. nodes.SelectMany(node => Enumerable.Range(node * dimension, dimension))];
}
