using Hemivar.Contracts;
using Hemivar.Mechanics.Problems;
using Hemivar.Meshes;
using Hemivar.Solver.Solutions;

namespace Hemivar.Reports.Pages;

/// <summary>The surfaces of the obstacles in one step.</summary>
internal sealed class ObstaclePieces
{
    /// <summary>Points on them, before their <see cref="Travels"/>.</summary>
    public List<Vector3D> Points { get; } = [];

    /// <summary>The direction into the obstacle at each point.</summary>
    public List<Vector3D> Normals { get; } = [];

    /// <summary>The part of the obstacle's displacement that is magnified with the body's.</summary>
    public List<Vector3D> Travels { get; } = [];

    /// <summary>The points of each segment, or in 3D of each triangle.</summary>
    public List<int> Pieces { get; } = [];
}

/// <summary>
/// Draws obstacles of any shape by the feet of the normals from the contact surface, which is widened a little so that the
/// obstacle shows beside the body. A disc or a ball that is no larger than the body is drawn whole.
/// </summary>
internal sealed class ObstacleSketch
{
    private const int MostSegments = 150, MostTriangles = 300;
    private const double Widening = 0.3;

    /// <summary>The corners of a disc, and of a ball's equator and meridian.</summary>
    private const int AroundDisc = 180, AroundBall = 24, AlongMeridian = 12;

    private readonly Mesh mesh;
    private readonly double size;
    private readonly List<Patch> patches = [];

    public ObstacleSketch(Solution solution)
    {
        mesh = solution.Problem.Mesh;
        size = BoundingBox.Around(mesh.Nodes).Extent.Length;
        for (var group = 0; group < solution.Contacts.Count; group++)
        {
            if (solution.Contacts[group] is { Group.Obstacle: not null, Surface: { Facets: [_, ..] } surface })
            {
                var nodes = mesh.Dimension == 2 ? Segments(surface) : Triangles(surface);
                var distinct = nodes.Distinct().ToList();
                patches.Add(new(group, distinct.ConvertAll(node => mesh.Nodes[node]), Array.ConvertAll(nodes, distinct.IndexOf)));
            }
        }
    }

    public ObstaclePieces In(Solution solution)
    {
        var drawn = new ObstaclePieces();
        foreach (var patch in patches)
        {
            var contact = solution.Contacts[patch.Group];
            var (obstacle, first) = (contact.Group.Obstacle!, drawn.Points.Count);
            var whole = obstacle is SphereObstacle ball ? Round(ball, solution.Time) : null;
            var (box, travel) = (BoundingBox.Around([.. patch.Points]), contact.ObstacleDisplacement.GetValueOrDefault());
            foreach (var start in (whole ?? patch).Points)
            {
                // The part that is drawn stays beside the body, however far the obstacle travels.
                var point = whole is null ? start - travel : start;

                // The widening is along the obstacle, and would be a depth across it.
                var across = Foot(obstacle, point, solution.Time).Normal;
                var outward = whole is null ? start - 0.5 * (box.Low + box.High) : default;
                var (foot, normal) = Foot(obstacle, point + Widening * (outward - outward.Dot(across) * across), solution.Time);

                // Only its travel across the surface is magnified, or a belt would leave the picture.
                var magnified = whole is null ? travel.Dot(normal) * normal : travel;
                drawn.Points.Add(foot + travel - magnified);
                drawn.Normals.Add(normal);
                drawn.Travels.Add(magnified);
            }

            foreach (var piece in (whole ?? patch).Pieces.Chunk(mesh.Dimension))
            {
                if (Array.TrueForAll(piece, corner => double.IsFinite(drawn.Points[first + corner].Length)))
                {
                    drawn.Pieces.AddRange(Array.ConvertAll(piece, corner => first + corner));
                }
            }
        }

        return drawn;
    }

    // Beside the body, a level set need have no value and no nearest point.
    private static (Vector3D Point, Vector3D Normal) Foot(Obstacle obstacle, Vector3D position, double time)
    {
        try
        {
            var (distance, normal) = obstacle.Locate(position, time);
            return (position + distance * normal, normal);
        }
        catch (Exception exception) when (exception is not OutOfMemoryException)
        {
            return (new(double.NaN, 0, 0), default);
        }
    }

    private static int[] Segments(ContactSurface surface) =>
    [
        .. from chain in BoundaryPlots.Chains(surface)
           let vertices = Marks.Spread([.. chain], MostSegments)
           from end in Enumerable.Range(1, 2 * vertices.Length - 2)
           select surface.Nodes[vertices[end / 2]],
    ];

    private int[] Triangles(ContactSurface surface)
    {
        var facets = Array.ConvertAll(surface.Facets, facet => Array.ConvertAll(facet, vertex => surface.Nodes[vertex]));
        return Coarsening.Of(Surface.OfFacets(mesh.Nodes, facets), [], MostTriangles).Triangles;
    }

    private Patch? Round(SphereObstacle ball, double time)
    {
        var (centre, radius) = (ball.Center.At(mesh.Nodes[0], time), ball.Radius.At(mesh.Nodes[0], time));
        if (radius > size / 2)
        {
            return null;
        }

        var (around, rings) = mesh.Dimension == 2 ? (AroundDisc, 1) : (AroundBall, AlongMeridian + 1);
        var (points, pieces) = (new List<Vector3D>(), new List<int>());
        for (var i = 0; i < around * rings; i++)
        {
            var (sin, cos) = double.SinCosPi(2.0 * i / around);
            var (across, up) = rings == 1 ? (1, 0) : double.SinCosPi((double)(i / around) / AlongMeridian);
            points.Add(centre + radius * new Vector3D(across * cos, across * sin, up));
            var next = i - i % around + (i + 1) % around;
            pieces.AddRange(rings == 1 ? [i, next] : i < around ? [] : [i, next, i - around, next, next - around, i - around]);
        }

        return new(-1, points, [.. pieces]);
    }

    /// <summary>Points near the obstacle of a contact group, and the segments or triangles that join them.</summary>
    private sealed record Patch(int Group, List<Vector3D> Points, int[] Pieces);
}
