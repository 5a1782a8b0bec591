using Hemivar.Meshes;
using Hemivar.Meshes.Pairing;
using Hemivar.Numerics;

namespace Hemivar.Mechanics.Contact;

/// <summary>
/// The functions ψ_j with which the points of a facet take their means of the jump, as rows of coefficients of the shape
/// functions. They sum to one, so a uniform pressure loads both surfaces exactly.
/// </summary>
/// <param name="Means">ψ_j. The row of a node that has no point is zero.</param>
/// <param name="Shapes">The function φ_j that point j stands for: the weight of its normal.</param>
internal sealed record MortarBasis(double[][] Means, double[][] Shapes)
{
    /// <summary>On less of a facet than this, dual functions would extrapolate the other surface far beyond its edge.</summary>
    private const double LeastDualCoverage = 0.9;

    /// <summary>
    /// The part of each middle node's function that goes to either end of its edge, so that every ∫ φ_j is positive.
    /// </summary>
    private const double Shift = 0.2;

    /// <summary>
    /// The dual functions, ∫ ψ_j φ_k = δ_jk ∫ φ_k, with which each point sees its own node alone. A facet that is partly covered
    /// takes the hat functions of its corners instead, and so do tri6 and quad8, as in <see cref="NodalRule"/>.
    /// </summary>
    /// <param name="facet">The facet.</param>
    /// <param name="isTied">Whether the middle nodes of tri6 and quad8 must be held too, by shifted functions.</param>
    /// <param name="isAtJunction">Whether it has a node for which <see cref="Junctions"/> may need a row of its own.</param>
    public static MortarBasis Of(FacetMoments facet, bool isTied, bool isAtJunction)
    {
        var hasWeightlessCorners = facet.Shape.Type is CellType.Tri6 or CellType.Quad8;
        if (IsPartial(facet) || (hasWeightlessCorners && !isTied))
        {
            return new(Hats(facet.Shape), Hats(facet.Shape));
        }

        // The duals of shifted functions cannot make a linear traction, so on all facets they would cost half an order.
        var shapes = Shifted(facet.Shape, hasWeightlessCorners ? Shift : 0);
        var isDual = !hasWeightlessCorners || facet.IsMatched || isAtJunction;
        return new(isDual ? Duals(facet, shapes) : Shifted(facet.Shape, Shift), shapes);
    }

    public static bool IsPartial(FacetMoments facet) => facet.Coverage < LeastDualCoverage;

    /// <summary>Shares the functions of one node equally among some others.</summary>
    public void HandOver(int node, List<int> heirs)
    {
        foreach (var functions in (ReadOnlySpan<double[][]>)[Means, Shapes])
        {
            heirs.ForEach(heir => Vectors.AddScaled(functions[heir], 1.0 / heirs.Count, functions[node]));
            Array.Clear(functions[node]);
        }
    }

    private static double[][] Hats(ReferenceCell shape)
    {
        var hats = Zero(shape);
        for (var node = 0; node < shape.NodeCount; node++)
        {
            foreach (var corner in shape.CornersOfNode[node])
            {
                hats[corner][node] = 1.0 / shape.CornersOfNode[node].Length;
            }
        }

        return hats;
    }

    private static double[][] Shifted(ReferenceCell shape, double shift)
    {
        var shapes = Zero(shape);
        for (var node = 0; node < shape.NodeCount; node++)
        {
            shapes[node][node] = 1;
            if (shape.CornersOfNode[node] is [var first, var second])
            {
                (shapes[first][node], shapes[second][node], shapes[node][node]) = (shift, shift, 1 - 2 * shift);
            }
        }

        return shapes;
    }

    // ψ = diag(∫ φ) G⁻¹ φ with G_jk = ∫ φ_j φ_k, by Gauss-Jordan elimination. G is positive definite, so it needs no pivoting.
    private static double[][] Duals(FacetMoments facet, double[][] shapes)
    {
        var (gram, duals) = (Zero(facet.Shape), Zero(facet.Shape));
        for (var j = 0; j < shapes.Length; j++)
        {
            shapes[j].CopyTo(duals[j], 0);
            var products = facet.ProductsWith(shapes[j]);
            for (var k = 0; k < shapes.Length; k++)
            {
                gram[j][k] = Vectors.Dot(products, shapes[k]);
            }
        }

        for (var pivot = 0; pivot < shapes.Length; pivot++)
        {
            for (var j = 0; j < shapes.Length; j++)
            {
                var factor = j == pivot ? 0 : -gram[j][pivot] / gram[pivot][pivot];
                Vectors.AddScaled(gram[j], factor, gram[pivot]);
                Vectors.AddScaled(duals[j], factor, duals[pivot]);
            }
        }

        for (var j = 0; j < shapes.Length; j++)
        {
            Vectors.Scale(duals[j], Vectors.Dot(shapes[j], facet.Areas) / gram[j][j]);
        }

        return duals;
    }

    private static double[][] Zero(ReferenceCell shape) =>
        Array.ConvertAll(shape.CornersOfNode, _ => new double[shape.NodeCount]);
}
