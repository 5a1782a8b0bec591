using Hemivar.Contracts;
using Hemivar.Mechanics.Problems;
using Hemivar.Meshes;

namespace Hemivar.Mechanics.Elements;

/// <summary>A cursor over the integration points of cells, with the geometry at the current one. One for each thread.</summary>
internal sealed class CellPoint(Mesh mesh, Model model, PerCellType<ShapeTable> tables)
{
    private readonly int[] nodes = new int[ReferenceCell.MostNodes];
    private readonly Vector3D[] positions = new Vector3D[ReferenceCell.MostNodes];
    private readonly Vector3D[] gradients = new Vector3D[ReferenceCell.MostNodes];
    private readonly double[] hoops = new double[ReferenceCell.MostNodes];
    private ShapeTable table = tables[mesh.TypeOf(0)];
    private int index;

    public int PointCount => table.PointCount;

    public ReadOnlySpan<int> Nodes => nodes.AsSpan(0, table.NodeCount);

    /// <summary>The shape functions N_a.</summary>
    public ReadOnlySpan<double> Values => table.ValuesAt(index);

    public Vector3D Position { get; private set; }

    /// <summary>The volume that the point stands for: the rule's weight times det J, and times 2πx in axisymmetry.</summary>
    public double Weight { get; private set; }

    public void Load(int cell)
    {
        table = tables[mesh.TypeOf(cell)];
        var cellNodes = mesh.NodesOf(cell);
        for (var a = 0; a < cellNodes.Length; a++)
        {
            nodes[a] = cellNodes[a];
            positions[a] = mesh.Nodes[cellNodes[a]];
        }
    }

    // J = ∂x/∂ξ has the columns g_i, and ∇N = Σ (∂N/∂ξ_i) g^i with the dual basis g^i.
    public void MoveTo(int point)
    {
        index = point;
        var values = table.ValuesAt(point);
        var slopes = table.GradientsAt(point);
        Vector3D offset = default, first = default, second = default, third = default;
        for (var a = 1; a < values.Length; a++)
        {
            // Positions relative to the first node keep their digits far from the origin.
            var relative = positions[a] - positions[0];
            offset += values[a] * relative;
            first += slopes[a].X * relative;
            second += slopes[a].Y * relative;
            third += slopes[a].Z * relative;
        }

        third = mesh.Dimension == 2 ? new(0, 0, 1) : third;
        var normal = second.Cross(third);
        var determinant = first.Dot(normal);
        var inverse = 1 / determinant;
        var (dualFirst, dualSecond, dualThird) = (inverse * normal, inverse * third.Cross(first), inverse * first.Cross(second));
        for (var a = 0; a < values.Length; a++)
        {
            gradients[a] = slopes[a].X * dualFirst + slopes[a].Y * dualSecond + slopes[a].Z * dualThird;
        }

        Position = positions[0] + offset;
        Weight = table.Weights[point] * determinant;
        if (model == Model.Axisymmetric)
        {
            Weight *= 2 * Math.PI * Position.X;
            for (var a = 0; a < values.Length; a++)
            {
                hoops[a] = values[a] / Position.X;
            }
        }
    }

    /// <summary>u = Σ N_a u_a.</summary>
    public Vector3D Interpolate(double[] displacement)
    {
        var values = Values;
        Vector3D sum = default;
        for (var a = 0; a < values.Length; a++)
        {
            sum += values[a] * NodalVector.At(displacement, nodes[a], mesh.Dimension);
        }

        return sum;
    }

    /// <summary>ε(u) = (∇u + ∇uᵀ) / 2, with the hoop strain u_x / x as ε_zz in axisymmetry.</summary>
    public Tensor Strain(double[] displacement)
    {
        // Σ ∇N_a = 0, so subtracting the first node's displacement changes nothing but the rounding of a large translation.
        var origin = NodalVector.At(displacement, nodes[0], mesh.Dimension);
        Tensor sum = new(0, 0, model == Model.Axisymmetric ? origin.X / Position.X : 0, 0, 0, 0);
        for (var a = 1; a < table.NodeCount; a++)
        {
            sum += StrainOf(a, NodalVector.At(displacement, nodes[a], mesh.Dimension) - origin);
        }

        return sum;
    }

    /// <summary>ω = curl u / 2, the small rotation: its axis times its angle.</summary>
    public Vector3D Rotation(double[] displacement)
    {
        Vector3D curl = default;
        for (var a = 0; a < table.NodeCount; a++)
        {
            curl += gradients[a].Cross(NodalVector.At(displacement, nodes[a], mesh.Dimension));
        }

        return 0.5 * curl;
    }

    /// <summary>ε(N_a u), the strain when node a alone moves by u.</summary>
    public Tensor StrainOf(int a, Vector3D u)
    {
        var g = gradients[a];
        return new(
            g.X * u.X, g.Y * u.Y, g.Z * u.Z + hoops[a] * u.X,
            0.5 * (g.Y * u.X + g.X * u.Y), 0.5 * (g.Z * u.Y + g.Y * u.Z), 0.5 * (g.Z * u.X + g.X * u.Z));
    }

    /// <summary>The force f on node a with f · u = σ : ε(N_a u).</summary>
    public Vector3D ForceOn(int a, in Tensor stress)
    {
        var g = gradients[a];
        return new(
            g.X * stress.XX + g.Y * stress.XY + g.Z * stress.XZ + hoops[a] * stress.ZZ,
            g.X * stress.XY + g.Y * stress.YY + g.Z * stress.YZ,
            g.X * stress.XZ + g.Y * stress.YZ + g.Z * stress.ZZ);
    }
}
