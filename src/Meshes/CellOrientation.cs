using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Hemivar.Contracts;
using Hemivar.Numerics;

namespace Hemivar.Meshes;

internal enum CellState : byte
{
    Sound,

    /// <summary>The Jacobian is positive at the integration points, but not at every node.</summary>
    Distorted,

    /// <summary>The Jacobian changes sign among the integration points.</summary>
    Tangled,

    /// <summary>A node is repeated, or the Jacobian is zero at an integration point to within rounding.</summary>
    Collapsed,
}

/// <summary>Looks at the sign of the Jacobian in each cell.</summary>
internal static class CellOrientation
{
    /// <summary>
    /// Renumbers, in place, the nodes of each cell that is clockwise or inverted as a whole, and tells the state of every cell.
    /// </summary>
    public static CellState[] MakePositive(Mesh mesh) => Examine(mesh, mayMirror: true);

    /// <summary>Refuses a mesh that was derived from a sound one if some of its cells are not.</summary>
    public static Mesh RequireUntangled(Mesh mesh, string operation)
    {
        var cell = FirstUnusable(Examine(mesh, mayMirror: false));
        return cell < 0 ? mesh : throw new MeshException(
            $"{operation} leaves a tangled cell near {mesh.Map(cell, mesh.ShapeOf(cell).Centroid).Position}, "
            + "where the mesh is badly distorted.",
            "Mesh again in Gmsh, more finely at this place.");
    }

    /// <summary>The first cell that is tangled or collapsed, or -1.</summary>
    public static int FirstUnusable(CellState[] states) =>
        MemoryMarshal.AsBytes(states.AsSpan()).IndexOfAny((byte)CellState.Tangled, (byte)CellState.Collapsed);

    private static CellState[] Examine(Mesh mesh, bool mayMirror)
    {
        var samples = new Samples[(int)CellType.Pyramid5 + 1];
        mesh.Cells.DistinctTypes().ForEach(type => samples[(int)type] = new Samples(ReferenceCell.Of(type)));
        var states = new CellState[mesh.CellCount];
        Workers.ForRanges(mesh.CellCount, 8192, (from, to, _) =>
        {
            var offsets = new Vector3D[ReferenceCell.MostNodes];
            var original = new int[ReferenceCell.MostNodes];
            for (var cell = from; cell < to; cell++)
            {
                var shape = mesh.ShapeOf(cell);
                var nodes = mesh.Cells.Nodes.AsSpan(mesh.Cells.Starts[cell], shape.NodeCount);
                (states[cell], var isInverted) = samples[(int)shape.Type].Examine(nodes, mesh.Nodes, offsets);
                if (isInverted && !mayMirror)
                {
                    states[cell] = CellState.Tangled;
                }
                else if (isInverted)
                {
                    nodes.CopyTo(original);
                    for (var node = 0; node < nodes.Length; node++)
                    {
                        nodes[node] = original[shape.Mirrored[node]];
                    }
                }
            }
        });
        return states;
    }

    /// <summary>The gradients of one type's shape functions at its integration points and at its nodes.</summary>
    private sealed class Samples
    {
        private readonly ReferenceCell shape;
        private readonly Vector3D[][] inside = [];
        private readonly Vector3D[][] atNodes = [];

        public Samples(ReferenceCell shape)
        {
            this.shape = shape;
            if (shape.Type is not (CellType.Tri3 or CellType.Tet4))
            {
                inside = Array.ConvertAll(QuadratureRule.For(shape.Type, 2 * shape.Order).Points, GradientsAt);
                atNodes = Array.ConvertAll(shape.Nodes, GradientsAt);
            }
        }

        public (CellState State, bool IsInverted) Examine(ReadOnlySpan<int> nodes, Vector3D[] coordinates, Vector3D[] offsets)
        {
            var origin = coordinates[nodes[0]];
            if (shape.Type is CellType.Tri3 or CellType.Tet4)
            {
                var orientation = SignOf(
                    coordinates[nodes[1]] - origin,
                    coordinates[nodes[2]] - origin,
                    nodes.Length == 3 ? new(0, 0, 1) : coordinates[nodes[3]] - origin);
                return (orientation == 0 ? CellState.Collapsed : CellState.Sound, orientation < 0);
            }

            for (var node = 1; node < nodes.Length; node++)
            {
                offsets[node] = coordinates[nodes[node]] - origin;
                if (nodes[..node].Contains(nodes[node]))
                {
                    return (CellState.Collapsed, false);
                }
            }

            var sign = SignAt(inside[0], offsets);
            var state = sign == 0 ? CellState.Collapsed : CellState.Sound;
            for (var point = 1; point < inside.Length; point++)
            {
                if (SignAt(inside[point], offsets) != sign)
                {
                    return (CellState.Tangled, false);
                }
            }

            for (var node = 0; node < atNodes.Length && state == CellState.Sound; node++)
            {
                state = SignAt(atNodes[node], offsets) == sign ? CellState.Sound : CellState.Distorted;
            }

            return (state, sign < 0);
        }

        private int SignAt(Vector3D[] gradients, Vector3D[] offsets)
        {
            Vector3D a = default, b = default, c = shape.Dimension == 2 ? new(0, 0, 1) : default;
            for (var node = 1; node < gradients.Length; node++)
            {
                a += gradients[node].X * offsets[node];
                b += gradients[node].Y * offsets[node];
                c += gradients[node].Z * offsets[node];
            }

            return SignOf(a, b, c);
        }

        // Zero where the determinant is negligible beside the lengths of the Jacobian's columns.
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static int SignOf(Vector3D a, Vector3D b, Vector3D c)
        {
            var determinant = a.Cross(b).Dot(c);
            return determinant * determinant <= 1e-28 * a.Dot(a) * b.Dot(b) * c.Dot(c) ? 0 : determinant > 0 ? 1 : -1;
        }

        private Vector3D[] GradientsAt(Vector3D xi)
        {
            var gradients = new Vector3D[shape.NodeCount];
            shape.Evaluate(xi, new double[shape.NodeCount], gradients);
            return gradients;
        }
    }
}
