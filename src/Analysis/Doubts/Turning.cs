using Hemivar.Contracts;
using Hemivar.Solver.Solutions;

namespace Hemivar.Analysis.Doubts;

/// <summary>
/// The rotation ω of a contact surface as a whole, about its centre c. The small-strain model turns a body along tangents, so
/// x + u has grown by a term that no strain stands for:
///
///     growth = -½ ω × (ω × (x - c)).
///
/// That is nothing beside the body's size, but may be much beside an interference.
/// </summary>
internal sealed class Turning
{
    private readonly Vector3D centre;

    // Least squares: I ω = Σ (x - c) × u, with I the tensor of inertia of the nodes.
    public Turning(Solution solution, int[] nodes)
    {
        var mesh = solution.Problem.Mesh;
        centre = nodes.Aggregate(default(Vector3D), (sum, node) => sum + mesh.Nodes[node]) / nodes.Length;
        Vector3D moment = default, first = default, second = default, third = default;
        foreach (var node in nodes)
        {
            var arm = mesh.Nodes[node] - centre;
            moment += arm.Cross(solution.DisplacementOf(node));
            first += arm.Cross(Vector3D.Axis(0).Cross(arm));
            second += arm.Cross(Vector3D.Axis(1).Cross(arm));
            third += arm.Cross(Vector3D.Axis(2).Cross(arm));
        }

        Rotation = mesh.Dimension == 2
            ? moment / third.Z
            : (moment.X * second.Cross(third) + moment.Y * third.Cross(first) + moment.Z * first.Cross(second))
                / first.Dot(second.Cross(third));
    }

    public Vector3D Rotation { get; }

    public Vector3D GrowthAt(Vector3D position) => -Rotation.Cross(Rotation.Cross(position - centre)) / 2;
}
