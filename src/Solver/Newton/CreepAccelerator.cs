using Hemivar.Mechanics.Contact;
using Hemivar.Numerics;

namespace Hemivar.Solver.Newton;

/// <summary>
/// Speeds up Newton steps that converge only linearly, as they do on nearly dependent constraints. While no point changes its
/// state, the defect r of equilibrium and of the laws is affine in z = (x, λ). So it keeps the steps Δz with their Δr
/// orthonormal, and moves to the combination with the least defect: the method of generalised conjugate residuals.
/// </summary>
internal sealed class CreepAccelerator(SolverContext context)
{
    private const int MostDirections = 60;

    private readonly List<(double[] State, double[] Defect)> directions = [];

    public void Forget() => directions.Clear();

    /// <summary>The better of a step's own result and the best combination of all steps so far.</summary>
    public Assessment Improve(Assessment before, Assessment after)
    {
        var ((state, defect), (stateChange, defectChange)) = (Pack(after), Pack(before));
        Vectors.AddScaled(stateChange, -1, state);
        Vectors.AddScaled(defectChange, -1, defect);
        RemoveKnown(stateChange, defectChange);
        var size = Vectors.Norm(defectChange);
        if (size > 0 && directions.Count < MostDirections)
        {
            Vectors.Scale(stateChange, 1 / size);
            Vectors.Scale(defectChange, 1 / size);
            directions.Add((stateChange, defectChange));
            RemoveKnown(state, defect);
            var combined = context.Assess(Unpack(state));
            if (combined.Residual.Defect < after.Residual.Defect)
            {
                return combined;
            }
        }

        Forget();
        return after;
    }

    private void RemoveKnown(double[] state, double[] defect)
    {
        foreach (var direction in directions)
        {
            var share = Vectors.Dot(defect, direction.Defect);
            Vectors.AddScaled(state, -share, direction.State);
            Vectors.AddScaled(defect, -share, direction.Defect);
        }
    }

    private (double[] State, double[] Defect) Pack(Assessment assessment)
    {
        var (unknowns, defect, tractions) = assessment.Iterate;
        var defects = context.Equations.Sites.Select((site, point) =>
            site.Weight * (assessment.Projection[point].Traction - tractions[point]));
        return ([.. unknowns, .. tractions.SelectMany(Components)],
        [.. context.Equations.Imbalance(defect, point => tractions[point]), .. defects.SelectMany(Components)]);

        static double[] Components(Local vector) => [vector.Normal, vector.Tangential.First, vector.Tangential.Second];
    }

    private Iterate Unpack(double[] state)
    {
        var (unknowns, defect) = (state[..context.System.Size], new double[context.System.Size]);
        context.System.Defect(unknowns, defect);
        return new(
            unknowns,
            defect,
            [.. state[unknowns.Length..].Chunk(3).Select(parts => new Local(parts[0], new(parts[1], parts[2])))]);
    }
}
