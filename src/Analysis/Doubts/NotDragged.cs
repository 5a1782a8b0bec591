using Hemivar.Contracts;
using Hemivar.Mechanics.Problems;
using Hemivar.Solver.Solutions;

namespace Hemivar.Analysis.Doubts;

/// <summary>
/// A shape that changes with t changes only the gap: friction takes the obstacle to be at rest. That is right for one that comes
/// straight down, and wrong for one that was meant to drag.
/// </summary>
internal sealed class NotDragged : DoubtSource
{
    /// <summary>
    /// The share of the shape's motion that may lie along the surface. A ball that comes straight down has a / R of it at the
    /// edge of its contact, which is less while strains are small.
    /// </summary>
    private const double MostSideways = 0.25;

    /// <summary>A flatter shape has less: the turn of its normal across the contact, and this margin.</summary>
    private const double LeastSideways = 0.02;

    /// <summary>Friction builds up over a slip of about μ times the indentation, so less than this changes little.</summary>
    private const double LeastSlip = 0.02;

    /// <summary>A formula's surface has moved as a whole if a translation explains all but this share of its change.</summary>
    private const double MostUnexplained = 0.1;

    private readonly Indentations indentations = new();

    public override IEnumerable<Doubt> OfStep(Solution solution)
    {
        for (var group = 0; solution.Problem.Steps is not null && group < solution.Contacts.Count; group++)
        {
            if (solution.Contacts[group].Group.Obstacle is { } obstacle && Judge(solution, group, obstacle) is { } doubt)
            {
                yield return doubt;
            }
        }
    }

    private Doubt? Judge(Solution solution, int group, Obstacle obstacle)
    {
        var contact = solution.Contacts[group];
        var gripping = new List<ContactPointResult>();
        foreach (var point in contact.Points)
        {
            if (point.Status == ContactStatus.Stick || point.FrictionTraction != default)
            {
                gripping.Add(point);
            }
        }

        var times = solution.Problem.Steps!;

        // A formula such as 1 / t has no value at t = 0, so the first step is judged by its second half.
        var before = solution.Step > 1 ? times.TimeOf(solution.Step - 1) : solution.Time / 2;
        var motion = gripping.Count == 0 ? default : Motion(obstacle, gripping, before, solution.Time);
        motion *= solution.StepLength / (solution.Time - before);
        if (motion == default)
        {
            return null;
        }

        var (area, slip, along) = (0.0, 0.0, default(Vector3D));
        foreach (var point in gripping)
        {
            var sideways = motion - motion.Dot(point.Point.Normal) * point.Point.Normal;
            area += point.Weight;
            slip += point.Weight * sideways.Length;
            along += point.Weight * sideways;
        }

        slip /= area;
        var axis = Enumerable.Range(0, 3).MaxBy(axis => Math.Abs(along[axis]));
        var share = Math.Min(LeastSideways + Turn(contact.Surface, gripping[0].Point.Normal), MostSideways);
        if (!(slip > share * motion.Length) || obstacle.Displacement[axis] is not null)
        {
            return null;
        }

        // At this pace over all steps, so that short steps do not hide it.
        var wholeSlip = slip * times.End / solution.StepLength;
        var excess = wholeSlip / (LeastSlip * indentations.Of(solution, group).Depth + double.Epsilon);
        var (name, keys) = (contact.Group.Name, solution.Problem.Mesh.Dimension == 2 ? "'ux' and 'uy'" : "'ux', 'uy' and 'uz'");
        return excess <= 1 ? null : new(
            DoubtKind.NotDragged,
            $"The shape of the obstacle moves by {slip:G3} along '{name}' in this step, but friction takes it to be at rest, "
            + $"so it drags nothing. Keep the shape still, and give its motion as the obstacle's {keys}.")
        {
            Place = gripping[gripping.Count / 2].Point.Position,
            Group = name,
            Excess = Math.Min(excess, double.MaxValue),
        };
    }

    // How far ν strays from one of its values, on the facets that touch. Their open vertices give a single point a width.
    private static double Turn(ContactSurface surface, Vector3D normal) => surface.Facets
        .Where(facet => Array.Exists(facet, vertex => surface.Vertices[vertex].Status != ContactStatus.Open))
        .SelectMany(facet => facet)
        .Select(vertex => (surface.Vertices[vertex].Point.Normal - normal).Length)
        .DefaultIfEmpty().Max();

    // How far the shape has moved as a whole between two times.
    private static Vector3D Motion(Obstacle obstacle, List<ContactPointResult> points, double before, double now)
    {
        var anchor = obstacle switch
        {
            PlaneObstacle plane => plane.Point,
            SphereObstacle sphere => sphere.Center,
            CylinderObstacle cylinder => cylinder.Center,
            _ => null,
        };
        var position = points[0].Point.Position;
        return anchor is null ? Fit(obstacle, points, before, now) : anchor.At(position, now) - anchor.At(position, before);
    }

    // The shortest v with v · ν = Δd at the points, by least squares. Conjugate gradients find it in three steps.
    private static Vector3D Fit(Obstacle obstacle, List<ContactPointResult> points, double before, double now)
    {
        var (normals, changes) = (new Vector3D[points.Count], new double[points.Count]);
        Vector3D residual = default, motion = default;
        for (var index = 0; index < points.Count; index++)
        {
            var position = points[index].Point.Position;
            var (first, last) = (obstacle.Locate(position, before), obstacle.Locate(position, now));
            (normals[index], changes[index]) = ((first.Normal + last.Normal) / 2, last.Distance - first.Distance);
            residual += changes[index] * normals[index];
        }

        var (direction, settled) = (residual, 1e-9 * residual.Length);
        for (var step = 0; step < 3 && residual.Length > settled; step++)
        {
            var image = normals.Aggregate(default(Vector3D), (sum, normal) => sum + normal.Dot(direction) * normal);
            var (square, length) = (residual.Dot(residual), residual.Dot(residual) / direction.Dot(image));
            motion += length * direction;
            residual -= length * image;
            direction = residual + residual.Dot(residual) / square * direction;
        }

        var unexplained = changes.Select((change, index) => Math.Pow(change - normals[index].Dot(motion), 2)).Sum();
        return unexplained <= MostUnexplained * MostUnexplained * changes.Sum(change => change * change) ? motion : default;
    }
}
