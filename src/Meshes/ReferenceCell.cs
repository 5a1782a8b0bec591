using Hemivar.Contracts;

namespace Hemivar.Meshes;

/// <summary>A side of a reference cell. Its nodes run so that the normal t1 × t2, or (t.y, -t.x) in 2D, points outward.</summary>
public sealed record CellSide(CellType Type, int[] Nodes);

/// <summary>
/// The shape of a cell type in Gmsh's reference coordinates: [-1, 1] along lines, quadrangles, hexahedra and the axis of a prism,
/// the unit simplex for triangles and tetrahedra, and a pyramid with base [-1, 1]² and apex (0, 0, 1).
/// </summary>
public sealed class ReferenceCell
{
    /// <summary>The most nodes that a cell of any type has.</summary>
    public const int MostNodes = 27;

    private static readonly ReferenceCell[] All = CreateAll();

    private ReferenceCell(CellType type, CellShape shape, int nodeCount)
    {
        Type = type;
        LinearType = shape.LinearType;
        Dimension = shape.Dimension;
        CornerCount = shape.Corners.Length;
        NodeCount = nodeCount;
        Nodes = new Vector3D[nodeCount];
        CornersOfNode = new int[nodeCount][];
        for (var node = 0; node < nodeCount; node++)
        {
            CornersOfNode[node] = node < CornerCount ? [node] : shape.MiddleNodes[node - CornerCount];
            foreach (var corner in CornersOfNode[node])
            {
                Nodes[node] += shape.Corners[corner] / CornersOfNode[node].Length;
            }
        }

        Centroid = shape.Centroid;
        Sides = Array.ConvertAll(shape.Sides, SideThrough);
        Mirrored = Array.ConvertAll(
            CornersOfNode, corners => NodeBetween(Array.ConvertAll(corners, corner => shape.Mirrored[corner])));
    }

    public CellType Type { get; }

    /// <summary>The name that users see, such as "tri3".</summary>
    public string Name => Type.ToString().ToLowerInvariant();

    /// <summary>The type with the same corners and no other nodes.</summary>
    public CellType LinearType { get; }

    public int Dimension { get; }

    public int Order => NodeCount == CornerCount ? 1 : 2;

    public int NodeCount { get; }

    public int CornerCount { get; }

    public bool IsSimplex => CornerCount == Dimension + 1;

    public Vector3D[] Nodes { get; }

    /// <summary>
    /// For each node, the corners whose mean it is: one for a corner, two on an edge, four on a face, eight inside.
    /// </summary>
    public int[][] CornersOfNode { get; }

    public Vector3D Centroid { get; }

    public CellSide[] Sides { get; }

    /// <summary>The order of nodes that gives the same cell with the opposite orientation.</summary>
    public int[] Mirrored { get; }

    public static ReferenceCell Of(CellType type) => All[(int)type];

    /// <summary>
    /// The shape functions at ξ and their gradients with respect to ξ, in the first <see cref="NodeCount"/> places.
    /// </summary>
    public void Evaluate(Vector3D xi, Span<double> values, Span<Vector3D> gradients) =>
        ShapeFunctions.Evaluate(this, xi, values, gradients);

    /// <summary>How far ξ lies outside the cell, in reference coordinates; zero or less inside.</summary>
    public double DistanceOutside(Vector3D xi)
    {
        var square = Math.Max(Math.Abs(xi.X), Math.Abs(xi.Y)) - 1;
        var triangle = Math.Max(-Math.Min(xi.X, xi.Y), xi.X + xi.Y - 1);
        return LinearType switch
        {
            CellType.Tri3 => triangle,
            CellType.Tet4 => Math.Max(-Math.Min(xi.X, Math.Min(xi.Y, xi.Z)), xi.X + xi.Y + xi.Z - 1),
            CellType.Prism6 => Math.Max(triangle, Math.Abs(xi.Z) - 1),
            CellType.Pyramid5 => Math.Max(square + xi.Z, -xi.Z),
            _ => Math.Max(square, Math.Abs(xi.Z) - 1),
        };
    }

    private static ReferenceCell[] CreateAll() =>
    [
        new(CellType.Point1, CellShape.Point, 1),
        new(CellType.Line2, CellShape.Line, 2),
        new(CellType.Line3, CellShape.Line, 3),
        new(CellType.Tri3, CellShape.Triangle, 3),
        new(CellType.Tri6, CellShape.Triangle, 6),
        new(CellType.Quad4, CellShape.Quadrangle, 4),
        new(CellType.Quad8, CellShape.Quadrangle, 8),
        new(CellType.Quad9, CellShape.Quadrangle, 9),
        new(CellType.Tet4, CellShape.Tetrahedron, 4),
        new(CellType.Tet10, CellShape.Tetrahedron, 10),
        new(CellType.Hex8, CellShape.Hexahedron, 8),
        new(CellType.Hex20, CellShape.Hexahedron, 20),
        new(CellType.Hex27, CellShape.Hexahedron, 27),
        new(CellType.Prism6, CellShape.Prism, 6),
        new(CellType.Pyramid5, CellShape.Pyramid, 5),
    ];

    private CellSide SideThrough(int[] corners)
    {
        var nodes = new List<int>(corners);
        var edgeCount = corners.Length > 2 ? corners.Length : corners.Length - 1;
        for (var edge = 0; edge < edgeCount && Order == 2; edge++)
        {
            nodes.Add(NodeBetween([corners[edge], corners[(edge + 1) % corners.Length]]));
        }

        if (Type == CellType.Hex27)
        {
            nodes.Add(NodeBetween(corners));
        }

        var type = (corners.Length, nodes.Count) switch
        {
            (1, _) => CellType.Point1,
            (2, 2) => CellType.Line2,
            (2, _) => CellType.Line3,
            (3, 3) => CellType.Tri3,
            (3, _) => CellType.Tri6,
            (_, 4) => CellType.Quad4,
            (_, 8) => CellType.Quad8,
            _ => CellType.Quad9,
        };
        return new CellSide(type, [.. nodes]);
    }

    private int NodeBetween(int[] corners) =>
        Array.FindIndex(CornersOfNode, other => other.Length == corners.Length && !other.AsSpan().ContainsAnyExcept(corners));
}
