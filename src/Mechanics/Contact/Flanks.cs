using Hemivar.Contracts;
using Hemivar.Mechanics.Problems;
using Hemivar.Meshes;

namespace Hemivar.Mechanics.Contact;

/// <summary>
/// A punch that is drawn pressed in has points just within its edge that are nearer to its flank than to its face. The flank
/// cannot push them, since the body goes on under it. They meet the face that lies along the body's own normal.
/// </summary>
internal static class Flanks
{
    /// <summary>Two directions agree if the cosine between them is above this.</summary>
    private const double Agreement = 0.5;

    /// <summary>The search for the face doubles its depth this often, from a thousandth of the smallest cell.</summary>
    private const int MostDoublings = 30;

    /// <summary>It then halves the last interval down to rounding.</summary>
    private const int Halvings = 52;

    /// <summary>The distance and the normal of that face; null unless the nearest face is such a flank.</summary>
    /// <param name="obstacle">The obstacle.</param>
    /// <param name="mesh">The mesh.</param>
    /// <param name="point">The contact point, whose cells and outward normal count.</param>
    /// <param name="position">A place at that point, which lies in the obstacle or within reach of it.</param>
    /// <param name="nearest">The normal of the nearest face, which points into the obstacle.</param>
    /// <param name="time">The time.</param>
    /// <param name="reach">A length that is nothing beside a cell.</param>
    public static (double Distance, Vector3D Normal)? FaceBeside(
        LevelSetObstacle obstacle, Mesh mesh, RulePoint point, Vector3D position, Vector3D nearest, double time, double reach)
    {
        if (Math.Abs(nearest.Dot(point.Normal)) > Agreement)
        {
            return null;
        }

        // The search starts a little further in, since the point itself may lie on the flank, or on two of them.
        var starts = WaysUnder(mesh, point, nearest).Select(way => position + 2 * reach / Agreement * way)
            .Where(place => obstacle.LevelSet.At(place, time) < 0);
        if (starts.ToList() is not [var start, ..])
        {
            return null;
        }

        var (inside, outside) = (0.0, reach);
        for (var doubling = 0; doubling < MostDoublings && IsInside(outside); doubling++)
        {
            (inside, outside) = (outside, 2 * outside);
        }

        if (IsInside(outside))
        {
            return null;
        }

        for (var halving = 0; halving < Halvings; halving++)
        {
            var middle = (inside + outside) / 2;
            (inside, outside) = IsInside(middle) ? (middle, outside) : (inside, middle);
        }

        var foot = start - outside * point.Normal;
        var normal = -obstacle.LevelSet.Gradient(foot, time).Normalized();
        return normal.Dot(point.Normal) > Agreement ? ((foot - position).Dot(normal), normal) : null;

        bool IsInside(double depth) => obstacle.LevelSet.At(start - depth * point.Normal, time) < 0;
    }

    // The directions along the surface in which a point's cells go on under the flank. A block that abuts a kerb has none.
    private static IEnumerable<Vector3D> WaysUnder(Mesh mesh, RulePoint point, Vector3D flank) =>
        from own in point.Own.Nodes
        from cell in mesh.Topology.CellsAround(own).ToArray()
        from node in mesh.NodesOf(cell).ToArray()
        let way = mesh.Nodes[node] - point.Position
        where way.Dot(flank) > Agreement * way.Length
        select (way - way.Dot(point.Normal) * point.Normal).Normalized();
}
