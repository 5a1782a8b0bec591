using Hemivar.Contracts;
using Hemivar.Mechanics.Laws;
using Hemivar.Mechanics.Problems;

namespace Hemivar.Analysis.Studies;

/// <summary>The orders that theory gives for a regular solution, for a reader to hold the measured ones against.</summary>
public sealed class ExpectedOrders(StudyPlan plan)
{
    /// <summary>The share of the mesh size at which a penalty is probed: small, but far above the rounding of a gap.</summary>
    private const double Depth = 1e-6;

    /// <summary>The order in ε: 1/m for a penalty that starts like the m-th power. NaN if none has such a start.</summary>
    public double InEpsilon { get; } = 1 / plan.Problem.Contacts
        .SelectMany(group => group.Laws.Select((_, law) => PowerOf(new(group), law, plan.Problem)))
        .Aggregate(double.NaN, double.MaxNumber);

    /// <summary>The order in h: the degree of the cells, and one more in L².</summary>
    public double InH(Norm norm) => plan.Meshes[0].Order + (norm == Norm.L2 ? 1 : 0);

    /// <summary>
    /// The order in h of the V-norm error where ε ~ h^q: that of the slower part. It is zero for a constant ε > 0.
    /// </summary>
    public double Along(IEnumerable<(double H, double Epsilon)> path) =>
        path.All(point => point.Epsilon == 0) ? InH(Norm.V) : double.MinNumber(InH(Norm.V), Order.Fit(path) * InEpsilon);

    private static double PowerOf(GroupLaws laws, int law, Problem problem)
    {
        try
        {
            var (mesh, depth) = (problem.Mesh, Depth * problem.Mesh.LargestCellDiameter);
            var point = new ContactPoint { Position = mesh.Nodes[mesh.NodesOf(laws.Group.Facets[0])[0]], Time = problem.EndTime };
            if (LawParts.Of(laws.At(law, point, laws.Initial(point))).Normal is not { Kernel: { } kernel } penalty)
            {
                return double.NaN;
            }

            var (edge, step) = double.IsFinite(kernel.Upper) ? (kernel.Upper, depth) : (kernel.Lower, -depth);
            var (near, far) = (penalty.Graph(edge + step, point).Value, penalty.Graph(edge + 2 * step, point).Value);
            return Math.Round(Math.Log2(far / near), 1);
        }
        catch (Exception exception) when (exception is not OutOfMemoryException)
        {
            // The law need have no value at this point. A plot then does without its triangle.
            return double.NaN;
        }
    }
}
