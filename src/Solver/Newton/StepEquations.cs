using Hemivar.Mechanics.Assembly;
using Hemivar.Mechanics.Contact;
using Hemivar.Numerics;
using Hemivar.Solver.Systems;

namespace Hemivar.Solver.Newton;

/// <summary>The equations of one load step on all unknowns: its loads, its contact points, and the scales of its residual.</summary>
internal sealed class StepEquations
{
    /// <summary>The reach of a step allows for a law that is this many times softer than the body at its point.</summary>
    private const int SoftnessMargin = 100;

    /// <summary>A step is short if it takes less than this share of the time so far.</summary>
    private const double ShortStep = 1e-3;

    private readonly Discretisation discrete;
    private readonly StiffnessMatrix stiffness;
    private readonly double magnitudeBefore;
    private double leastMagnitude;

    public StepEquations(Discretisation discrete, Prepared prepared, StepState before, double time, double epsilon, Pose? around)
    {
        (this.discrete, stiffness, Time) = (discrete, prepared.Stiffness, time);
        Loads = LoadVector.Of(discrete.Problem, time);
        LoadSize = Math.Max(Vectors.Norm(LoadsOnBody()), ShareOfPrestress(before.Time) * Prestress(prepared.Body));
        magnitudeBefore = stiffness.Magnitude(before.Displacement);
        Sites = new ContactSites(discrete.Problem, discrete.Boundary, time) { StartTime = before.Time, Around = around }
            .Build(epsilon, prepared.RestDiagonal, before.Displacement, before.Pasts);
    }

    /// <summary>The time at the step's end.</summary>
    public double Time { get; }

    public double[] Loads { get; }

    public double LoadSize { get; }

    public ContactSite[] Sites { get; }

    /// <summary>Whether the loads are more than the rounding of the last step's forces, as sin(π t) at t = 1 is not.</summary>
    public bool IsLoaded => LoadSize > Residual.Rounding * magnitudeBefore;

    /// <summary>
    /// Notes where an iteration starts. A body that is wholly unloaded has no force left to compare with, so the rounding of its
    /// way back to rest counts instead.
    /// </summary>
    public void ComeFrom(double[] guess) => leastMagnitude = IsLoaded ? 0 : Math.Max(magnitudeBefore, stiffness.Magnitude(guess));

    /// <summary>Measures a state afresh, from the cells and the laws.</summary>
    public StepOutcome Evaluate(ElasticBody body, double[] displacement, Local[] tractions, bool hasRunAway = false)
    {
        var equations = new ContactEquations(discrete.Trace, Sites);
        var defect = new double[displacement.Length];
        if (body.Materials.IsPrestressed || displacement.AsSpan().ContainsAnyExcept(0))
        {
            body.InternalForce(displacement, defect);
        }

        var onSupports = discrete.Constraints.FixedUnknowns.Sum(unknown => defect[unknown] * defect[unknown]);
        Vectors.AddScaled(defect, -1, Loads);
        var reactions = equations.NodalForces(point => tractions[point]);
        foreach (var unknown in discrete.Constraints.FixedUnknowns)
        {
            (reactions[unknown], defect[unknown]) = (reactions[unknown] + defect[unknown], 0);
        }

        var magnitude = Math.Max(stiffness.Magnitude(displacement), leastMagnitude);
        var assessment = equations.Assess(
            new(displacement, defect, tractions), Math.Max(LoadSize, Math.Sqrt(onSupports)), magnitude);
        return new(
            Time,
            Sites,
            Loads,
            IsLoaded ? assessment with { Residual = assessment.Residual.Guarded() } : assessment,
            reactions,
            hasRunAway);
    }

    /// <summary>
    /// A length beyond the body's size, its distance from any obstacle, and what the loads could do to its softest contact point.
    /// </summary>
    public double Reach()
    {
        var load = 0.0;
        foreach (var force in LoadsOnBody())
        {
            load += Math.Abs(force);
        }

        return discrete.Supported.Size
            + Sites.Select(site => 2 * Math.Abs(site.Origin.Normal) + SoftnessMargin * load / (site.Weight * site.Stiffness))
                .DefaultIfEmpty().Max();
    }

    // A load on a prescribed unknown goes straight into the support. It may be of any size, so it must set no scale.
    private double[] LoadsOnBody()
    {
        var onBody = (double[])Loads.Clone();
        discrete.Trace.ClearFixed(onBody);
        return onBody;
    }

    // A viscous history pulls with η ε / dt, which grows without bound as a step gets shorter, while the true forces do not.
    // Counted in full, it would let any loads and tractions pass for balanced.
    private double ShareOfPrestress(double startTime) => Math.Min(1, (Time - startTime) / (ShortStep * Time));

    // Thermal strain and history act as loads do, by the forces A 0. They may be the only forces, as in a body that creeps back.
    private double Prestress(ElasticBody body)
    {
        if (!body.Materials.IsPrestressed)
        {
            return 0;
        }

        var forces = new double[discrete.Size];
        body.InternalForce(new double[discrete.Size], forces);
        discrete.Trace.ClearFixed(forces);
        return Vectors.Norm(forces);
    }
}
