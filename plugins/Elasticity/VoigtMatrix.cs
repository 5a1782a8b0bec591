namespace Hemivar.Plugins;

/// <summary>Stiffness as 6 rows of 6, in the order 11, 22, 33, 12, 23, 13, acting on engineering shear strains.</summary>
internal static class VoigtMatrix
{
    /// <summary>
    /// The inverse of the compliance S_ii = 1/E_i, S_ij = -ν_ij/E_i, with the shear moduli on the rest of the diagonal.
    /// </summary>
    public static double[][] Orthotropic(double[] young, double[] poisson, double[] shear)
    {
        var (s12, s23, s13) = (-poisson[0] / young[0], -poisson[1] / young[1], -poisson[2] / young[0]);
        var (first, second, third) =
            (new Vector3D(1 / young[0], s12, s13), new Vector3D(s12, 1 / young[1], s23), new Vector3D(s13, s23, 1 / young[2]));

        // A determinant at the level of rounding is that of an incompressible material: leave no stiffness to pass for one.
        var determinant = first.Dot(second.Cross(third));
        var scale = Math.Abs(determinant) * young[0] * young[1] * young[2] > 1e-14 ? 1 / determinant : 0;
        var (a, b, c) = (scale * second.Cross(third), scale * third.Cross(first), scale * first.Cross(second));
        return
        [
            [a.X, a.Y, a.Z, 0, 0, 0],
            [a.Y, b.Y, b.Z, 0, 0, 0],
            [a.Z, b.Z, c.Z, 0, 0, 0],
            [0, 0, 0, shear[0], 0, 0],
            [0, 0, 0, 0, shear[1], 0],
            [0, 0, 0, 0, 0, shear[2]],
        ];
    }

    /// <summary>Whether elimination of the symmetric part meets only positive pivots.</summary>
    public static bool IsPositiveDefinite(double[][] matrix)
    {
        Span<double> part = stackalloc double[36];
        for (var entry = 0; entry < 36; entry++)
        {
            part[entry] = (matrix[entry / 6][entry % 6] + matrix[entry % 6][entry / 6]) / 2;
        }

        for (var k = 0; k < 6; k++)
        {
            if (!(part[7 * k] > 1e-14 * Math.Abs(matrix[k][k])))
            {
                return false;
            }

            for (var i = k + 1; i < 6; i++)
            {
                for (var j = k + 1; j < 6; j++)
                {
                    part[6 * i + j] -= part[6 * i + k] * part[6 * k + j] / part[7 * k];
                }
            }
        }

        return true;
    }

    public static SymmetricTensor Apply(double[][] matrix, SymmetricTensor strain)
    {
        return new(Times(matrix[0]), Times(matrix[1]), Times(matrix[2]), Times(matrix[3]), Times(matrix[4]), Times(matrix[5]));

        Dual Times(double[] row) =>
            row[0] * strain.XX + row[1] * strain.YY + row[2] * strain.ZZ
                + 2 * (row[3] * strain.XY + row[4] * strain.YZ + row[5] * strain.XZ);
    }
}
