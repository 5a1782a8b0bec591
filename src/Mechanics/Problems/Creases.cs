using Hemivar.Contracts;

namespace Hemivar.Mechanics.Problems;

/// <summary>
/// The normal at a point that is equally near to several faces of an obstacle, as one right under a tip or an edge is. The normal
/// of any one face would push it sideways. A sharp tip presses along the normal of the surface that it meets, so ν is the
/// combination Σ c_j n_j, c_j ≥ 0, of the faces' normals that is nearest to the body's own.
/// </summary>
internal static class Creases
{
    /// <summary>Normals that differ by less than this over the probes' tiny distance belong to one smooth face.</summary>
    private const double LeastTurn = 1e-2;

    /// <summary>Faces that are nearly parallel need the most sweeps, and the choice between them matters least.</summary>
    private const int MostSweeps = 10_000;

    /// <summary>A sweep that moves the combination of unit normals by less than this changes only its rounding.</summary>
    private const double Settled = 1e-15;

    /// <summary>
    /// The directions of the probes. Each is taken both ways, so that a symmetry is kept, and none lies along a likely edge.
    /// </summary>
    private static readonly Vector3D[] Directions =
        [new(0.83, 0.47, 0.29), new(-0.47, 0.83, 0.29), new(0.29, -0.47, 0.83), new(0.83, -0.29, -0.47), new(0.29, 0.83, -0.47)];

    /// <summary>As <see cref="Obstacle.Locate(Vector3D, double)"/>; null unless the point is within reach of a crease.</summary>
    public static (double Distance, Vector3D Normal)? Locate(
        LevelSetObstacle obstacle, Vector3D position, double time, Vector3D outward, double reach)
    {
        var turn = Gradient(position + reach * Directions[0]) - Gradient(position - reach * Directions[0]);
        if (!(turn.Length > LeastTurn))
        {
            return null;
        }

        var (normals, distances) = (new Vector3D[2 * Directions.Length], new double[2 * Directions.Length]);
        for (var face = 0; face < normals.Length; face++)
        {
            var offset = (face % 2 == 0 ? reach : -reach) * Directions[face / 2];
            (distances[face], normals[face]) = obstacle.Locate(position + offset, time);
            distances[face] += normals[face].Dot(offset);
        }

        // ψ may have a kink where the nearest point of its surface is beyond doubt, as on the way to a tip.
        if (Array.TrueForAll(normals, IsLikeFirst))
        {
            return null;
        }

        // The same combination of the faces' tangent planes is the plane through their common edge or tip.
        var shares = NearestCombination(normals, outward);
        var (distance, normal) = (0.0, default(Vector3D));
        for (var face = 0; face < normals.Length; face++)
        {
            distance += shares[face] * distances[face];
            normal += shares[face] * normals[face];
        }

        return normal.Length > LeastTurn ? (distance / normal.Length, normal.Normalized()) : null;

        Vector3D Gradient(Vector3D probe) => obstacle.LevelSet.Gradient(probe, time).Normalized();

        bool IsLikeFirst(Vector3D other) => (other - normals[0]).Length < LeastTurn;
    }

    // Least squares with c ≥ 0, one coefficient at a time.
    private static double[] NearestCombination(Vector3D[] normals, Vector3D target)
    {
        var (shares, missing, moved) = (new double[normals.Length], target, 1.0);
        for (var sweep = 0; sweep < MostSweeps && moved > Settled; sweep++)
        {
            var before = missing;
            for (var face = 0; face < normals.Length; face++)
            {
                var change = Math.Max(missing.Dot(normals[face]), -shares[face]);
                shares[face] += change;
                missing -= change * normals[face];
            }

            moved = (missing - before).Length;
        }

        return shares;
    }
}
