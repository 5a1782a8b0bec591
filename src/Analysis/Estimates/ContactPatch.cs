using Hemivar.Contracts;
using Hemivar.Meshes;
using Hemivar.Solver.Solutions;

namespace Hemivar.Analysis.Estimates;

/// <summary>
/// A connected part of a contact group that carries traction, and has an edge beyond which the contact is open.
/// </summary>
/// <param name="Facets">The facets that have a vertex in it.</param>
/// <param name="PointCount">The number of its points.</param>
/// <param name="Depth">How many points lie on the way from its edge to its middle, both included.</param>
/// <param name="Place">Where its pressure is greatest.</param>
/// <param name="Pressure">That pressure.</param>
internal sealed record ContactPatch(Facet[] Facets, int PointCount, int Depth, Vector3D Place, double Pressure)
{
    /// <summary>A patch matters if it has the group's greatest pressure, or at least this share of its normal force.</summary>
    private const double LeastShareOfGroup = 0.1;

    /// <summary>A group with less than this share of the greatest force on the bodies barely touches.</summary>
    private const double LeastShareOfForces = 1e-3;

    /// <summary>∫ |p| over a group.</summary>
    public static double NormalForce(ContactResult contact)
    {
        var force = 0.0;
        for (var point = 0; point < contact.Points.Count; point++)
        {
            force += contact.Points[point].Weight * Math.Abs(contact.Points[point].Pressure);
        }

        return force;
    }

    /// <summary>The patches of a group that matter, and that are less deep than some number of points.</summary>
    public static List<ContactPatch> ShallowerThan(int depth, Solution solution, ContactResult contact)
    {
        var greatest = solution.Supports.Select(support => support.Force.Length)
            .Concat(solution.Contacts.Select(other => other.Force.Length)).Append(solution.LoadForce.Length).Max();

        // A load on a support never reaches the body, and is no part of the size of the forces.
        greatest = Math.Min(greatest, solution.SizeOfForces);
        var matters = solution.Problem.Thickness * NormalForce(contact) > LeastShareOfForces * greatest;
        return matters && !contact.Group.IsTied ? new Search(solution, contact).ShallowerThan(depth) : [];
    }

    private sealed class Search
    {
        private readonly ContactResult contact;
        private readonly ContactSurface surface;
        private readonly List<int>?[] neighbours;

        /// <summary>The area that each vertex stands for, near enough to weigh one patch against another.</summary>
        private readonly double[] areas;

        /// <summary>For each vertex: 0 if it is open, the links to the nearest open one if there is any, and else -1.</summary>
        private readonly int[] depths;

        public Search(Solution solution, ContactResult contact)
        {
            (this.contact, surface) = (contact, contact.Surface);
            var count = surface.Nodes.Length;
            (neighbours, areas, depths) = (new List<int>?[count], new double[count], new int[count]);
            var mesh = solution.Problem.Mesh;
            for (var facet = 0; facet < surface.Facets.Length; facet++)
            {
                Link(mesh, ReferenceCell.Of(mesh.SideOf(contact.Group.Facets[facet]).Type), surface.Facets[facet]);
            }

            // A node that a support holds shows as open, but is no edge of the contact.
            var held = solution.Problem.Supports
                .Where(support => support is { X: not null, Y: not null }).SelectMany(support => support.Nodes).ToHashSet();
            var front = new List<int>();
            for (var vertex = 0; vertex < count; vertex++)
            {
                depths[vertex] = IsClosed(vertex) ? -1 : 0;
                if (depths[vertex] == 0 && !held.Contains(surface.Nodes[vertex]))
                {
                    front.Add(vertex);
                }
            }

            Spread(front, (from, to) => depths[to] < 0 && (depths[to] = depths[from] + 1) > 0);
        }

        public List<ContactPatch> ShallowerThan(int depth)
        {
            var (patches, seen) = (new List<ContactPatch>(), new bool[depths.Length]);
            var all = Enumerable.Range(0, depths.Length).ToList();
            var (force, peak) = (all.Sum(ForceAt), all.Max(PressureAt));
            foreach (var seed in all.Where(vertex => depths[vertex] > 0 && !seen[vertex]))
            {
                List<int> members = [seed];
                seen[seed] = true;
                Spread(members, (_, to) => depths[to] > 0 && !seen[to] && (seen[to] = true));
                var (deepest, highest) = (members.Max(vertex => depths[vertex]), members.MaxBy(PressureAt));
                if (deepest < depth && (PressureAt(highest) == peak || members.Sum(ForceAt) >= LeastShareOfGroup * force))
                {
                    var (inPatch, top) = (members.ToHashSet(), surface.Vertices[highest]);
                    Facet[] facets = [.. contact.Group.Facets.Where((_, facet) => inPatch.Overlaps(surface.Facets[facet]))];
                    patches.Add(new(facets, members.Count, deepest, top.Point.Position, top.Pressure));
                }
            }

            return patches;
        }

        private bool IsClosed(int vertex) => surface.Vertices[vertex].Status != ContactStatus.Open;

        private double PressureAt(int vertex) => Math.Abs(surface.Vertices[vertex].Pressure);

        private double ForceAt(int vertex) => areas[vertex] * PressureAt(vertex);

        // Extends a list, nearest first, by the neighbours that a test admits.
        private void Spread(List<int> reached, Func<int, int, bool> admits)
        {
            for (var next = 0; next < reached.Count; next++)
            {
                foreach (var neighbour in neighbours[reached[next]] ?? [])
                {
                    if (admits(reached[next], neighbour))
                    {
                        reached.Add(neighbour);
                    }
                }
            }
        }

        // The contact points of a tri6 or a quad8 are its corners. On other quadratic facets the middle node is one too, and
        // lies between the others.
        private void Link(Mesh mesh, ReferenceCell shape, int[] vertices)
        {
            var hasMiddle = shape.Type is CellType.Line3 or CellType.Quad9;
            var count = hasMiddle ? shape.NodeCount : shape.CornerCount;
            var edge = (mesh.Nodes[surface.Nodes[vertices[1]]] - mesh.Nodes[surface.Nodes[vertices[0]]]).Length;
            for (var a = 0; a < count; a++)
            {
                areas[vertices[a]] += Math.Pow(edge, shape.Dimension) / count;
                for (var b = 0; b < count; b++)
                {
                    if (a != b && (!hasMiddle || a == count - 1 || b == count - 1))
                    {
                        (neighbours[vertices[a]] ??= []).Add(vertices[b]);
                    }
                }
            }
        }
    }
}
