using Hemivar.Contracts;

namespace Hemivar.Meshes.Curving;

/// <summary>An edge by its ends, the lower first.</summary>
internal sealed record Edge
{
    public Edge(int one, int other) => (First, Second) = (Math.Min(one, other), Math.Max(one, other));

    public int First { get; }

    public int Second { get; }

    public int Beyond(int end) => end == First ? Second : First;
}

/// <summary>A facet that lies on a surface of the geometry.</summary>
/// <param name="corners">Its corners, in cyclic order.</param>
/// <param name="nodes">All its nodes, the corners first.</param>
/// <param name="positions">The positions of the mesh's nodes.</param>
internal sealed class SkinFacet(int[] corners, int[] nodes, Vector3D[] positions)
{
    public int[] Corners { get; } = corners;

    public int[] Nodes { get; } = nodes;

    public bool IsQuadratic => Nodes.Length > Corners.Length;

    /// <summary>The length of its first edge.</summary>
    public double Size { get; } = (positions[corners[1]] - positions[corners[0]]).Length;

    /// <summary>The unit normal of a face, which may point to either side.</summary>
    public Vector3D Normal =>
        (positions[Corners[2]] - positions[Corners[0]]).Cross(positions[Corners[^1]] - positions[Corners[1]]).Normalized();

    /// <summary>Equal for facets that are in the same groups.</summary>
    public int Label { get; set; }

    /// <summary>The smooth piece of surface that it belongs to, once that is known.</summary>
    public SurfacePiece? Piece { get; set; }

    /// <summary>The faces across its edges, where two meet alone, with the angle by which the surface turns there.</summary>
    public List<(SkinFacet Facet, double Turn)> Neighbours { get; } = [];

    public Edge EdgeAt(int corner) => new(Corners[corner], Corners[(corner + 1) % Corners.Length]);

    public bool LiesOn(RoundShape shape) => Array.TrueForAll(
        Nodes, node => Math.Abs(shape.Distance(positions[node])) <= RoundShape.Tolerance(positions[node], Size));
}

/// <summary>Facets that form one smooth surface, with its shape if that is a plane, a cylinder or a sphere.</summary>
internal sealed class SurfacePiece(RoundShape? shape)
{
    public RoundShape? Shape { get; } = shape;
}

/// <summary>
/// The facets of a mesh that lie on surfaces: the outer ones, those between groups of cells, and those in a group.
/// </summary>
internal sealed class Skin
{
    private readonly Dictionary<Facet, SkinFacet> known = [];

    public Skin(Mesh mesh)
    {
        Mesh = mesh;
        Array.ForEach(mesh.Topology.OuterFacets, facet => Add(facet));
        AddInterfaces();
        var labels = new GroupLabels();
        foreach (var group in mesh.Groups.Where(group => group.Dimension == mesh.Dimension - 1))
        {
            labels.BeginGroup();
            for (var element = 0; element < group.Elements.Count; element++)
            {
                if (mesh.Topology.FindFacet(group.Elements.CornersOf(element), exceptCell: -1) is { } facet)
                {
                    var found = Add(facet);
                    found.Label = labels.With(found.Label);
                }
            }
        }

        Link();
    }

    public Mesh Mesh { get; }

    public List<SkinFacet> Facets { get; } = [];

    /// <summary>The facets at each edge. In 2D a facet is an edge.</summary>
    public Dictionary<Edge, List<SkinFacet>> AtEdge { get; } = [];

    public Dictionary<int, List<SkinFacet>> AtCorner { get; } = [];

    /// <summary>The middle node of each edge that has one.</summary>
    public Dictionary<Edge, int> Middles { get; } = [];

    private static void Enter<TKey>(Dictionary<TKey, List<SkinFacet>> table, TKey key, SkinFacet facet)
        where TKey : notnull
    {
        table.TryAdd(key, []);
        table[key].Add(facet);
    }

    private SkinFacet Add(Facet facet)
    {
        if (!known.TryGetValue(facet, out var found))
        {
            var nodes = Mesh.NodesOf(facet);
            known[facet] = found = new(nodes[..ReferenceCell.Of(Mesh.SideOf(facet).Type).CornerCount], nodes, Mesh.Nodes);
            Facets.Add(found);
        }

        return found;
    }

    private void AddInterfaces()
    {
        var labelOfCell = GroupLabels.OfCells(Mesh);
        var labelOfNode = new int[Mesh.Nodes.Length];
        var isShared = new bool[Mesh.Nodes.Length];
        for (var cell = 0; cell < Mesh.CellCount; cell++)
        {
            foreach (var node in Mesh.Cells.CornersOf(cell))
            {
                isShared[node] |= labelOfNode[node] != 0 && labelOfNode[node] != labelOfCell[cell] + 1;
                labelOfNode[node] = labelOfCell[cell] + 1;
            }
        }

        for (var cell = 0; cell < Mesh.CellCount; cell++)
        {
            var sides = Mesh.ShapeOf(cell).Sides;
            for (var side = 0; side < sides.Length; side++)
            {
                var mayDivide = isShared[Mesh.NodesOf(cell)[sides[side].Nodes[0]]];
                if (mayDivide && Mesh.Topology.Opposite(new(cell, side)) is { } other
                    && other.Cell > cell && labelOfCell[other.Cell] != labelOfCell[cell])
                {
                    Add(new(cell, side));
                }
            }
        }
    }

    private void Link()
    {
        foreach (var facet in Facets)
        {
            Array.ForEach(facet.Corners, corner => Enter(AtCorner, corner, facet));
            for (var corner = 0; corner < (Mesh.Dimension == 2 ? 1 : facet.Corners.Length); corner++)
            {
                Enter(AtEdge, facet.EdgeAt(corner), facet);
                if (facet.IsQuadratic)
                {
                    Middles[facet.EdgeAt(corner)] = facet.Nodes[facet.Corners.Length + corner];
                }
            }
        }

        foreach (var (edge, facets) in AtEdge)
        {
            if (Mesh.Dimension == 3 && facets is [var one, var other])
            {
                var turn = SmoothCurves.Angle(Inward(one, edge), -Inward(other, edge));
                one.Neighbours.Add((other, turn));
                other.Neighbours.Add((one, turn));
            }
        }
    }

    // The direction within a face that leads away from one of its edges.
    private Vector3D Inward(SkinFacet facet, Edge edge)
    {
        var start = Mesh.Nodes[edge.First];
        var along = (Mesh.Nodes[edge.Second] - start).Normalized();
        var sum = default(Vector3D);
        Array.ForEach(facet.Corners, corner => sum += Mesh.Nodes[corner] - start);
        return sum - (along.Dot(sum) * along);
    }
}
