using Hemivar.Contracts;
using Hemivar.Mechanics.Problems;
using Hemivar.Meshes;
using Hemivar.Solver.Solutions;

namespace Hemivar.Reports.Pages;

/// <summary>A symbol at a node.</summary>
/// <param name="Node">The node, which it moves with.</param>
/// <param name="Outward">The side on which it stands clear of the body.</param>
internal sealed record Mark(int Node, Vector3D Outward);

/// <summary>What the picture of a body says about the case: where it is held, loaded and in contact.</summary>
internal sealed class Marks
{
    private readonly List<Func<double, Vector3D[]>> arrows = [];

    /// <summary>No marks.</summary>
    public Marks()
    {
    }

    public Marks(Solution solution)
    {
        var (problem, mesh) = (solution.Problem, solution.Problem.Mesh);
        var box = BoundingBox.Around(mesh.Nodes);
        foreach (var support in problem.Supports)
        {
            Field?[] components = [support.X, support.Y, support.Z];
            foreach (var node in Evenly(mesh, box, support.Nodes))
            {
                var outward = OutwardAt(mesh, node);
                Supports.AddRange(
                    from axis in Enumerable.Range(0, mesh.Dimension)
                    where components[axis] is not null
                    select new Mark(node, SideOf(outward, axis) * Vector3D.Axis(axis)));
            }
        }

        foreach (var load in problem.Loads)
        {
            Add(load, mesh, box);
        }

        var split = solution.ByMaterial.Split;
        Surfaces = new byte[split.Mesh.Nodes.Length];
        for (var group = 0; group < solution.Contacts.Count; group++)
        {
            var bit = 1 << (2 * (group % 4));
            Array.ForEach(solution.Contacts[group].Surface.Nodes, node => Surfaces[node] |= (byte)bit);
            Array.ForEach(solution.Contacts[group].Other?.Nodes ?? [], node => Surfaces[node] |= (byte)(2 * bit));
        }

        for (var copy = mesh.Nodes.Length; copy < Surfaces.Length; copy++)
        {
            Surfaces[copy] = Surfaces[split.OriginalOf(copy)];
        }

        Apart = ApartOf(solution, box) is { } apart ? node => apart(split.OriginalOf(node)) : null;
    }

    /// <summary>One for each prescribed component, at some of each support's nodes. It stands along that axis.</summary>
    public List<Mark> Supports { get; } = [];

    /// <summary>Some nodes of each load.</summary>
    public List<Mark> Loads { get; } = [];

    /// <summary>
    /// For each node a bit for each contact surface that it is on: even bits for groups, odd for what they are against.
    /// </summary>
    public byte[] Surfaces { get; } = [];

    /// <summary>A shift of each node that draws bodies in contact apart; null if there are none.</summary>
    public Func<int, Vector3D>? Apart { get; }

    public int[] MarkedNodes => [.. Supports.Concat(Loads).Select(mark => mark.Node)];

    /// <summary>At most so many items, evenly from the first to the last.</summary>
    public static int[] Spread(int[] items, int most) => items.Length <= most
        ? items
        : [.. Enumerable.Range(0, most).Select(i => items[(int)((long)i * (items.Length - 1) / (most - 1))])];

    /// <summary>The load at each of <see cref="Loads"/>, relative to the greatest of the same load.</summary>
    public Vector3D[] ArrowsAt(double time)
    {
        var all = new List<Vector3D>();
        foreach (var vectors in arrows.Select(load => load(time)))
        {
            var longest = double.Epsilon;
            Array.ForEach(vectors, vector => longest = Math.Max(longest, vector.Length));
            Array.ForEach(vectors, vector => all.Add(vector / longest));
        }

        return [.. all];
    }

    // Along a face any side will do, and one side for all its nodes looks tidiest.
    private static int SideOf(Vector3D outward, int axis) => outward[axis] > 0.5 ? 1 : -1;

    /// <summary>The direction away from the cells around a node, which is near enough to the normal for a symbol.</summary>
    private static Vector3D OutwardAt(Mesh mesh, int node)
    {
        Vector3D sum = default;
        foreach (var cell in mesh.Topology.CellsAround(node))
        {
            foreach (var other in mesh.NodesOf(cell))
            {
                sum += other == node ? default : (mesh.Nodes[node] - mesh.Nodes[other]).Normalized();
            }
        }

        return sum.Length > 0 ? sum.Normalized() : default;
    }

    /// <summary>Nodes that are far enough from each other for their symbols, each the farthest from those before it.</summary>
    private static List<int> Evenly(Mesh mesh, BoundingBox box, int[] nodes, double spacing = 0.045)
    {
        const int MostCandidates = 2000, MostMarks = 30;
        var (candidates, chosen) = (Spread(nodes, MostCandidates), new List<int>());
        var (distances, next) = (new double[candidates.Length], 0);
        Array.Fill(distances, double.PositiveInfinity);
        var least = spacing * (mesh.Dimension - 1) * box.Extent.Length;
        while (candidates.Length > 0 && distances[next] > least && chosen.Count < MostMarks)
        {
            chosen.Add(candidates[next]);
            next = 0;
            for (var i = 0; i < candidates.Length; i++)
            {
                distances[i] = Math.Min(distances[i], (mesh.Nodes[candidates[i]] - mesh.Nodes[chosen[^1]]).Length);
                next = distances[i] > distances[next] ? i : next;
            }
        }

        return chosen;
    }

    /// <summary>
    /// The two bodies of each pair move away from each other, and one that the other surrounds moves out sideways.
    /// </summary>
    private static Func<int, Vector3D>? ApartOf(Solution solution, BoundingBox box)
    {
        const double Distance = 0.08, Surrounded = 0.2;
        var pairs = solution.Contacts.Where(contact => contact is { Surface.Nodes: [_, ..], Other.Nodes: [_, ..] }).ToList();
        if (pairs.Count == 0 || solution.Problem.Mesh.Topology is not { BodyCount: > 1 } topology)
        {
            return null;
        }

        var shifts = new Vector3D[topology.BodyCount];
        foreach (var pair in pairs)
        {
            var (normal, area) = (default(Vector3D), 0.0);
            foreach (var point in pair.Points)
            {
                (normal, area) = (normal + point.Weight * point.Point.Normal, area + point.Weight);
            }

            var away = normal.Length > Surrounded * area
                ? Distance * box.Extent.Length * normal.Normalized()
                : new((0.5 + Distance) * box.Extent.X, 0, 0);
            shifts[topology.BodyOfNode[pair.Surface.Nodes[0]]] -= away;
            shifts[topology.BodyOfNode[pair.Other!.Nodes[0]]] += away;
        }

        return node => shifts[topology.BodyOfNode[node]];
    }

    private void Add(Load load, Mesh mesh, BoundingBox box)
    {
        const int MostElements = 2000;
        const double SpacingInside = 0.2;
        var facets = (load as SurfaceTraction)?.Facets ?? (load as SurfacePressure)?.Facets ?? [];
        var normals = new Dictionary<int, Vector3D>();
        foreach (var facet in Spread([.. Enumerable.Range(0, facets.Length)], MostElements))
        {
            var nodes = mesh.NodesOf(facets[facet]);
            var across = mesh.Dimension == 2 ? Vector3D.Axis(2) : mesh.Nodes[nodes[2]] - mesh.Nodes[nodes[0]];
            var normal = (mesh.Nodes[nodes[1]] - mesh.Nodes[nodes[0]]).Cross(across).Normalized();
            Array.ForEach(nodes, node => normals[node] = normal);
        }

        var marks = load switch
        {
            BodyForce body =>
                Evenly(mesh, box, [.. Spread(body.Cells, MostElements).Select(cell => mesh.NodesOf(cell)[0])], SpacingInside)
                .ConvertAll(node => new Mark(node, default)),
            TotalForce total => Evenly(mesh, box, total.Elements.Nodes).ConvertAll(node => new Mark(node, OutwardAt(mesh, node))),
            _ => Evenly(mesh, box, [.. normals.Keys]).ConvertAll(node => new Mark(node, normals[node])),
        };
        Loads.AddRange(marks);
        arrows.Add(time => [.. marks.ConvertAll(mark => ValueOf(load, mesh.Nodes[mark.Node], mark.Outward, time))]);
    }

    // The solver reads a load between the nodes. At one, as at the end of a square root, its formula may have no value.
    private static Vector3D ValueOf(Load load, Vector3D position, Vector3D normal, double time)
    {
        try
        {
            return load switch
            {
                BodyForce body => body.Density.At(position, time),
                SurfaceTraction traction => traction.Density.At(position, time),
                SurfacePressure pressure => -pressure.Pressure.At(position, time) * normal,
                _ => ((TotalForce)load).Total.At(position, time),
            };
        }
        catch (Exception exception) when (exception is not OutOfMemoryException)
        {
            return default;
        }
    }
}
