using Hemivar.Contracts;

namespace Hemivar.Mechanics.Problems;

/// <summary>
/// The region where a function ψ is negative. Distances are those to the nearest point of the surface ψ = 0, so any two
/// functions with one surface give one obstacle.
/// </summary>
public sealed record LevelSetObstacle(Field LevelSet) : Obstacle
{
    private const int MostIterations = 100;

    /// <exception cref="ProblemException">No point of the surface can be found from the position.</exception>
    public override (double Distance, Vector3D Normal) Locate(Vector3D position, double time)
    {
        var foot = Slide(position, Project(position, time) ?? throw NoSurface(position, time), time);
        foot = Sharpen(position, foot, time);
        var offset = position - foot;

        // At a corner ∇ψ is that of either side, and the way from the corner to the position is the normal.
        var isCorner = Sideways(position, foot, time).Length > 1e-6 * offset.Length + 1e-12 * position.Length;
        var outward = (isCorner ? Math.Sign(LevelSet.At(position, time)) * offset : LevelSet.Gradient(foot, time)).Normalized();
        return (offset.Dot(outward), -outward);
    }

    private ProblemException NoSurface(Vector3D position, double time) => new(
        this,
        $"The obstacle's surface cannot be found from the point {position} at t = {time:G6}: "
        + "the level set does not fall to zero there.",
        "Give a formula that is positive outside the obstacle, negative inside it, and grows with the distance from it.");

    // At the nearest point of a smooth surface, position - foot lies along ∇ψ. Slides the foot along the surface until it does.
    private Vector3D Slide(Vector3D position, Vector3D foot, double time)
    {
        var fraction = 1.0;
        for (var iteration = 0; iteration < MostIterations; iteration++)
        {
            var sideways = Sideways(position, foot, time);
            if (!(sideways.Length > 1e-14 * (position - foot).Length) || fraction < 1e-10)
            {
                break;
            }

            var trial = Project(foot + fraction * sideways, time) ?? foot;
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

        return foot;
    }

    // Sliding stops near a corner. A little beyond it lies the other side, and the two sides' tangent planes meet in the corner
    // itself.
    private Vector3D Sharpen(Vector3D position, Vector3D foot, double time)
    {
        for (var beyond = 1e-2; beyond > 1e-7; beyond /= 100)
        {
            if (Ridge(position, foot, foot + beyond * Sideways(position, foot, time), time) is { } ridge
                && Project(ridge, time) is { } nearer
                && (position - nearer).Length < (position - foot).Length)
            {
                foot = nearer;
            }
        }

        return foot;
    }

    // The point nearest to a position at which the linearisations of ψ about two other points both vanish. Null if they are
    // parallel.
    private Vector3D? Ridge(Vector3D position, Vector3D first, Vector3D second, double time)
    {
        var (g, h) = (LevelSet.Gradient(first, time), LevelSet.Gradient(second, time));
        var (a, b) = (LevelSet.At(first, time) + g.Dot(position - first), LevelSet.At(second, time) + h.Dot(position - second));
        var edge = g.Cross(h);
        return edge.Length > 1e-3 * g.Length * h.Length ? position - (a * h - b * g).Cross(edge) / edge.Dot(edge) : null;
    }

    private Vector3D Sideways(Vector3D position, Vector3D foot, double time)
    {
        var normal = LevelSet.Gradient(foot, time).Normalized();
        return position - foot - (position - foot).Dot(normal) * normal;
    }

    // Newton's method for ψ = 0 along the gradient, x ← x - ψ ∇ψ / ‖∇ψ‖², halving a step that does not reduce |ψ|. Null if it
    // finds no zero.
    private Vector3D? Project(Vector3D point, double time)
    {
        var level = LevelSet.At(point, time);
        var first = level;
        for (var iteration = 0; iteration < MostIterations && level != 0; iteration++)
        {
            var gradient = LevelSet.Gradient(point, time);
            var whole = level / gradient.Dot(gradient) * gradient;
            if (!double.IsFinite(whole.Length))
            {
                return point;
            }

            var afterWhole = LevelSet.At(point - whole, time);
            var (step, next) = (whole, afterWhole);

            // Steps across a kink zigzag towards the corner, so go there at once.
            if (afterWhole / level > 0.1 && Ridge(point, point, point - whole, time) is { } ridge
                && Math.Abs(LevelSet.At(ridge, time)) < 0.01 * Math.Abs(level))
            {
                (step, next) = (point - ridge, LevelSet.At(ridge, time));
            }

            for (var halving = 0; halving < 20 && Math.Abs(next) >= Math.Abs(level); halving++)
            {
                step /= 2;
                next = LevelSet.At(point - step, time);
            }

            if (Math.Abs(next) >= Math.Abs(level))
            {
                // Either only rounding is left, or the point lies on a kink of ψ, which the whole step leaves.
                if (Math.Sign(afterWhole) != Math.Sign(level) || whole.Length <= 1e-14 * point.Length)
                {
                    return point;
                }

                (step, next) = (whole, afterWhole);
            }

            (point, level) = (point - step, next);
        }

        return Math.Abs(level) <= 1e-6 * Math.Abs(first) ? point : null;
    }
}
