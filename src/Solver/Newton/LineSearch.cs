using Hemivar.Mechanics.Contact;
using Hemivar.Mechanics.Elements;
using Hemivar.Mechanics.Laws;
using Hemivar.Numerics;

namespace Hemivar.Solver.Newton;

/// <summary>
/// Searches along a step δ for a minimum of the augmented Lagrangian, as a zero of its derivative
///
///     ψ(t) = δ · d(x + t δ) + Σ w T(y + t B δ, λ) · B δ.
///
/// That needs no energy, so it also serves a material that has none.
/// </summary>
internal sealed class LineSearch(SolverContext context, Iterate from, double[] step, double factor, GraphPoint[] frozen)
{
    private const int MostTrials = 80;
    private const double Reduction = 0.05;

    /// <summary>While ψ is negative the step grows by this factor, so that a distant obstacle is reached in few trials.</summary>
    private const int Expansion = 4;

    private readonly double defectAlong = Vectors.Dot(step, from.Defect);
    private readonly double curvature = Curvature(context, step);

    /// <summary>The point found. It has not met resistance if ψ is still negative at the step limit.</summary>
    public (SearchPoint Found, bool MetResistance) Run()
    {
        var start = At(0);
        var limit = context.StepLimit / NodalVector.Longest(step, context.Equations.Trace.Dimension);
        if (!(start.Derivative < 0))
        {
            return (start, true);
        }

        var (low, high) = (start, At(Math.Min(1, limit)));
        var tolerance = -Reduction * start.Derivative;
        while (high.Derivative < -tolerance && high.Length < limit)
        {
            (low, high) = (high, At(Math.Min(Expansion * high.Length, limit)));
        }

        if (high.Derivative <= tolerance)
        {
            return (high, high.Derivative >= -tolerance);
        }

        var (latest, mustBisect) = (high, false);
        for (var trial = 0; trial < MostTrials && !(Math.Abs(latest.Derivative) <= tolerance); trial++)
        {
            var newton = high.Length - high.Derivative / high.Curvature;
            var before = high.Derivative;
            var isInBracket = newton > low.Length && newton < high.Length;
            latest = At(!mustBisect && isInBracket ? newton : (low.Length + high.Length) / 2);
            (low, high) = latest.Derivative < 0 ? (latest, high) : (low, latest);
            var hasHalved = high.Derivative < before / 2;
            mustBisect = !mustBisect && !hasHalved;
        }

        return (latest, true);
    }

    private static double Curvature(SolverContext context, double[] step)
    {
        var product = new double[step.Length];
        context.System.Multiply(step, product);
        return Math.Max(Vectors.Dot(step, product), 0);
    }

    private SearchPoint At(double length)
    {
        var equations = context.Equations;
        var unknowns = (double[])from.Unknowns.Clone();
        Vectors.AddScaled(unknowns, length, step);
        var derivative = context.System.IsLinear || length == 0
            ? defectAlong + length * curvature
            : Vectors.Dot(step, context.Move(from, length, step).Defect);

        // T depends on λ + ρ y, and a large ρ magnifies the rounding of y. So λ takes up what rounding has lost of the step.
        var multipliers = new Local[from.Tractions.Length];
        for (var point = 0; point < multipliers.Length; point++)
        {
            var site = equations.Sites[point];
            var lost = equations.DisplacementAt(point, from.Unknowns) - equations.DisplacementAt(point, unknowns)
                + length * equations.Trace.Apply(point, site, step);
            multipliers[point] = from.Tractions[point] + factor * site.Stiffness * lost;
        }

        var second = curvature;
        var projection = equations.Project(unknowns, multipliers, factor, frozen);
        for (var point = 0; point < projection.Length; point++)
        {
            var site = equations.Sites[point];
            var along = equations.Trace.Apply(point, site, step);
            derivative += site.Weight * projection[point].Traction.Dot(along);
            second += site.Weight * LocalSlope.InSeries(projection[point], factor * site.Stiffness).Apply(along).Dot(along);
        }

        return new(length, derivative, second, multipliers, projection);
    }
}

/// <summary>A point on the line: t, ψ, an estimate of ψ', the multipliers λ, and the laws' points.</summary>
internal sealed record SearchPoint(
    double Length, double Derivative, double Curvature, Local[] Multipliers, ContactResponse[] Projection);
