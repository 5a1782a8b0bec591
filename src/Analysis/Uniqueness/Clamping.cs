using Hemivar.Mechanics.Assembly;
using Hemivar.Mechanics.Problems;
using Hemivar.Meshes;
using Hemivar.Solver.Newton;

namespace Hemivar.Analysis.Uniqueness;

/// <summary>The hypothesis meas Γ1 > 0: each body is clamped on a part of its boundary, so that ‖·‖_V is a norm.</summary>
internal sealed class Clamping
{
    public const string Name = "clamped";

    /// <summary>A node within this share of the greatest radius lies on the axis, but for rounding.</summary>
    private const double OnAxis = 1e-12;

    private readonly Mesh mesh;
    private readonly HashSet<int> freeBodies;

    public Clamping(Problem problem)
    {
        mesh = problem.Mesh;
        var constraints = new Constraints(problem);
        var motions = new RigidMotions(problem, constraints.FixedUnknowns);
        var free = motions.Free();
        var bodyOfNode = mesh.Topology.BodyOfNode;
        freeBodies = [.. free.Select(entry => entry.Body)];
        IsFixed =
        [
            .. constraints.IsFixed.Take(mesh.Nodes.Length * mesh.Dimension).Select((isFixed, unknown) =>
                isFixed || freeBodies.Contains(bodyOfNode[unknown / mesh.Dimension])),
        ];

        // The axis of a body of revolution has no area.
        var axis = problem.Model == Model.Axisymmetric ? OnAxis * mesh.Nodes.Max(node => node.X) : double.NegativeInfinity;
        var clamped = mesh.Topology.OuterFacets.Select(mesh.NodesOf)
            .Where(nodes => nodes.All(IsClamped) && nodes.Any(node => mesh.Nodes[node].X > axis))
            .Select(nodes => bodyOfNode[nodes[0]]);
        Broken =
        [
            .. free.Take(1).Select(entry => new BrokenHypothesis(
                Name,
                motions.DrivenBy(entry.Body) is null
                    ? $"There is no clamped part on {motions.NameOf(entry.Body).TrimEnd(',')}, "
                        + $"and the supports do not hold it {entry.Motions}."
                    : $"A force drives {motions.NameOf(entry.Body)}, so only contact holds it {entry.Motions}.")),
            .. Enumerable.Range(0, mesh.Topology.BodyCount).Except(clamped).Except(freeBodies).Take(1)
            .Select(body => new BrokenHypothesis(
                Name,
                $"There is no clamped part on {motions.NameOf(body).TrimEnd(',')}, "
                + "though the supports hold all its rigid motions.",
                IsEssential: false)),
        ];

        bool IsClamped(int node) => !constraints.IsFixed.AsSpan(node * mesh.Dimension, mesh.Dimension).Contains(false);
    }

    /// <summary>The prescribed unknowns, and all those of a body that the supports do not hold.</summary>
    public bool[] IsFixed { get; }

    public IReadOnlyList<BrokenHypothesis> Broken { get; }

    /// <summary>Whether the supports hold every body that a group lies on. They never hold an obstacle that a force drives.</summary>
    public bool Holds(ContactGroup group) =>
        group.Obstacle is not { IsDriven: true } && !group.Facets.Any(facet => freeBodies.Contains(mesh.Topology.BodyOfNode[mesh.NodesOf(facet.Cell)[0]]));
}
