using Hemivar.Contracts;
using Hemivar.Mechanics.Problems;

namespace Hemivar.Mechanics.Contact;

/// <summary>
/// A corner of a body that sits in a corner of the obstacle, as between a floor and a kerb, meets two faces, and one normal cannot
/// hold it against both. So each of its sides has a point of its own. That point looks at the obstacle from a little way along its
/// side, where its own face is the nearest.
/// </summary>
internal static class Hollows
{
    /// <summary>Two directions agree if the cosine between them is above this, that of 30°.</summary>
    private const double Agreement = 0.866;

    /// <summary>The search for a side's face begins this share of a cell from the corner.</summary>
    private const double Nearest = 2e-3;

    /// <summary>Beyond this share the next node is nearer.</summary>
    private const double Farthest = 0.6;

    /// <summary>The step from the corner to the place from which each side sees its face; null unless each has its own.</summary>
    /// <param name="obstacle">The obstacle.</param>
    /// <param name="corner">The position of the corner.</param>
    /// <param name="sides">The outward normals of the sides that meet there.</param>
    /// <param name="size">The size of a cell there.</param>
    /// <param name="time">The time.</param>
    public static Vector3D[]? Outlooks(LevelSetObstacle obstacle, Vector3D corner, Vector3D[] sides, double size, double time)
    {
        var (outlooks, faces) = (new Vector3D[sides.Length], new List<(double Distance, Vector3D Normal)>());
        var all = sides.Aggregate((sum, side) => sum + side);
        for (var side = 0; side < sides.Length; side++)
        {
            var along = (all.Dot(sides[side]) * sides[side] - all).Normalized();
            for (var share = Nearest; share < Farthest && faces.Count == side; share *= 2)
            {
                outlooks[side] = share * size * along;
                var (distance, normal) = obstacle.Locate(corner + outlooks[side], time);
                if (normal.Dot(sides[side]) > Agreement && faces.TrueForAll(face => face.Normal.Dot(normal) < Agreement))
                {
                    faces.Add((distance + normal.Dot(outlooks[side]), normal));
                }
            }

            if (faces.Count == side)
            {
                return null;
            }
        }

        // A fillet between the faces is nearer to the corner than they are, and it is what the corner meets.
        var missed = faces.Min(face => face.Distance) - obstacle.Locate(corner, time).Distance;
        return missed < Nearest * size ? outlooks : null;
    }
}
