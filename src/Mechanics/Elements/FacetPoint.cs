using Hemivar.Contracts;
using Hemivar.Mechanics.Problems;
using Hemivar.Meshes;

namespace Hemivar.Mechanics.Elements;

/// <summary>A cursor over the integration points of facets, with the geometry at the current one.</summary>
internal sealed class FacetPoint(Mesh mesh, Model model, PerCellType<ShapeTable> tables)
{
    private readonly int[] nodes = new int[ReferenceCell.MostNodes];
    private ShapeTable table = tables[CellType.Line2];
    private int index;

    public CellType Type { get; private set; }

    public int PointCount => table.PointCount;

    public ReadOnlySpan<int> Nodes => nodes.AsSpan(0, table.NodeCount);

    /// <summary>The facet's shape functions N_a.</summary>
    public ReadOnlySpan<double> Values => table.ValuesAt(index);

    public Vector3D Position { get; private set; }

    /// <summary>The unit normal out of the facet's cell.</summary>
    public Vector3D Normal { get; private set; }

    /// <summary>The area that the point stands for, with the factor 2πx in axisymmetry.</summary>
    public double Weight { get; private set; }

    public void Load(Facet facet)
    {
        var side = mesh.SideOf(facet);
        var cellNodes = mesh.NodesOf(facet.Cell);
        (Type, table) = (side.Type, tables[side.Type]);
        for (var a = 0; a < side.Nodes.Length; a++)
        {
            nodes[a] = cellNodes[side.Nodes[a]];
        }
    }

    // ν dS = (∂x/∂ξ × ∂x/∂η) dξ dη, where ∂x/∂η is the z axis on an edge.
    public void MoveTo(int point)
    {
        index = point;
        var values = table.ValuesAt(point);
        var slopes = table.GradientsAt(point);
        var origin = mesh.Nodes[nodes[0]];
        Vector3D offset = default, first = default, second = default;
        for (var a = 1; a < values.Length; a++)
        {
            var relative = mesh.Nodes[nodes[a]] - origin;
            offset += values[a] * relative;
            first += slopes[a].X * relative;
            second += slopes[a].Y * relative;
        }

        var area = first.Cross(mesh.Dimension == 2 ? new(0, 0, 1) : second);
        Position = origin + offset;
        Normal = area.Normalized();
        Weight = table.Weights[point] * area.Length * (model == Model.Axisymmetric ? 2 * Math.PI * Position.X : 1);
    }
}
