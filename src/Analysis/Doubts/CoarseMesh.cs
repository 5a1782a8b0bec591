using Hemivar.Analysis.Estimates;
using Hemivar.Mechanics.Problems;
using Hemivar.Meshes;
using Hemivar.Solver.Solutions;

namespace Hemivar.Analysis.Doubts;

/// <summary>
/// The estimated error of the mesh is large. A history is judged where it is strained most, since a step with little load has
/// little to get wrong. So the error is estimated each time that the V-norm has grown fourfold, and in the last step.
/// </summary>
internal sealed class CoarseMesh(Problem problem) : DoubtSource
{
    /// <summary>The stiffness is wrong by about the square of the error, so by a tenth at this one.</summary>
    private const double MostError = 0.3;

    /// <summary>
    /// Linear cells that lock spoil the pressure first. At this error its noise is as large as the shear stress.
    /// </summary>
    private const double MostErrorWithLocking = 0.12;

    /// <summary>That noise is in a contact's pressure too: at this error the peak under a rubber roller is 15 % off.</summary>
    private const double MostErrorWithLockedContact = 0.02;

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
            var locks = error.IsLocking && problem.Mesh.Order == 1;
            var presses = solution.Contacts.Any(contact => !contact.Group.IsTied && contact.MaxPressure > 0);
            var most = !locks ? MostError : presses ? MostErrorWithLockedContact : MostErrorWithLocking;
            var found = $"The estimated error of the strain is {ErrorEstimate.Percent(error.Relative)}, "
                + $"and is greatest near {place}.";
            yield return new(DoubtKind.CoarseMesh, error.Relative > most ? $"{found} {Advice(locks)}" : "")
            {
                Place = place,
                Excess = weight,
            };
        }
    }

    private string Advice(bool locks)
    {
        if (locks)
        {
            return "The material is nearly incompressible, and the cells lock: they are too stiff, and their pressure is noisy. "
                + "Use 'order: 2', since finer linear cells stay noisy.";
        }

        var isOfSimplices = problem.Mesh.Cells.DistinctTypes().TrueForAll(type => ReferenceCell.Of(type).IsSimplex);
        var remedy = ConcentratedForce.In(problem) is not null
            ? "No mesh resolves a force on a point or on a curve of a solid: spread it over some facets."
            : $"Use {(problem.Mesh.Order == 1 ? "'order: 2', or " : "")}{(isOfSimplices ? "'adapt'" : "'refine'")}.";
        return $"Above {ErrorEstimate.Percent(MostError)} the body is markedly too stiff, and its stresses are unreliable. "
            + remedy;
    }
}
