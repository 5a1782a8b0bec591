using Hemivar.Solver.Solutions;

namespace Hemivar.Analysis.Doubts;

/// <summary>Tests one assumption of the model. An instance serves one solve, so it may remember the earlier steps.</summary>
internal abstract class DoubtSource
{
    /// <summary>The doubts that the mesh and the case raise by themselves.</summary>
    public virtual IEnumerable<Doubt> OfProblem() => [];

    /// <summary>The doubts about a converged step. The steps come in order, each while the simulation is still at it.</summary>
    public virtual IEnumerable<Doubt> OfStep(Solution solution) => [];
}
