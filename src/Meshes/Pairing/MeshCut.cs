using Hemivar.Contracts;

namespace Hemivar.Meshes.Pairing;

/// <summary>
/// Cuts a mesh along inner facets. The cells around a node that can still reach each other through uncut sides share a copy of
/// it, so the faces stay joined where a cut ends inside the body. Cells and old nodes keep their numbers. The two faces of each
/// cut become groups with negative tags, which follow the mesh through refinement as any group does.
/// </summary>
public sealed class MeshCut
{
    private readonly Mesh mesh;
    private readonly HashSet<Facet> parted = [];
    private readonly List<Vector3D> positions;
    private readonly CellList cells;

    private MeshCut(Mesh mesh, IReadOnlyList<Facet[]> cuts)
    {
        (this.mesh, positions) = (mesh, [.. mesh.Nodes]);
        cells = new(mesh.Cells.Types, mesh.Cells.Starts, (int[])mesh.Cells.Nodes.Clone());
        var nodes = new SortedSet<int>();
        foreach (var cut in cuts)
        {
            foreach (var facet in cut)
            {
                parted.UnionWith([facet, OppositeOf(facet)]);
                nodes.UnionWith(mesh.NodesOf(facet));
            }
        }

        foreach (var node in nodes)
        {
            Split(node);
        }
    }

    /// <summary>Makes all cuts together. In every group, an element on a cut gives way to its copies.</summary>
    /// <param name="mesh">The mesh.</param>
    /// <param name="cuts">The inner facets of each cut, from either side.</param>
    public static Mesh Along(Mesh mesh, IReadOnlyList<Facet[]> cuts)
    {
        var cutter = new MeshCut(mesh, cuts);
        var groups = mesh.Groups.Select(cutter.WithCopies).ToList();
        for (var cut = 0; cut < cuts.Count; cut++)
        {
            var front = CutSides.Front(mesh, cuts[cut]);
            groups.Add(cutter.GroupOf(front, TagOf(cut, isFront: true)));
            groups.Add(cutter.GroupOf(Array.ConvertAll(front, cutter.OppositeOf), TagOf(cut, isFront: false)));
        }

        groups.Sort((first, second) => (first.Dimension, first.Tag).CompareTo((second.Dimension, second.Tag)));
        return new(mesh.Dimension, [.. cutter.positions], cutter.cells, groups)
        {
            Warnings = mesh.Warnings,
            Places = SurfacePlace.Carry(mesh, cutter.cells, cutter.positions.Count),
        };
    }

    /// <summary>Whether a group is a face of a cut, and so not one of the mesh file's.</summary>
    public static bool IsFace(PhysicalGroup group) => group.Tag <= TagOf(0, isFront: true);

    /// <summary>
    /// One face of a cut, on the mesh that <see cref="Along"/> gave or on a refinement of it. Null if it has no such cut.
    /// </summary>
    public static Facet[]? FaceOf(Mesh mesh, int cut, bool isFront)
    {
        if (mesh.Groups.FirstOrDefault(group => group.Tag == TagOf(cut, isFront)) is not { } face)
        {
            return null;
        }

        // Facets are found by their corners. Where all those stay joined, only a middle node tells the faces apart.
        var facets = mesh.Topology.FacetsOf(face);
        for (var index = 0; index < facets.Length; index++)
        {
            if (face.Elements.NodesOf(index).ContainsAnyExcept(mesh.NodesOf(facets[index].Cell)))
            {
                facets[index] = mesh.Topology.Opposite(facets[index]) ?? facets[index];
            }
        }

        return facets;
    }

    // Far below any tag that Gmsh writes.
    private static int TagOf(int cut, bool isFront) => int.MinValue / 2 - 2 * cut - (isFront ? 0 : 1);

    private Facet OppositeOf(Facet facet) =>
        mesh.Topology.Opposite(facet) ?? throw new ArgumentException("Only inner facets can be cut.", nameof(facet));

    private void Split(int node)
    {
        List<int> remaining = [.. mesh.Topology.CellsAround(node)];
        for (var copy = node; remaining.Count > 0; copy = positions.Count)
        {
            if (copy != node)
            {
                positions.Add(mesh.Nodes[node]);
            }

            List<int> reached = [remaining[0]];
            remaining.RemoveAt(0);
            for (var index = 0; index < reached.Count; index++)
            {
                var cell = reached[index];
                cells.Nodes[cells.Starts[cell] + mesh.NodesOf(cell).IndexOf(node)] = copy;
                for (var side = 0; side < mesh.ShapeOf(cell).Sides.Length; side++)
                {
                    var facet = new Facet(cell, side);
                    if (!parted.Contains(facet) && mesh.Topology.Opposite(facet) is { } next && remaining.Remove(next.Cell))
                    {
                        reached.Add(next.Cell);
                    }
                }
            }
        }
    }

    private int[] CopiesIn(int cell, ReadOnlySpan<int> nodes)
    {
        var copies = new int[nodes.Length];
        for (var index = 0; index < copies.Length; index++)
        {
            copies[index] = cells.NodesOf(cell)[mesh.NodesOf(cell).IndexOf(nodes[index])];
        }

        return copies;
    }

    private PhysicalGroup WithCopies(PhysicalGroup group)
    {
        var elements = new CellListBuilder();
        for (var element = 0; element < group.Elements.Count; element++)
        {
            var nodes = group.Elements.NodesOf(element);
            var versions = new List<int[]>();
            foreach (var cell in mesh.Topology.CellsAround(nodes[0]))
            {
                if (!nodes.ContainsAnyExcept(mesh.NodesOf(cell)) && CopiesIn(cell, nodes) is var copies
                    && !versions.Exists(version => version.AsSpan().SequenceEqual(copies)))
                {
                    versions.Add(copies);
                }
            }

            foreach (var version in versions.Count > 0 ? versions : [[.. nodes]])
            {
                elements.Add(group.Elements.TypeOf(element), version);
            }
        }

        return group with { Elements = elements.Build() };
    }

    // A facet with no node of its own stays joined, and belongs to neither face.
    private PhysicalGroup GroupOf(Facet[] facets, int tag)
    {
        var elements = new CellListBuilder();
        foreach (var facet in facets)
        {
            var copies = CopiesIn(facet.Cell, mesh.NodesOf(facet));
            if (copies.AsSpan().ContainsAnyExcept(cells.NodesOf(OppositeOf(facet).Cell)))
            {
                elements.Add(mesh.SideOf(facet).Type, copies);
            }
        }

        return new(mesh.Dimension - 1, tag, null) { Elements = elements.Build() };
    }
}
