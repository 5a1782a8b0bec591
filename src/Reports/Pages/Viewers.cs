using Hemivar.Contracts;
using Hemivar.Mechanics.Problems;
using Hemivar.Mechanics.Solutions;

namespace Hemivar.Reports.Pages;

/// <summary>The two pictures of a solution: its body, and in 3D its contact boundary.</summary>
public static class Viewers
{
    public static Viewer Body(Solution solution)
    {
        var (mesh, stress) = (solution.Problem.Mesh, solution.Fields.Stress);
        List<ViewerField> fields =
        [
            new("von Mises stress", node => solution.Fields.VonMises[node]),
            new("displacement length", node => solution.DisplacementOf(node).Length),
            .. Enumerable.Range(0, mesh.Dimension).Select(
                axis =>
                    new ViewerField($"displacement {"xyz"[axis]}", node => solution.Displacement[mesh.Dimension * node + axis])),
        ];
        string[] components = ["xx", "yy", solution.Problem.Model == Model.Axisymmetric ? "hoop" : "zz", "xy", "yz", "xz"];
        fields.AddRange(
            components.Take(2 * mesh.Dimension)
                .Select((name, i) => new ViewerField($"stress {name}", node => stress[6 * node + i])));

        // A gap to an obstacle is not magnified with the displacement, so the body would seem to pass through.
        var viewer = new Viewer(
            Surface.OfBody(mesh), solution.DisplacementOf, fields)
        { Magnification = HasGaps(solution) ? 1 : null };
        var up = Upward(solution);
        return mesh.Dimension == 2
            ? viewer with { Obstacle = ObstaclePieces(solution) }
            : viewer with { Up = up, Eye = Across(up) + 0.5 * up.Cross(Across(up)) + 0.55 * up };
    }

    /// <summary>All contact groups of a solid, seen from the obstacle's side.</summary>
    public static Viewer ContactBoundary(Solution solution)
    {
        var (vertices, nodes, facets) = (new List<ContactPointResult>(), new List<int>(), new List<int[]>());
        foreach (var contact in solution.Contacts)
        {
            facets.AddRange(contact.Surface.Facets.Select(facet => Array.ConvertAll(facet, vertex => vertex + nodes.Count)));
            vertices.AddRange(contact.Surface.Vertices);
            nodes.AddRange(contact.Surface.Nodes);
        }

        var surface = Surface.OfFacets([.. nodes.ConvertAll(node => solution.Problem.Mesh.Nodes[node])], [.. facets]);
        ViewerField[] fields =
        [
            new("pressure", i => vertices[i].Pressure),
            new("friction stress", i => vertices[i].FrictionTraction.Length),
            new("penetration", i => vertices[i].Penetration),
            new("slip length", i => vertices[i].SlipLength),
            new("status: 0 open, 1 stick, 2 slip", i => (int)vertices[i].Status),
        ];
        var (up, facing) = (Upward(solution), Facing(solution));
        var tilt = facing.Dot(up) != 0 ? Across(up) : up;
        return new(
            surface, i => solution.DisplacementOf(nodes[i]), fields)
        { Magnification = 1, Up = up, Eye = facing + 0.5 * tilt };
    }

    /// <summary>The y axis if the obstacles lie that way from the body, and otherwise the z axis.</summary>
    private static Vector3D Upward(Solution solution) => Vector3D.Axis(Facing(solution).Y != 0 ? 1 : 2);

    /// <summary>The horizontal direction to the eye from which x runs to the right.</summary>
    private static Vector3D Across(Vector3D up) => Vector3D.Axis(0).Cross(up);

    /// <summary>The direction along an axis that is nearest to the mean normal of the contact boundary.</summary>
    private static Vector3D Facing(Solution solution)
    {
        Vector3D sum = default;
        var area = 0.0;
        foreach (var contact in solution.Contacts)
        {
            foreach (var point in contact.Points)
            {
                (sum, area) = (sum + point.Weight * point.Point.Normal, area + point.Weight);
            }
        }

        var axis = Math.Abs(sum.Z) >= Math.Max(Math.Abs(sum.X), Math.Abs(sum.Y)) ? 2 : Math.Abs(sum.Y) >= Math.Abs(sum.X) ? 1 : 0;
        return sum.Length > 0.01 * area ? Math.Sign(sum[axis]) * Vector3D.Axis(axis) : new(0, 0, -1);
    }

    private static bool HasGaps(Solution solution) => solution.Contacts.Any(contact => contact.Group.Obstacle is { } obstacle
        && contact.Points.Any(point =>
            Math.Abs(obstacle.Locate(point.Point.Position, solution.Time).Distance) > 1e-3 * solution.MaxDisplacement));

    /// <summary>
    /// The parts of the obstacles that face the contact facets: the foot of the normal from each end of a facet.
    /// </summary>
    private static List<Vector3D> ObstaclePieces(Solution solution)
    {
        var pieces = new List<Vector3D>();
        foreach (var contact in solution.Contacts.Where(contact => contact.Group.Obstacle is not null))
        {
            foreach (var chain in BoundaryPlots.Chains(contact.Surface))
            {
                const int MostPieces = 300;
                var stride = 1 + chain.Count / MostPieces;
                for (var i = 0; i + 1 < chain.Count; i += stride)
                {
                    foreach (var vertex in new[] { chain[i], chain[Math.Min(i + stride, chain.Count - 1)] })
                    {
                        var position = solution.Problem.Mesh.Nodes[contact.Surface.Nodes[vertex]];
                        var (distance, normal) = contact.Group.Obstacle!.Locate(position, solution.Time);
                        pieces.AddRange(position + distance * normal, normal);
                    }
                }
            }
        }

        return pieces;
    }
}
