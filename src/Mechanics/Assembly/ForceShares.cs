using Hemivar.Contracts;
using Hemivar.Mechanics.Problems;
using Hemivar.Meshes;

namespace Hemivar.Mechanics.Assembly;

/// <summary>Spreads a total force evenly: node a takes the share ∫ N_a / ∫ 1, over points, curves or facets alike.</summary>
internal static class ForceShares
{
    /// <summary>Integrates a quadratic shape function times the radius exactly, with room for a curved element.</summary>
    private const int Degree = 5;

    /// <summary>The share of each entry of the elements' list of nodes.</summary>
    /// <exception cref="ProblemException">The elements have no extent, as on the axis of a body of revolution.</exception>
    public static double[] Of(Problem problem, TotalForce load)
    {
        var elements = load.Elements;
        var shares = new double[elements.Nodes.Length];
        Span<double> values = stackalloc double[ReferenceCell.MostNodes];
        Span<Vector3D> slopes = stackalloc Vector3D[ReferenceCell.MostNodes];
        for (var element = 0; element < elements.Count; element++)
        {
            var shape = ReferenceCell.Of(elements.TypeOf(element));
            var rule = QuadratureRule.For(shape.Type, Degree);
            for (var index = 0; index < rule.Points.Length; index++)
            {
                var mapped = MappedPoint.At(shape, elements.NodesOf(element), problem.Mesh.Nodes, rule.Points[index]);
                var weight = rule.Weights[index] * Extent(mapped, shape.Dimension, problem.Model);
                shape.Evaluate(rule.Points[index], values[..shape.NodeCount], slopes[..shape.NodeCount]);
                for (var a = 0; a < shape.NodeCount; a++)
                {
                    shares[elements.Starts[element] + a] += weight * values[a];
                }
            }
        }

        var whole = shares.Sum();
        return whole > 0
            ? Array.ConvertAll(shares, share => share / whole)
            : throw new ProblemException(
                load, "The force is spread over curves on the axis, which have no area.", "Put it on a point, or on a surface.");
    }

    private static double Extent(in MappedPoint mapped, int dimension, Model model) => dimension switch
    {
        0 => 1,
        1 => mapped.AlongXi.Length * (model == Model.Axisymmetric ? mapped.Position.X : 1),
        _ => mapped.AlongXi.Cross(mapped.AlongEta).Length,
    };
}
