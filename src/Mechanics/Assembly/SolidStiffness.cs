using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Hemivar.Contracts;
using Hemivar.Mechanics.Elements;
using Hemivar.Meshes;
using Row = System.Runtime.Intrinsics.Vector256<double>;

namespace Hemivar.Mechanics.Assembly;

/// <summary>
/// The stiffness of one cell of a solid while its points are added up. Entry (i, j) of block (a, b) is the force on node a along
/// axis i when node b moves along axis j. A row of a block is one SIMD vector, with a lane for each j. One for each thread.
/// </summary>
internal sealed class SolidStiffness
{
    private readonly Row[] rows = new Row[3 * ReferenceCell.MostNodes * ReferenceCell.MostNodes];

    /// <summary>Adds w ε(N_a e_i) : C ε(N_b e_j), given the gradients of the shape functions N.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<Vector3D> gradients, double weight, in TensorMap tangent)
    {
        var count = gradients.Length;
        for (var b = 0; b < count; b++)
        {
            var (x, y, z) = weight * gradients[b];
            Stresses stress = default;
            stress.Add(tangent[0], Vector256.Create(x, 0, 0, 0));
            stress.Add(tangent[1], Vector256.Create(0, y, 0, 0));
            stress.Add(tangent[2], Vector256.Create(0, 0, z, 0));
            stress.Add(tangent[3], 0.5 * Vector256.Create(y, x, 0, 0));
            stress.Add(tangent[4], 0.5 * Vector256.Create(0, z, y, 0));
            stress.Add(tangent[5], 0.5 * Vector256.Create(z, 0, x, 0));
            for (var a = 0; a < count; a++)
            {
                var (g, block) = (gradients[a], 3 * (b * count + a));
                rows[block] += g.X * stress.XX + g.Y * stress.XY + g.Z * stress.XZ;
                rows[block + 1] += g.X * stress.XY + g.Y * stress.YY + g.Z * stress.YZ;
                rows[block + 2] += g.X * stress.XZ + g.Y * stress.YZ + g.Z * stress.ZZ;
            }
        }
    }

    /// <summary>
    /// Adds block (a, b) to a matrix's values at offset b × count + a, unless that is negative, and starts afresh.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void MoveTo(double[] values, ReadOnlySpan<int> offsets)
    {
        for (var block = 0; block < offsets.Length; block++)
        {
            for (var i = 0; i < 3 && offsets[block] >= 0; i++)
            {
                var target = values.AsSpan(offsets[block] + 3 * i, 3);
                (Vector128.Create<double>(target) + rows[3 * block + i].GetLower()).CopyTo(target);
                target[2] += rows[3 * block + i][2];
            }
        }

        rows.AsSpan(0, 3 * offsets.Length).Clear();
    }

    /// <summary>The stresses when a node moves along each of the three axes.</summary>
    private struct Stresses
    {
        public Row XX, YY, ZZ, XY, YZ, XZ;

        /// <summary>Adds the response to one component of the three strains.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(in Tensor response, Row strains)
        {
            (XX, YY, ZZ) = (XX + response.XX * strains, YY + response.YY * strains, ZZ + response.ZZ * strains);
            (XY, YZ, XZ) = (XY + response.XY * strains, YZ + response.YZ * strains, XZ + response.XZ * strains);
        }
    }
}
