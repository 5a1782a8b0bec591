using System.Runtime.CompilerServices;
using Hemivar.Contracts;
using Hemivar.Mechanics.Problems;
using Hemivar.Meshes;

namespace Hemivar.Mechanics.Elements;

/// <summary>A cursor over the integration points of cells, with the geometry at the current one. One for each thread.</summary>
internal sealed class CellPoint(Mesh mesh, Model model, PerCellType<ShapeTable> tables)
{
    private readonly int[] nodes = new int[ReferenceCell.MostNodes];
    private readonly int dimension = mesh.Dimension;

    /// <summary>The nodes' positions relative to the first, which keeps their digits far from the origin of space.</summary>
    private readonly Vector3D[] offsets = new Vector3D[ReferenceCell.MostNodes];

    private readonly Vector3D[] gradients = new Vector3D[ReferenceCell.MostNodes];
    private readonly double[] hoops = new double[ReferenceCell.MostNodes];
    private ShapeTable table = tables[mesh.TypeOf(0)];
    private Vector3D origin;
    private int index;

    public int PointCount => table.PointCount;

    public ReadOnlySpan<int> Nodes => nodes.AsSpan(0, table.NodeCount);

    /// <summary>The shape functions N_a.</summary>
    public ReadOnlySpan<double> Values => table.ValuesAt(index);

    /// <summary>∇N_a.</summary>
    public ReadOnlySpan<Vector3D> Gradients => gradients.AsSpan(0, table.NodeCount);

    /// <summary>x = Σ N_a x_a. Most loops never ask for it, so it is not stored.</summary>
    public Vector3D Position
    {
        get
        {
            var values = Values;
            Vector3D offset = default;
            for (var a = 1; a < values.Length; a++)
            {
                offset += values[a] * offsets[a];
            }

            return origin + offset;
        }
    }

    /// <summary>The volume that the point stands for: the rule's weight times det J, and times 2πx in axisymmetry.</summary>
    public double Weight { get; private set; }

    public void Load(int cell)
    {
        table = tables[mesh.TypeOf(cell)];
        var cellNodes = mesh.NodesOf(cell);
        var positions = mesh.Nodes;
        origin = positions[cellNodes[0]];
        for (var a = 0; a < cellNodes.Length; a++)
        {
            nodes[a] = cellNodes[a];
            offsets[a] = positions[cellNodes[a]] - origin;
        }
    }

    public void MoveTo(int point)
    {
        index = point;
        Weight = table.Weights[point] * (dimension == 2 ? MapPlane() : MapSolid());
        if (model == Model.Axisymmetric)
        {
            var radius = Position.X;
            var values = Values;
            Weight *= 2 * Math.PI * radius;
            for (var a = 0; a < values.Length; a++)
            {
                hoops[a] = values[a] / radius;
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
            sum += values[a] * NodalVector.At(displacement, nodes[a], dimension);
        }

        return sum;
    }

    /// <summary>ε(u) = (∇u + ∇uᵀ) / 2, with the hoop strain u_x / x as ε_zz in axisymmetry.</summary>
    public Tensor Strain(double[] displacement)
    {
        var (x, y, z) = Gradient(displacement);
        var hoop = model == Model.Axisymmetric ? Interpolate(displacement).X / Position.X : 0;
        return new(x.X, y.Y, z.Z + hoop, 0.5 * (x.Y + y.X), 0.5 * (y.Z + z.Y), 0.5 * (x.Z + z.X));
    }

    /// <summary>ω = curl u / 2, the small rotation: its axis times its angle.</summary>
    public Vector3D Rotation(double[] displacement)
    {
        var (x, y, z) = Gradient(displacement);
        return 0.5 * new Vector3D(z.Y - y.Z, x.Z - z.X, y.X - x.Y);
    }

    /// <summary>ε(N_a u), the strain when node a alone moves by u.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Tensor StrainOf(int a, Vector3D u)
    {
        var g = gradients[a];
        return new(
            g.X * u.X, g.Y * u.Y, g.Z * u.Z + hoops[a] * u.X,
            0.5 * (g.Y * u.X + g.X * u.Y), 0.5 * (g.Z * u.Y + g.Y * u.Z), 0.5 * (g.Z * u.X + g.X * u.Z));
    }

    /// <summary>The force f on node a with f · u = σ : ε(N_a u).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector3D ForceOn(int a, in Tensor stress)
    {
        var g = gradients[a];
        return new(
            g.X * stress.XX + g.Y * stress.XY + g.Z * stress.XZ + hoops[a] * stress.ZZ,
            g.X * stress.XY + g.Y * stress.YY + g.Z * stress.YZ,
            g.X * stress.XZ + g.Y * stress.YZ + g.Z * stress.ZZ);
    }

    // The gradients of u_x, u_y and u_z. As Σ ∇N_a = 0, subtracting the first node's displacement changes nothing but the
    // rounding of a large translation.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (Vector3D X, Vector3D Y, Vector3D Z) Gradient(double[] displacement)
    {
        var cellNodes = Nodes;
        var first = NodalVector.At(displacement, cellNodes[0], dimension);
        Vector3D x = default, y = default, z = default;
        for (var a = 1; a < cellNodes.Length; a++)
        {
            var (relative, gradient) = (NodalVector.At(displacement, cellNodes[a], dimension) - first, gradients[a]);
            x += relative.X * gradient;
            y += relative.Y * gradient;
            z += relative.Z * gradient;
        }

        return (x, y, z);
    }

    // J = ∂x/∂ξ has the columns g_i, and ∇N = Σ (∂N/∂ξ_i) g^i with the dual basis g^i. Returns det J.
    private double MapSolid()
    {
        var slopes = table.GradientsAt(index);
        Vector3D first = default, second = default, third = default;
        for (var a = 1; a < slopes.Length; a++)
        {
            first += slopes[a].X * offsets[a];
            second += slopes[a].Y * offsets[a];
            third += slopes[a].Z * offsets[a];
        }

        var normal = second.Cross(third);
        var determinant = first.Dot(normal);
        var inverse = 1 / determinant;
        var (dualFirst, dualSecond, dualThird) = (inverse * normal, inverse * third.Cross(first), inverse * first.Cross(second));
        for (var a = 0; a < slopes.Length; a++)
        {
            gradients[a] = slopes[a].X * dualFirst + slopes[a].Y * dualSecond + slopes[a].Z * dualThird;
        }

        return determinant;
    }

    // The same with a J of two rows, at a third of the work.
    private double MapPlane()
    {
        var slopes = table.GradientsAt(index);
        double xXi = 0, yXi = 0, xEta = 0, yEta = 0;
        for (var a = 1; a < slopes.Length; a++)
        {
            var (slope, offset) = (slopes[a], offsets[a]);
            (xXi, yXi) = (xXi + slope.X * offset.X, yXi + slope.X * offset.Y);
            (xEta, yEta) = (xEta + slope.Y * offset.X, yEta + slope.Y * offset.Y);
        }

        var determinant = xXi * yEta - yXi * xEta;
        var inverse = 1 / determinant;
        for (var a = 0; a < slopes.Length; a++)
        {
            var slope = slopes[a];
            gradients[a] = new(inverse * (slope.X * yEta - slope.Y * yXi), inverse * (slope.Y * xXi - slope.X * xEta), 0);
        }

        return determinant;
    }
}
