using Hemivar.Mechanics.Contact;
using Hemivar.Numerics;

namespace Hemivar.Solver.Newton;

/// <summary>
/// Weighs the falling slopes of the contact laws against the stiffness that holds them. The tangent is H - G Gᵀ, where H has the body
/// and the rising slopes, and G has a column √(w |D|) Bᵀ e for each direction e in which a slope D falls. It is positive definite
/// exactly when the largest eigenvalue μ of Gᵀ H⁻¹ G is below one.
/// </summary>
internal static class Stability
{
    /// <summary>μ is only compared with one, and an eigenvalue is far more accurate than the vector that this bounds.</summary>
    private const double EigenvectorTolerance = 0.02;

    private const double SolveTolerance = 1e-3;

    /// <summary>Each costs a linear solve. The estimate lies below μ, so stopping early raises no false alarm.</summary>
    private const int MostProducts = 30;

    /// <summary>μ, and the contact point that moves most in its mode. With no falling slope, μ is zero and costs nothing.</summary>
    /// <param name="prepare">Gives the body, with its tangent as last assembled.</param>
    /// <param name="at">The step whose contact points are meant.</param>
    /// <param name="slopes">The slopes at each of them, all finite.</param>
    public static (double Ratio, int Point) Of(Func<Prepared> prepare, StepOutcome at, LocalSlope[] slopes)
    {
        var falling = FallingDirections(at.Sites, slopes);
        if (falling.Count == 0)
        {
            return (0, -1);
        }

        var prepared = prepare();
        var (system, sites) = (prepared.System, at.Sites);
        system.Begin(at.Displacement, new double[at.Displacement.Length], null);
        var equations = new ContactEquations(system.Trace, sites);
        var rest = new Iterate(system.Start, new double[system.Size], new Local[sites.Length]);
        var mode = Lanczos.LargestEigenvalue(falling.Count, Apply, (x, y) => x.CopyTo(y, 0), EigenvectorTolerance, MostProducts);
        var most = Enumerable.Range(0, falling.Count).MaxBy(index => Math.Abs(mode.Vector[index]));
        return (mode.Value, falling[most].Point);

        void Apply(double[] x, double[] image)
        {
            var models = Array.ConvertAll(slopes, slope => new LinearModel(default, slope.Definite(), default));
            for (var index = 0; index < falling.Count; index++)
            {
                var (point, direction, steepness) = falling[index];
                var pull = x[index] * Math.Sqrt(steepness / sites[point].Weight) * direction;
                models[point] = models[point] with { Traction = models[point].Traction - pull };
            }

            var force = Vectors.Norm(equations.Imbalance(rest.Defect, point => models[point].Traction));
            var motion = prepared.Linear.Solve(equations, rest, models, SolveTolerance * force).Step;
            for (var index = 0; index < falling.Count; index++)
            {
                var (point, direction, steepness) = falling[index];
                var along = system.Trace.Apply(point, sites[point], motion).Dot(direction);
                image[index] = Math.Sqrt(steepness * sites[point].Weight) * along;
            }
        }
    }

    private static List<Fall> FallingDirections(ContactSite[] sites, LocalSlope[] slopes)
    {
        List<Fall> falling = [];
        for (var point = 0; point < slopes.Length; point++)
        {
            var (axis, along, across) = slopes[point].Friction;
            Add(point, new(1, default), slopes[point].Normal);
            Add(point, new(0, axis), along);
            Add(point, new(0, axis.Perpendicular), sites[point].Frame.Second == default ? 0 : across);
        }

        return falling;

        void Add(int point, Local direction, double slope)
        {
            if (slope < 0)
            {
                falling.Add(new(point, direction, -slope));
            }
        }
    }

    private sealed record Fall(int Point, Local Direction, double Steepness);
}
