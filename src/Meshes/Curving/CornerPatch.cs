using Hemivar.Contracts;
using Hemivar.Numerics;

namespace Hemivar.Meshes.Curving;

/// <summary>
/// A surface of no special shape near one of its nodes: the quadratic height above the tangent plane that passes through the node
/// and fits two rings of its neighbours.
/// </summary>
internal sealed class CornerPatch
{
    /// <summary>Keeps the surface straight in a direction in which the nodes say nothing, as across a narrow band.</summary>
    private const double Damping = 1e-3;

    private readonly Vector3D origin;
    private readonly Vector3D normal;
    private readonly Vector3D first;
    private readonly double size;
    private readonly double[] coefficients;

    public CornerPatch(Skin skin, int corner, SurfacePiece piece)
    {
        List<SkinFacet> Around(int node) => skin.AtCorner[node].FindAll(facet => facet.Piece == piece);
        var (nodes, ring) = (skin.Mesh.Nodes, Around(corner));
        origin = nodes[corner];
        foreach (var facet in ring)
        {
            normal += facet.Normal.Dot(ring[0].Normal) < 0 ? -facet.Normal : facet.Normal;
            size += facet.Size / ring.Count;
        }

        normal = normal.Normalized();
        first = normal.Cross(Vector3D.Axis(Math.Abs(normal.X) < 0.5 ? 0 : 1)).Normalized();
        var fit = new LeastSquares(5);
        var twoRings = ring.SelectMany(facet => facet.Corners).SelectMany(Around).SelectMany(facet => facet.Corners);
        foreach (var offset in twoRings.Distinct().Where(node => node != corner).Select(node => (nodes[node] - origin) / size))
        {
            // The misfit of a quadratic grows with the cube of the distance.
            fit.Add(Terms(offset), [normal.Dot(offset)], Math.Pow(Math.Max(offset.Length, 1), -6));
        }

        for (var term = 2; term < 5; term++)
        {
            fit.Damp(term, Damping);
        }

        coefficients = fit.Solve().ToArray();
    }

    /// <summary>The step along the normal that takes a point onto the patch.</summary>
    public Vector3D StepFrom(Vector3D point)
    {
        var offset = (point - origin) / size;
        return size * (Vectors.Dot(coefficients, Terms(offset)) - normal.Dot(offset)) * normal;
    }

    private double[] Terms(Vector3D offset)
    {
        var (s, t) = (first.Dot(offset), normal.Cross(first).Dot(offset));
        return [s, t, s * s, Math.Sqrt(2) * s * t, t * t];
    }
}
