using Hemivar.Meshes;

namespace Hemivar.Mechanics.Problems;

/// <summary>
/// A force on points, or on curves of a solid. The true solution then has infinite energy, and no mesh resolves it.
/// </summary>
public static class ConcentratedForce
{
    /// <summary>The first such load of a problem, if it has any.</summary>
    public static Load? In(Problem problem) => problem.Loads.FirstOrDefault(load =>
        load is TotalForce force && ReferenceCell.Of(force.Elements.TypeOf(0)).Dimension < problem.Mesh.Dimension - 1);
}
