using Hemivar.Contracts;
using Hemivar.Mechanics.Elements;
using Hemivar.Mechanics.Problems;

namespace Hemivar.Analysis.Uniqueness;

/// <summary>The form b(u, v) = ∫ a u_ν v_ν + c u_τ · v_τ over a contact group, for any weights a and c.</summary>
internal sealed class TraceForm
{
    private readonly List<Sample> samples = [];
    private readonly int dimension;

    /// <param name="problem">The mesh and its model.</param>
    /// <param name="group">The facets to integrate over.</param>
    /// <param name="obstacleTime">Takes ν from the group's obstacle at this time; null takes each facet's own normal.</param>
    public TraceForm(Problem problem, ContactGroup group, double? obstacleTime = null)
    {
        dimension = problem.Mesh.Dimension;
        var point = new FacetPoint(problem.Mesh, problem.Model, Integration.Fine);
        foreach (var facet in group.Facets)
        {
            point.Load(facet);
            int[] nodes = [.. point.Nodes];
            for (var index = 0; index < point.PointCount; index++)
            {
                point.MoveTo(index);
                var normal = obstacleTime is { } time ? SurveySites.Locate(group, point, time).Normal : point.Normal;
                samples.Add(new(nodes, [.. point.Values], point.Weight, normal));
            }
        }
    }

    /// <summary>
    /// The form with the normals that the laws act along, at the first step and at each later one where they have turned.
    /// </summary>
    public static IEnumerable<(TraceForm Form, double Time)> AlongSteps(Problem problem, ContactGroup group, double[] times)
    {
        TraceForm? last = null;
        foreach (var time in group.Obstacle is null ? times[..1] : times)
        {
            var form = new TraceForm(problem, group, time);
            if (last is null
                || last.samples.Zip(form.samples).Any(pair => (pair.First.Normal - pair.Second.Normal).Length > 1e-12))
            {
                yield return (last = form, time);
            }
        }
    }

    /// <summary>Adds B u to the force, where ⟨B u, v⟩ = b(u, v).</summary>
    public void Add(double normalWeight, double tangentialWeight, double[] displacement, double[] force)
    {
        foreach (var (nodes, values, weight, normal) in samples)
        {
            Vector3D trace = default;
            for (var a = 0; a < nodes.Length; a++)
            {
                trace += values[a] * NodalVector.At(displacement, nodes[a], dimension);
            }

            var normalPart = trace.Dot(normal) * normal;
            var traction = weight * (normalWeight * normalPart + tangentialWeight * (trace - normalPart));
            for (var a = 0; a < nodes.Length; a++)
            {
                NodalVector.Add(force, nodes[a], dimension, values[a] * traction);
            }
        }
    }

    private readonly record struct Sample(int[] Nodes, double[] Values, double Weight, Vector3D Normal);
}
