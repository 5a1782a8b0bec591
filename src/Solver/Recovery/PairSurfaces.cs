using Hemivar.Contracts;
using Hemivar.Mechanics.Contact;
using Hemivar.Mechanics.Elements;
using Hemivar.Mechanics.Problems;
using Hemivar.Meshes;
using Hemivar.Solver.Solutions;

namespace Hemivar.Solver.Recovery;

/// <summary>Carries the results at a pair's points to the vertices of both its surfaces.</summary>
internal sealed class PairSurfaces(Mesh mesh, ContactGroup group, double[] displacement, double time)
{
    /// <param name="rule">The group's rule.</param>
    /// <param name="pair">What its vertices face.</param>
    /// <param name="results">The result at each point of the rule; null where its motion is prescribed.</param>
    public (ContactSurface Own, ContactSurface Other) Of(ContactRule rule, PairVertices pair, ContactPointResult?[] results)
    {
        var (own, other) = (rule.Surface, pair.OtherSurface);
        var ownValues = new ContactPointResult[own.Nodes.Length];
        for (var vertex = 0; vertex < ownValues.Length; vertex++)
        {
            var shares = rule.Shares[vertex].FindAll(entry => results[entry.Point] is not null);
            ownValues[vertex] = shares.Count == 0
                ? Open(own, vertex, pair.Own[vertex])
                : Mean(shares, point => results[point].GetValueOrDefault(), own.Nodes[vertex]);
        }

        var otherValues = new ContactPointResult[other.Nodes.Length];
        for (var vertex = 0; vertex < otherValues.Length; vertex++)
        {
            var place = pair.Other[vertex];
            otherValues[vertex] = place.Shares.Count == 0
                ? Open(other, vertex, place)
                : Reversed(Mean(place.Shares, source => ownValues[source], other.Nodes[vertex]), other.Normals[vertex]);
        }

        return (new(ownValues, own.Nodes, own.Facets), new(otherValues, other.Nodes, other.Facets));
    }

    private static ContactPointResult Reversed(ContactPointResult value, Vector3D normal) => value with
    {
        Point = value.Point with { Normal = normal },
        Weight = 0,
        Slip = -value.Slip,
        StepSlip = -value.StepSlip,
        FrictionTraction = -value.FrictionTraction,
    };

    // A weighted mean of the motions and tractions. All else is that of the weightiest source, of those that are closed if any
    // is.
    private ContactPointResult Mean(List<PointShare> shares, Func<int, ContactPointResult> resultAt, int node)
    {
        var total = shares.Sum(entry => entry.Share);
        var closed = shares.FindAll(entry => resultAt(entry.Point).Status != ContactStatus.Open);
        var weightiest = resultAt((closed.Count > 0 ? closed : shares).MaxBy(entry => entry.Share)!.Point);
        var (earlierSlip, penetration, pressure) = (0.0, 0.0, 0.0);
        Vector3D slip = default, stepSlip = default, friction = default;
        foreach (var (source, share) in shares)
        {
            var (near, part) = (resultAt(source), share / total);
            earlierSlip += part * near.Point.EarlierSlip;
            penetration += part * near.Penetration;
            pressure += part * near.Pressure;
            slip += part * near.Slip;
            stepSlip += part * near.StepSlip;
            friction += part * near.FrictionTraction;
        }

        return weightiest with
        {
            Point = weightiest.Point with { Position = mesh.Nodes[node], EarlierSlip = earlierSlip },
            Penetration = penetration,
            Pressure = pressure,
            Slip = slip,
            StepSlip = stepSlip,
            FrictionTraction = friction,
        };
    }

    // A vertex with no point to show has its own motion against the nearest place of the opposite surface.
    private ContactPointResult Open(FacetSurface surface, int vertex, FacedPlace place)
    {
        var (node, normal) = (surface.Nodes[vertex], surface.Normals[vertex]);
        var jump = NodalVector.At(displacement, node, mesh.Dimension) - place.Value.Apply(displacement, mesh.Dimension);
        var point = new ContactPoint { Position = mesh.Nodes[node], Normal = normal, Time = time };
        if (place.Shares.Count == 0)
        {
            var apart = place.Value.PositionIn(mesh) - point.Position - jump;
            return default(ContactPointResult) with { Point = point, Penetration = -apart.Length };
        }

        var distance = group.IsTied ? 0 : group.Distance?.At(point.Position, time) ?? place.Distance;
        return default(ContactPointResult) with
        {
            Point = point,
            Penetration = jump.Dot(normal) - distance,
            Slip = jump - jump.Dot(normal) * normal,
        };
    }
}
