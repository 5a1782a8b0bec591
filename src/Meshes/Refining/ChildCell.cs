using Hemivar.Contracts;

namespace Hemivar.Meshes.Refining;

/// <summary>
/// One of the cells into which a reference cell is cut. Each of its corners lies halfway between two of the parent's.
/// </summary>
internal sealed class ChildCell
{
    private static readonly ChildCell[]?[] Known = new ChildCell[]?[(int)CellType.Pyramid5 + 1];

    private readonly MappedPoint placement;

    private ChildCell(ReferenceCell parent, int[] pairs)
    {
        Shape = parent.Type == CellType.Pyramid5 && pairs.Length == 4 ? ReferenceCell.Of(CellType.Tet4) : parent;
        var corners = Array.ConvertAll(pairs, pair => (parent.Nodes[pair / 10] + parent.Nodes[pair % 10]) / 2);
        placement = MappedPoint.At(ReferenceCell.Of(Shape.LinearType), [0, 1, 2, 3, 4, 5, 6, 7], corners, default);
        Stencils = Array.ConvertAll(Shape.Nodes, xi => new Stencil(parent, ToParent(xi)));
        ParentCorners = new int[pairs.Length][];
        for (var corner = 0; corner < pairs.Length; corner++)
        {
            var (first, second) = Math.DivRem(pairs[corner], 10);
            var around = new Stencil(ReferenceCell.Of(parent.LinearType), corners[corner]).Nodes;
            var others = Array.FindAll(around, other => other != first && other != second);
            ParentCorners[corner] = around.Length == 4 ? [first, others[0], second, others[1]] : around;
        }
    }

    public ReferenceCell Shape { get; }

    /// <summary>For each corner, the parent's corners whose mean it is. Those of a quadrangle are in cyclic order.</summary>
    public int[][] ParentCorners { get; }

    /// <summary>The parent's shape functions at each node.</summary>
    public Stencil[] Stencils { get; }

    /// <summary>
    /// The children of a type. A tetrahedron has four at its corners, and then four for each diagonal of the octahedron between
    /// them.
    /// </summary>
    public static ChildCell[] Of(CellType type) => Known[(int)type] ??= Create(ReferenceCell.Of(type));

    public Vector3D ToParent(Vector3D xi) =>
        placement.Position + xi.X * placement.AlongXi + xi.Y * placement.AlongEta + xi.Z * placement.AlongZeta;

    // A corner is written as two digits, which name two corners of the parent. At each corner sits a half-size copy of the
    // parent.
    private static ChildCell[] Create(ReferenceCell parent)
    {
        var corners = Enumerable.Range(0, parent.CornerCount).ToArray();
        int[][] inner = parent.LinearType switch
        {
            CellType.Tri3 => [[01, 12, 20]],
            CellType.Tet4 =>
            [
                [01, 23, 02, 03], [01, 23, 03, 13], [01, 23, 13, 12], [01, 23, 12, 02],
                [02, 13, 03, 01], [02, 13, 23, 03], [02, 13, 12, 23], [02, 13, 01, 12],
                [03, 12, 01, 02], [03, 12, 02, 23], [03, 12, 23, 13], [03, 12, 13, 01],
            ],
            CellType.Prism6 => [[01, 12, 20, 04, 15, 23], [04, 15, 23, 34, 45, 53]],
            CellType.Pyramid5 => [[04, 34, 24, 14, 02], [01, 04, 14, 02], [12, 14, 24, 02], [23, 24, 34, 02], [30, 34, 04, 02]],
            _ => [],
        };
        int[][] all = [.. Array.ConvertAll(corners, corner => Array.ConvertAll(corners, other => 10 * corner + other)), .. inner];
        return Array.ConvertAll(all, pairs => new ChildCell(parent, pairs));
    }
}
