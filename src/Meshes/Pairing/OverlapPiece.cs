using Hemivar.Contracts;

namespace Hemivar.Meshes.Pairing;

/// <summary>The part of a facet that faces one facet of the other surface.</summary>
/// <param name="other">That facet's place in the other surface.</param>
public sealed class OverlapPiece(int other)
{
    public int Other { get; } = other;

    /// <summary>The integration points.</summary>
    public List<OverlapPoint> Points { get; } = [];

    /// <summary>Its area; a length in 2D.</summary>
    public double Area { get; private set; }

    /// <summary>The least distance at those points and at the piece's corners.</summary>
    public double LeastDistance { get; private set; } = double.PositiveInfinity;

    /// <summary>Takes a point, if its projection was found. One without weight counts only for the least distance.</summary>
    internal void Add(OverlapPoint? found)
    {
        if (found is { } point && double.IsFinite(point.Distance))
        {
            LeastDistance = Math.Min(LeastDistance, point.Distance);
            if (point.Area > 0)
            {
                Points.Add(point);
                Area += point.Area;
            }
        }
    }
}

/// <summary>A point of a facet, with the point that it faces.</summary>
/// <param name="Reference">ξ on the facet.</param>
/// <param name="OtherReference">ξ on the other facet.</param>
/// <param name="Area">The area that it stands for; a length in 2D.</param>
/// <param name="Position">Its position.</param>
/// <param name="Normal">The facet's outward unit normal there.</param>
/// <param name="Distance">How far the other point lies along that normal; negative where the bodies overlap.</param>
public readonly record struct OverlapPoint(
    Vector3D Reference, Vector3D OtherReference, double Area, Vector3D Position, Vector3D Normal, double Distance);
