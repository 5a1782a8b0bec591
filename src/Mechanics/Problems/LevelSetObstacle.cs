using Hemivar.Contracts;

namespace Hemivar.Mechanics.Problems;

/// <summary>
/// The region where a function ψ is negative. Distances are those to the nearest point of the surface ψ = 0, so any two
/// functions with one surface give one obstacle.
/// </summary>
public sealed record LevelSetObstacle(Field LevelSet) : Obstacle
{
    private const int MostIterations = 100;

    /// <summary>Sliding removes a larger angle between ∇ψ and the way to the position, unless it has ended at a corner.</summary>
    private const double CornerAngle = 1e-6;

    /// <summary>The share of a length that the rounding of a whole search may change.</summary>
    private const double LengthNoise = 1e-12;

    /// <summary>A step below this share of a length is lost in rounding.</summary>
    private const double Rounding = 1e-14;

    /// <summary>Sliding has stalled when its step has been cut to this fraction.</summary>
    private const double LeastFraction = 1e-10;

    /// <summary>A failed slide is shortened by this factor, and none is lengthened by more, as the surface curves.</summary>
    private const int StepFactor = 4;

    /// <summary>The other side of a corner is first sought at this share of the sideways offset.</summary>
    private const double FarthestProbe = 1e-2;

    /// <summary>A probe nearer than this share would hardly get past the corner.</summary>
    private const double NearestProbe = 1e-7;

    /// <summary>Each probe is this much nearer than the last, as the foot closes in on the corner.</summary>
    private const int ProbeRatio = 100;

    /// <summary>Tangent planes at a smaller angle count as parallel: their common line is ill-determined.</summary>
    private const double LeastSine = 1e-3;

    /// <summary>A Newton step that leaves more than this share of ψ may have crossed a kink.</summary>
    private const double SlowFall = 0.1;

    /// <summary>The jump to a ridge is taken only if it leaves less than this share of ψ, far less than the step did.</summary>
    private const double RidgeFall = 0.01;

    /// <summary>A step that does not reduce ψ at a millionth of its length points the wrong way.</summary>
    private const int MostHalvings = 20;

    /// <summary>When the iterations run out, a point with this share of the first ψ still counts as on the surface.</summary>
    private const double OnSurface = 1e-6;

    /// <exception cref="ProblemException">No point of the surface can be found from the position.</exception>
    public override (double Distance, Vector3D Normal) Locate(Vector3D position, double time)
    {
        var foot = Slide(position, Project(position, time) ?? throw NoSurface(position, time), time);
        foot = Sharpen(position, foot, time);
        var offset = position - foot;

        // At a corner ∇ψ is that of either side, and the way from the corner to the position is the normal.
        var isCorner = Sideways(position, foot, time).Length > CornerAngle * offset.Length + LengthNoise * position.Length;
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
            if (!(sideways.Length > Rounding * (position - foot).Length) || fraction < LeastFraction)
            {
                break;
            }

            var trial = Project(foot + fraction * sideways, time) ?? foot;
            var remaining = Sideways(position, trial, time);
            var progress = 1 - remaining.Dot(sideways) / sideways.Dot(sideways);
            var isNearer = (position - trial).Length < (1 - LengthNoise) * (position - foot).Length;
            if (remaining.Length < sideways.Length || isNearer)
            {
                // The secant rule: the fraction that would have removed all of the sideways part.
                foot = trial;
                fraction = progress > 0 ? Math.Min(fraction / progress, StepFactor) : fraction;
            }
            else
            {
                fraction /= StepFactor;
            }
        }

        return foot;
    }

    // Sliding stops near a corner. A little beyond it lies the other side, and the two sides' tangent planes meet in the corner
    // itself.
    private Vector3D Sharpen(Vector3D position, Vector3D foot, double time)
    {
        for (var beyond = FarthestProbe; beyond > NearestProbe; beyond /= ProbeRatio)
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
        var planesMeet = edge.Length > LeastSine * g.Length * h.Length;
        return planesMeet ? position - (a * h - b * g).Cross(edge) / edge.Dot(edge) : null;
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
            if (afterWhole / level > SlowFall && Ridge(point, point, point - whole, time) is { } ridge
                && Math.Abs(LevelSet.At(ridge, time)) < RidgeFall * Math.Abs(level))
            {
                (step, next) = (point - ridge, LevelSet.At(ridge, time));
            }

            for (var halving = 0; halving < MostHalvings && Math.Abs(next) >= Math.Abs(level); halving++)
            {
                step /= 2;
                next = LevelSet.At(point - step, time);
            }

            if (Math.Abs(next) >= Math.Abs(level))
            {
                // Either only rounding is left, or the point lies on a kink of ψ, which the whole step leaves.
                if (Math.Sign(afterWhole) != Math.Sign(level) || whole.Length <= Rounding * point.Length)
                {
                    return point;
                }

                (step, next) = (whole, afterWhole);
            }

            (point, level) = (point - step, next);
        }

        return Math.Abs(level) <= OnSurface * Math.Abs(first) ? point : null;
    }
}
