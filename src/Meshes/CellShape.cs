using Hemivar.Contracts;

namespace Hemivar.Meshes;

/// <summary>What the linear and the quadratic cells of one shape share, in Gmsh's numbering.</summary>
/// <param name="MiddleNodes">The corners between which each further node of a quadratic cell lies.</param>
/// <param name="Sides">The corners of each side, anticlockwise when seen from outside.</param>
/// <param name="Mirrored">An order of the corners that reverses the orientation.</param>
internal sealed record CellShape(
    CellType LinearType, int Dimension, Vector3D[] Corners, Vector3D Centroid, int[][] MiddleNodes, int[][] Sides, int[] Mirrored)
{
    public static CellShape Point { get; } = new(CellType.Point1, 0, [default], default, [], [], [0]);

    public static CellShape Line { get; } = new(
        CellType.Line2, 1, [new(-1, 0, 0), new(1, 0, 0)], default, [[0, 1]], [[0], [1]], [1, 0]);

    public static CellShape Triangle { get; } = new(
        CellType.Tri3,
        Dimension: 2,
        Corners: [new(0, 0, 0), new(1, 0, 0), new(0, 1, 0)],
        Centroid: new(1.0 / 3, 1.0 / 3, 0),
        MiddleNodes: [[0, 1], [1, 2], [2, 0]],
        Sides: [[0, 1], [1, 2], [2, 0]],
        Mirrored: [0, 2, 1]);

    public static CellShape Quadrangle { get; } = new(
        CellType.Quad4,
        Dimension: 2,
        Corners: [new(-1, -1, 0), new(1, -1, 0), new(1, 1, 0), new(-1, 1, 0)],
        Centroid: default,
        MiddleNodes: [[0, 1], [1, 2], [2, 3], [3, 0], [0, 1, 2, 3]],
        Sides: [[0, 1], [1, 2], [2, 3], [3, 0]],
        Mirrored: [0, 3, 2, 1]);

    public static CellShape Tetrahedron { get; } = new(
        CellType.Tet4,
        Dimension: 3,
        Corners: [new(0, 0, 0), new(1, 0, 0), new(0, 1, 0), new(0, 0, 1)],
        Centroid: new(0.25, 0.25, 0.25),
        MiddleNodes: [[0, 1], [1, 2], [2, 0], [3, 0], [3, 2], [3, 1]],
        Sides: [[0, 2, 1], [0, 1, 3], [0, 3, 2], [3, 1, 2]],
        Mirrored: [0, 2, 1, 3]);

    public static CellShape Hexahedron { get; } = new(
        CellType.Hex8,
        Dimension: 3,
        Corners:
        [
            new(-1, -1, -1), new(1, -1, -1), new(1, 1, -1), new(-1, 1, -1), new(-1, -1, 1), new(1, -1, 1), new(1, 1, 1),
            new(-1, 1, 1),
        ],
        Centroid: default,
        MiddleNodes:
        [
            [0, 1], [0, 3], [0, 4], [1, 2], [1, 5], [2, 3], [2, 6], [3, 7], [4, 5], [4, 7], [5, 6], [6, 7],
            [0, 3, 2, 1], [0, 1, 5, 4], [0, 4, 7, 3], [1, 2, 6, 5], [2, 3, 7, 6], [4, 5, 6, 7],
            [0, 1, 2, 3, 4, 5, 6, 7],
        ],
        Sides: [[0, 3, 2, 1], [0, 1, 5, 4], [0, 4, 7, 3], [1, 2, 6, 5], [2, 3, 7, 6], [4, 5, 6, 7]],
        Mirrored: [0, 3, 2, 1, 4, 7, 6, 5]);

    public static CellShape Prism { get; } = new(
        CellType.Prism6,
        Dimension: 3,
        Corners: [new(0, 0, -1), new(1, 0, -1), new(0, 1, -1), new(0, 0, 1), new(1, 0, 1), new(0, 1, 1)],
        Centroid: new(1.0 / 3, 1.0 / 3, 0),
        MiddleNodes: [],
        Sides: [[0, 2, 1], [3, 4, 5], [0, 1, 4, 3], [0, 3, 5, 2], [1, 2, 5, 4]],
        Mirrored: [0, 2, 1, 3, 5, 4]);

    public static CellShape Pyramid { get; } = new(
        CellType.Pyramid5,
        Dimension: 3,
        Corners: [new(-1, -1, 0), new(1, -1, 0), new(1, 1, 0), new(-1, 1, 0), new(0, 0, 1)],
        Centroid: new(0, 0, 0.25),
        MiddleNodes: [],
        Sides: [[0, 1, 4], [3, 0, 4], [1, 2, 4], [2, 3, 4], [0, 3, 2, 1]],
        Mirrored: [0, 3, 2, 1, 4]);
}
