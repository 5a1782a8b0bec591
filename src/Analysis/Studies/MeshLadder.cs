using Hemivar.Meshes;
using Hemivar.Meshes.Refining;

namespace Hemivar.Analysis.Studies;

/// <summary>
/// The meshes of a study, coarsest first. The rungs begin with the meshes that were given, and go on without end by halving the
/// last of them. A rung is made when it is first needed.
/// </summary>
public sealed class MeshLadder(IReadOnlyList<Mesh> given)
{
    private readonly List<RefinedMesh> refined = [];

    /// <summary>The meshes that were given.</summary>
    public IReadOnlyList<Mesh> Given { get; } = given;

    public Mesh this[int rung] => rung < Given.Count ? Given[rung] : StepTo(rung).Mesh;

    /// <summary>Whether the rungs above this one come from halving it.</summary>
    public bool IsRefinedAbove(int rung) => rung >= Given.Count - 1;

    /// <summary>Whether every function of one rung's mesh is also one of a higher rung's, as a pyramid's is not.</summary>
    public bool Nests(int rung, int higher) =>
        rung == higher || (IsRefinedAbove(rung) && this[rung].Cells.CountOf(CellType.Pyramid5) == 0);

    /// <summary>Interpolates a displacement onto a higher rung, from one that <see cref="IsRefinedAbove"/>.</summary>
    public double[] Carry(double[] displacement, int from, int to)
    {
        for (var rung = from + 1; rung <= to; rung++)
        {
            displacement = StepTo(rung).Interpolate(displacement, Given[0].Dimension);
        }

        return displacement;
    }

    private RefinedMesh StepTo(int rung)
    {
        while (Given.Count + refined.Count <= rung)
        {
            refined.Add(Refinement.Uniform(refined.Count == 0 ? Given[^1] : refined[^1].Mesh));
        }

        return refined[rung - Given.Count];
    }
}
