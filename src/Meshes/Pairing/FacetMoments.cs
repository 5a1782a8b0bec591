using Hemivar.Contracts;

namespace Hemivar.Meshes.Pairing;

/// <summary>
/// The integrals of a facet's shape functions N_a over the part of it that faces another surface. Any function Σ c_a N_a has the
/// same sum of them.
/// </summary>
public sealed class FacetMoments
{
    /// <summary>Areas that differ by a smaller share are equal but for the rounding of the mesh's coordinates.</summary>
    private const double Rounding = 1e-9;

    /// <summary>∫ N_a N_b dS, row by row.</summary>
    private readonly double[] mass;

    /// <param name="mesh">The mesh.</param>
    /// <param name="facet">The facet.</param>
    /// <param name="overlap">The other surface.</param>
    /// <param name="isRevolved">Whether areas are those of a full turn about the y axis.</param>
    public FacetMoments(Mesh mesh, Facet facet, SurfaceOverlap overlap, bool isRevolved)
    {
        var own = FacetMap.Of(mesh, facet, mesh.Nodes);
        var count = own.Shape.NodeCount;
        (Shape, Nodes) = (own.Shape, mesh.NodesOf(facet));
        (mass, Areas, Distances, Normals) =
            (new double[count * count], new double[count], new double[count], new Vector3D[count]);
        var covered = 0.0;
        var pieces = overlap.PiecesOf(facet);
        foreach (var piece in pieces)
        {
            Add(own, piece, overlap.Others.Maps[piece.Other], mesh.NodesOf(overlap.Others.Facets[piece.Other]), isRevolved);
            covered += piece.Area;
            LeastDistance = Math.Min(LeastDistance, piece.LeastDistance);
        }

        Coverage = covered / own.Area;
        IsMatched = pieces is [var only]
            && Math.Abs(Coverage - 1) + Math.Abs(covered / overlap.Others.Maps[only.Other].Area - 1) < Rounding;
    }

    public ReferenceCell Shape { get; }

    public int[] Nodes { get; }

    /// <summary>The share of the facet that faces the other surface.</summary>
    public double Coverage { get; }

    /// <summary>Whether it faces one whole facet and nothing else.</summary>
    public bool IsMatched { get; }

    /// <summary>∫ N_a dS.</summary>
    public double[] Areas { get; }

    /// <summary>∫ N_a ν dS.</summary>
    public Vector3D[] Normals { get; }

    /// <summary>∫ N_a g dS, with g the distance.</summary>
    public double[] Distances { get; }

    public double LeastDistance { get; } = double.PositiveInfinity;

    /// <summary>For each node b of the other surface, ∫ N_a N'_b dS.</summary>
    public Dictionary<int, double[]> Mixed { get; } = [];

    /// <summary>∫ ψ N_b dS for each node b, where ψ = Σ c_a N_a.</summary>
    public double[] ProductsWith(double[] coefficients)
    {
        var products = new double[Nodes.Length];
        for (var b = 0; b < products.Length; b++)
        {
            products[b] = Numerics.Vectors.Dot(coefficients, mass.AsSpan(b * products.Length, products.Length));
        }

        return products;
    }

    private void Add(FacetMap own, OverlapPiece piece, FacetMap other, int[] otherNodes, bool isRevolved)
    {
        var count = Nodes.Length;
        Span<double> values = stackalloc double[FacetMap.MostNodes];
        Span<double> otherValues = stackalloc double[FacetMap.MostNodes];
        var mixed = new double[otherNodes.Length][];
        for (var b = 0; b < mixed.Length; b++)
        {
            mixed[b] = Mixed[otherNodes[b]] = Mixed.GetValueOrDefault(otherNodes[b]) ?? new double[count];
        }

        foreach (var point in piece.Points)
        {
            own.ValuesAt(point.Reference, values);
            other.ValuesAt(point.OtherReference, otherValues);
            for (var a = 0; a < count; a++)
            {
                var share = values[a] * point.Area * (isRevolved ? 2 * Math.PI * point.Position.X : 1);
                Areas[a] += share;
                Normals[a] += share * point.Normal;
                Distances[a] += share * point.Distance;
                for (var b = 0; b < count; b++)
                {
                    mass[a * count + b] += share * values[b];
                }

                for (var b = 0; b < mixed.Length; b++)
                {
                    mixed[b][a] += share * otherValues[b];
                }
            }
        }
    }
}
