using Hemivar.Contracts;
using Hemivar.Meshes;
using Hemivar.Meshes.Pairing;
using Hemivar.Numerics;

namespace Hemivar.Mechanics.Contact;

/// <summary>The integrals against ψ_j that the facets around a vertex have given it.</summary>
internal sealed class MortarVertex
{
    /// <summary>A distance below this share of the coordinates is their rounding, and the surfaces touch.</summary>
    private const double Rounding = 1e-14;

    private Vector3D area;
    private double distance;
    private double leastDistance = double.PositiveInfinity;
    private double largestCoordinate;

    /// <summary>w = ∫ ψ dS.</summary>
    public double Weight { get; private set; }

    /// <summary>∫ ψ N_a dS for the nodes a of its own surface.</summary>
    public NodeWeights Own { get; } = new();

    /// <summary>∫ ψ N'_b dS for the nodes b of the other surface.</summary>
    public NodeWeights Other { get; } = new();

    /// <summary>Adds the integrals of one node's functions on a facet.</summary>
    public void Add(Mesh mesh, FacetMoments facet, double[] mean, double[] shape)
    {
        Weight += Vectors.Dot(mean, facet.Areas);
        distance += Vectors.Dot(mean, facet.Distances);
        leastDistance = Math.Min(leastDistance, facet.LeastDistance);
        var products = facet.ProductsWith(mean);
        for (var a = 0; a < products.Length; a++)
        {
            Own.Add(facet.Nodes[a], products[a]);
            area += shape[a] * facet.Normals[a];
            largestCoordinate = Math.Max(largestCoordinate, mesh.Nodes[facet.Nodes[a]].Length);
        }

        foreach (var (node, mixed) in facet.Mixed)
        {
            Other.Add(node, Vectors.Dot(mean, mixed));
        }
    }

    // A dual function is negative in places, so beside a rounded edge its mean of the distance may lie below every true value.
    // That would be an interference which the geometry does not have.
    public RulePoint ToPoint(Mesh mesh, bool isCut)
    {
        var own = Own.ToMean();
        var measured = Math.Max(distance / Weight, leastDistance);
        var touches = isCut || Math.Abs(measured) <= Rounding * largestCoordinate;
        return RulePoint.Between(
            new(own, Other.ToMean(), touches ? 0 : measured), Weight, own.PositionIn(mesh), area.Normalized());
    }
}
