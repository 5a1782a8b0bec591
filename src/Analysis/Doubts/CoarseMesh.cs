using Hemivar.Analysis.Estimates;
using Hemivar.Mechanics.Problems;
using Hemivar.Mechanics.Solutions;
using Hemivar.Meshes;

namespace Hemivar.Analysis.Doubts;

/// <summary>
/// The estimated error of the mesh is large. A history is judged where it is strained most, since a step with little load has
/// little to get wrong. So the error is estimated each time that the V-norm has grown fourfold, and in the last step.
/// </summary>
internal sealed class CoarseMesh(Problem problem) : DoubtSource
{
    /// <summary>The stiffness is wrong by about the square of the error, so by a tenth at this one.</summary>
    private const double MostError = 0.3;

    /// <summary>Locking spoils the pressure first. At this error its noise is twice the shear stress.</summary>
    private const double MostErrorWithLocking = 0.12;

    /// <summary>Of steps that are strained alike, the last decides.</summary>
    private const double PreferenceForLast = 0.5;

    private double greatestWeight = double.NegativeInfinity;

    public override IEnumerable<Doubt> OfStep(Solution solution)
    {
        var weight = Math.Floor(Math.Log(solution.NormV, 4)) + (solution.Time == problem.EndTime ? PreferenceForLast : 0);
        if (weight > greatestWeight)
        {
            greatestWeight = weight;
            var error = MeshError.Of(solution);
            var place = MeshError.WorstPlace(problem.Mesh, error.Squares);
            var isCoarse = error.Relative > (error.IsLocking ? MostErrorWithLocking : MostError);
            yield return new(DoubtKind.CoarseMesh, isCoarse ? Describe(error, $"{place}") : "")
            {
                Place = place,
                Excess = weight,
            };
        }
    }

    private string Describe(MeshError error, string place)
    {
        var (mesh, found) = (problem.Mesh, $"The estimated error of the strain is {ErrorEstimate.Percent(error.Relative)}");
        var cause = error.IsLocking
            ? "The material is nearly incompressible, and the cells lock: they are too stiff, and their pressure is noise."
            : $"Above {ErrorEstimate.Percent(MostError)} the body is markedly too stiff, and its stresses are unreliable.";
        var finer = mesh.Cells.DistinctTypes().TrueForAll(type => ReferenceCell.Of(type).IsSimplex) ? "'adapt'" : "'refine'";
        var remedy = ConcentratedForce.In(problem) is not null
            ? "No mesh resolves a force on a point or on a line of a solid: spread it over some facets."
            : mesh.Order == 1 ? $"Use 'order: 2', or {finer}." : $"Use {finer}.";
        return $"{found}, and is greatest near {place}. {cause} {remedy}";
    }
}
