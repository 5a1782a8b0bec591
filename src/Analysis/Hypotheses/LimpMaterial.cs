using Hemivar.Contracts;
using Hemivar.Mechanics.Problems;

namespace Hemivar.Analysis.Hypotheses;

/// <summary>Finds a material that makes the stiffness matrix singular, however the body is held.</summary>
public static class LimpMaterial
{
    /// <summary>The first law that, at rest, does not resist some strain in one of its cells; null if all do.</summary>
    public static LawField? In(Problem problem)
    {
        var mesh = problem.Mesh;
        return problem.Materials
            .FirstOrDefault(region => (region.Law.VariesInSpace ? region.Cells : region.Cells.Take(1))
                .Any(cell => IsLimp(region.Law, mesh.Map(cell, mesh.ShapeOf(cell).Centroid).Position)))?.Law;

        bool IsLimp(LawField law, Vector3D position) => new MaterialSurvey((Material)law.At(position, problem.EndTime)).IsLimp;
    }
}
