using Hemivar.Contracts;
using Hemivar.Mechanics.Problems;
using Hemivar.Meshes.Pairing;
using Hemivar.Solver.Solutions;

namespace Hemivar.Reports.Pages;

/// <summary>A quantity that can colour a surface, given by its value at each point.</summary>
internal sealed record SceneField(string Name, Func<int, double> At);

/// <summary>What a picture shows of one step.</summary>
/// <param name="Solution">The step.</param>
/// <param name="Displacement">The displacement of each point of the surface.</param>
/// <param name="Fields">What the reader may colour it by; the first is shown at the start.</param>
/// <param name="Scenery">Finds what is the same in all steps.</param>
internal sealed record Scene(Solution Solution, Func<int, Vector3D> Displacement, List<SceneField> Fields, Func<Scenery> Scenery);

/// <summary>A surface of any size, with what is drawn on and around it.</summary>
internal sealed record Scenery(Surface Surface)
{
    /// <summary>The direction from the surface to the eye at the start; null for a plane body, which does not rotate.</summary>
    public Vector3D? Eye { get; init; }

    /// <summary>The axis that points up on the screen.</summary>
    public Vector3D Up { get; init; } = new(0, 1, 0);

    /// <summary>
    /// Whether to start at true scale. A gap is not magnified with the displacement, so a body would seem to pass through.
    /// </summary>
    public bool HasGaps { get; init; }

    public Marks Marks { get; init; } = new();

    public ObstacleSketch? Obstacles { get; init; }
}

/// <summary>The pictures of a solution: its body, and in 3D its contact boundary.</summary>
internal static class Scenes
{
    public static List<Scene> Of(Solution solution) =>
        solution.Problem.Mesh.Dimension == 3 && solution.Contacts.Any(contact => contact.Surface.Facets.Length > 0)
            ? [Body(solution), ContactBoundary(solution)]
            : [Body(solution)];

    private static Scene Body(Solution solution)
    {
        // Where two materials meet, each has nodes of its own, so that their stresses are not smeared together.
        var (split, values) = (solution.ByMaterial.Split, solution.ByMaterial.Fields);
        var (mesh, stress) = (split.Mesh, values.Stress);
        List<SceneField> fields =
        [
            new("von Mises stress", node => values.VonMises[node]),
            new("displacement length", node => Displacement(node).Length),
        ];
        fields.AddRange(Enumerable.Range(0, mesh.Dimension).Select(axis =>
            new SceneField($"displacement {"xyz"[axis]}", node => Displacement(node)[axis])));
        string[] components = ["xx", "yy", solution.Problem.Model == Model.Axisymmetric ? "hoop" : "zz", "xy", "yz", "xz"];
        fields.AddRange(
            components.Take(2 * mesh.Dimension)
                .Select((name, i) => new SceneField($"stress {name}", node => stress[6 * node + i])));
        return new(solution, Displacement, fields, () =>
        {
            var up = Upward(solution);
            return new(Surface.OfBody(mesh, solution.Problem.Mesh.Topology.OuterFacets))
            {
                Eye = mesh.Dimension == 2 ? null : Across(up) + 0.5 * up.Cross(Across(up)) + 0.55 * up,
                Up = up,
                HasGaps = solution.Contacts.Any(contact => HasGap(contact, solution)),
                Marks = new(solution),
                Obstacles = new(solution),
            };
        });

        Vector3D Displacement(int node) => solution.DisplacementOf(split.OriginalOf(node));
    }

    /// <summary>All contact groups of a solid, seen from the other side.</summary>
    private static Scene ContactBoundary(Solution solution)
    {
        var vertices = solution.Contacts.SelectMany(contact => contact.Surface.Vertices).ToList();
        var nodes = solution.Contacts.SelectMany(contact => contact.Surface.Nodes).ToArray();
        List<SceneField> fields =
        [
            new("pressure", i => vertices[i].Pressure),
            new("friction stress", i => vertices[i].FrictionTraction.Length),
            new("penetration", i => vertices[i].Penetration),
            new("slip length", i => vertices[i].SlipLength),
            new("status: 0 open, 1 stick, 2 slip", i => (int)vertices[i].Status),
        ];
        foreach (var name in solution.Contacts.SelectMany(contact => contact.States).Select(state => state.Name).Distinct())
        {
            // It is drawn as zero on a group that does not have it.
            var values = solution.Contacts.SelectMany(contact =>
                contact.States.FirstOrDefault(state => state.Name == name)?.OnSurface
                ?? new double[contact.Surface.Nodes.Length]).ToArray();
            fields.Add(new(name, i => values[i]));
        }

        return new(solution, i => solution.DisplacementOf(nodes[i]), fields, () =>
        {
            var (facets, first) = (new List<int[]>(), 0);
            foreach (var contact in solution.Contacts)
            {
                facets.AddRange(contact.Surface.Facets.Select(facet => Array.ConvertAll(facet, vertex => first + vertex)));
                first += contact.Surface.Nodes.Length;
            }

            var (up, facing) = (Upward(solution), Facing(solution));
            return new(Surface.OfFacets(Array.ConvertAll(nodes, node => solution.Problem.Mesh.Nodes[node]), [.. facets]))
            {
                Eye = facing + 0.5 * (facing.Dot(up) != 0 ? Across(up) : up),
                Up = up,
                HasGaps = true,
            };
        });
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

    private static bool HasGap(ContactResult contact, Solution solution)
    {
        // A gap below this share of the displacement stays unseen at any magnification. A few nodes tell whether there is one.
        const double Unseen = 1e-3;
        const int MostNodes = 200;
        var (group, mesh) = (contact.Group, solution.Problem.Mesh);
        var other = group is { Against: [_, ..] against, IsCut: false } ? new FacetTree(mesh, against) : null;
        return Marks.Spread(contact.Surface.Nodes, MostNodes).Any(node =>
        {
            var position = mesh.Nodes[node];
            var distance = group.Obstacle?.Locate(position, solution.Time).Distance ?? other?.Nearest(position).Distance ?? 0;
            return Math.Abs(distance) > Unseen * solution.MaxDisplacement;
        });
    }
}
