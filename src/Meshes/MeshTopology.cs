using Hemivar.Numerics;

namespace Hemivar.Meshes;

/// <summary>Which cells meet where. Each table is built when it is first asked for.</summary>
public sealed class MeshTopology
{
    private readonly Mesh mesh;
    private NodeCells? nodeCells;
    private PairedSides? sides;
    private Bodies? bodies;

    internal MeshTopology(Mesh mesh) => this.mesh = mesh;

    /// <summary>The facets that belong to one cell only, by cell and then by side.</summary>
    public Facet[] OuterFacets => Sides.Outer;

    /// <summary>The number of parts of the mesh that share no node.</summary>
    public int BodyCount => LazyInitializer.EnsureInitialized(ref bodies, FindBodies).Count;

    /// <summary>The body of each node. Bodies are numbered in the order of their lowest nodes.</summary>
    public int[] BodyOfNode => LazyInitializer.EnsureInitialized(ref bodies, FindBodies).OfNode;

    /// <summary>Two cells that lie on the same side of a side that they share, if there are any.</summary>
    internal int[]? Overlap => Sides.Overlap;

    private PairedSides Sides => LazyInitializer.EnsureInitialized(ref sides, () => SidePairing.Of(mesh));

    /// <summary>The cells that have the node, ascending.</summary>
    public ReadOnlySpan<int> CellsAround(int node)
    {
        var table = nodeCells ??= FindNodeCells();
        return table.Cells.AsSpan(table.Starts[node], table.Starts[node + 1] - table.Starts[node]);
    }

    /// <summary>The same side as the neighbouring cell has it, or null on the outer boundary.</summary>
    public Facet? Opposite(Facet facet) =>
        FindFacet(mesh.NodesOf(facet).AsSpan(0, ReferenceCell.Of(mesh.SideOf(facet).Type).CornerCount), exceptCell: facet.Cell);

    public bool IsOuter(Facet facet) => Opposite(facet) is null;

    /// <summary>
    /// One facet for each element of a group of curves in 2D, or of surfaces in 3D. Inside a body it is that of the lower cell.
    /// </summary>
    /// <exception cref="MeshException">The group has another dimension, or an element that is not a side of any cell.</exception>
    public Facet[] FacetsOf(PhysicalGroup group)
    {
        if (group.Dimension != mesh.Dimension - 1)
        {
            throw new MeshException(
                $"Group '{group.Label}' is a Physical {PhysicalGroup.KindOf(group.Dimension)}, so it has no facets.",
                $"Name a Physical {PhysicalGroup.KindOf(mesh.Dimension - 1)}.");
        }

        var facets = new List<Facet>(group.Elements.Count);
        for (var element = 0; element < group.Elements.Count; element++)
        {
            if (FindFacet(group.Elements.CornersOf(element), exceptCell: -1) is { } facet)
            {
                facets.Add(facet);
            }
        }

        RequireAttached(group, facets.Count);
        return [.. facets];
    }

    /// <summary>The nodes of a group of any dimension, ascending.</summary>
    /// <exception cref="MeshException">Part of the group does not lie on the cells.</exception>
    public int[] NodesOf(PhysicalGroup group)
    {
        var nodes = new List<int>();
        if (group.Dimension == mesh.Dimension - 1)
        {
            Array.ForEach(FacetsOf(group), facet => nodes.AddRange(mesh.NodesOf(facet)));
        }
        else
        {
            RequireAttached(group, group.Cells.Length + group.Elements.Count);
            nodes.AddRange(group.Elements.Nodes);
            Array.ForEach(group.Cells, cell => nodes.AddRange(mesh.NodesOf(cell)));
        }

        return [.. nodes.Distinct().Order()];
    }

    /// <summary>The facet with exactly these corners, in any cell but the one given.</summary>
    internal Facet? FindFacet(ReadOnlySpan<int> corners, int exceptCell)
    {
        foreach (var cell in CellsAround(corners[0]))
        {
            var nodes = mesh.NodesOf(cell);
            if (cell == exceptCell || corners.ContainsAnyExcept(nodes))
            {
                continue;
            }

            var sides = mesh.ShapeOf(cell).Sides;
            for (var side = 0; side < sides.Length; side++)
            {
                var matches = ReferenceCell.Of(sides[side].Type).CornerCount == corners.Length;
                for (var corner = 0; matches && corner < corners.Length; corner++)
                {
                    matches = corners.Contains(nodes[sides[side].Nodes[corner]]);
                }

                if (matches)
                {
                    return new Facet(cell, side);
                }
            }
        }

        return null;
    }

    private void RequireAttached(PhysicalGroup group, int attachedCount)
    {
        if (attachedCount < group.ElementCount)
        {
            var body = PhysicalGroup.KindOf(mesh.Dimension);
            throw new MeshException(
                $"{group.ElementCount - attachedCount} of the {group.ElementCount} elements of group '{group.Label}' do not lie "
                + "on the mesh's cells.",
                $"In Gmsh, keep the group to entities that bound a Physical {body} or are embedded in one ('In {body}'), "
                + "or pick the place with 'where'.");
        }
    }

    private NodeCells FindNodeCells()
    {
        // Counting two places ahead leaves each row's start in its final place once the rows are filled.
        var starts = new int[mesh.Nodes.Length + 2];
        foreach (var node in mesh.Cells.Nodes)
        {
            starts[node + 2]++;
        }

        for (var node = 2; node < starts.Length; node++)
        {
            starts[node] += starts[node - 1];
        }

        var cells = HugePages.Uninitialized<int>(mesh.Cells.Nodes.Length);
        for (var cell = 0; cell < mesh.CellCount; cell++)
        {
            foreach (var node in mesh.NodesOf(cell))
            {
                cells[starts[node + 1]++] = cell;
            }
        }

        return new NodeCells(starts, cells);
    }

    // Union-find in which every link points to a lower node, so one ascending pass then numbers the bodies.
    private Bodies FindBodies()
    {
        var link = new int[mesh.Nodes.Length];
        for (var node = 0; node < link.Length; node++)
        {
            link[node] = node;
        }

        for (var cell = 0; cell < mesh.CellCount; cell++)
        {
            var nodes = mesh.NodesOf(cell);
            var root = Root(link, nodes[0]);
            foreach (var node in nodes[1..])
            {
                var other = Root(link, node);
                link[Math.Max(root, other)] = Math.Min(root, other);
                root = Math.Min(root, other);
            }
        }

        var count = 0;
        for (var node = 0; node < link.Length; node++)
        {
            link[node] = link[node] == node ? count++ : link[link[node]];
        }

        return new Bodies(count, link);
    }

    private static int Root(int[] link, int node)
    {
        while (link[node] != node)
        {
            link[node] = link[link[node]];
            node = link[node];
        }

        return node;
    }

    private sealed record NodeCells(int[] Starts, int[] Cells);

    private sealed record Bodies(int Count, int[] OfNode);
}
