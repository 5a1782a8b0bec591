using Hemivar.Contracts;

namespace Hemivar.Mechanics.Problems;

/// <summary>
/// The region where a function ψ is negative. Distances are those to the nearest point of the surface ψ = 0, so any two
/// functions with one surface give one obstacle.
/// </summary>
public sealed record LevelSetObstacle(Field LevelSet) : Obstacle
{
    private const int MostIterations = 100;

    public override (double Distance, Vector3D Normal) Locate(Vector3D position, double time)
    {
        var foot = Project(position, time);
        var fraction = 1.0;
        for (var iteration = 0; iteration < MostIterations; iteration++)
        {
            // At the nearest point, position - foot lies along ∇ψ. Slide the foot along the surface until it does.
            var sideways = Sideways(position, foot, time);
            if (!(sideways.Length > 1e-14 * (position - foot).Length) || fraction < 1e-6)
            {
                break;
            }

            var trial = Project(foot + fraction * sideways, time);
            var remaining = Sideways(position, trial, time);
            var progress = 1 - remaining.Dot(sideways) / sideways.Dot(sideways);
            if (remaining.Length < sideways.Length || (position - trial).Length < (1 - 1e-12) * (position - foot).Length)
            {
                // The secant rule: the fraction that would have removed all of the sideways part.
                foot = trial;
                fraction = progress > 0 ? Math.Min(fraction / progress, 4) : fraction;
            }
            else
            {
                fraction /= 4;
            }
        }

        var outward = LevelSet.Gradient(foot, time).Normalized();
        return ((position - foot).Dot(outward), -outward);
    }

    private Vector3D Sideways(Vector3D position, Vector3D foot, double time)
    {
        var normal = LevelSet.Gradient(foot, time).Normalized();
        return position - foot - (position - foot).Dot(normal) * normal;
    }

    // Newton's method for ψ = 0 along the gradient, x ← x - ψ ∇ψ / ‖∇ψ‖², halving a step that does not reduce |ψ|.
    private Vector3D Project(Vector3D point, double time)
    {
        var level = LevelSet.At(point, time);
        for (var iteration = 0; iteration < MostIterations && level != 0; iteration++)
        {
            var gradient = LevelSet.Gradient(point, time);
            var step = level / gradient.Dot(gradient) * gradient;
            if (!double.IsFinite(step.Length))
            {
                break;
            }

            var next = LevelSet.At(point - step, time);
            for (var halving = 0; halving < 20 && Math.Abs(next) >= Math.Abs(level); halving++)
            {
                step /= 2;
                next = LevelSet.At(point - step, time);
            }

            if (Math.Abs(next) >= Math.Abs(level))
            {
                break;
            }

            (point, level) = (point - step, next);
        }

        return point;
    }
}
