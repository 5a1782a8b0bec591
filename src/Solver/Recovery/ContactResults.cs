using Hemivar.Contracts;
using Hemivar.Mechanics.Contact;
using Hemivar.Mechanics.Problems;
using Hemivar.Solver.Newton;
using Hemivar.Solver.Solutions;

namespace Hemivar.Solver.Recovery;

/// <summary>Reads the results on Γ3 from the outcome of a step.</summary>
internal sealed class ContactResults(Discretisation discrete, StepOutcome outcome)
{
    private readonly Problem problem = discrete.Problem;
    private readonly ContactSites sites = new(discrete.Problem, discrete.Boundary, outcome.Time) { Around = outcome.Pose };

    public ContactResult Of(int group)
    {
        var (rule, indices) = (discrete.Boundary.Rules[group], discrete.Boundary.IndexOf[group]);
        var (results, points) = (new ContactPointResult?[indices.Length], new List<ContactPointResult>());
        var (force, pressure, violation) = (default(Vector3D), double.NegativeInfinity, 0.0);
        var (moment, leastPressure, area) = (default(Vector3D), double.PositiveInfinity, 0.0);
        for (var index = 0; index < indices.Length; index++)
        {
            if (indices[index] < 0)
            {
                continue;
            }

            var point = AtPoint(indices[index]);
            results[index] = point;
            points.Add(point);

            // The force on the body is Σ w (-p ν + σ_τ).
            var pointForce = point.Weight * (point.FrictionTraction - point.Pressure * point.Point.Normal);
            force += pointForce;
            moment += point.Point.Position.Cross(pointForce);
            area += point.Status == ContactStatus.Open ? 0 : point.Weight;
            (leastPressure, pressure) = (Math.Min(leastPressure, point.Pressure), Math.Max(pressure, point.Pressure));
            violation = Math.Max(violation, AdmissibleAt(indices[index]).DistanceTo(point.Penetration));
        }

        var (surface, other) = rule.Pair is { } pair
            ? new PairSurfaces(problem.Mesh, problem.Contacts[group], outcome.Displacement, outcome.Time)
                .Of(rule, pair.Value, results)
            : (SurfaceOf(group, results), null);
        return new(
            problem.Contacts[group], SolutionBuilder.Resultant(problem, force), points.Count == 0 ? 0 : pressure, violation,
            points, surface)
        {
            Other = other,
            States = new ContactStates(discrete, outcome, sites).Of(group, surface, other),
            ObstacleDisplacement = discrete.Boundary.Obstacles[group]?.Translation(outcome.Pose),
            Pair = rule.Pair?.Value,
            Moment = Moments.Resultant(problem, moment),
            Area = problem.Thickness * area,
            MinPressure = points.Count == 0 ? 0 : leastPressure,
        };
    }

    /// <summary>A point that carries no traction is open.</summary>
    public static ContactStatus StatusOf(in ContactResponse point) =>
        point.Traction == default ? ContactStatus.Open : point.Friction.Sticks ? ContactStatus.Stick : ContactStatus.Slip;

    private ContactPointResult AtPoint(int point)
    {
        var (site, found) = (outcome.Sites[point], outcome.Assessment.Projection[point]);
        var displacement = discrete.Trace.Apply(point, site, outcome.Displacement);
        return new(
            site.Point, site.Weight, displacement.Normal - site.Origin.Normal, found.Normal.Stress,
            site.Frame.ToGlobal(displacement with { Normal = 0 }) - site.Frame.TangentialPart(site.Frame.Carried),
            site.Frame.ToGlobal(new(0, found.Friction.Slip)), site.Frame.ToGlobal(new(0, -1 * found.Friction.Traction)),
            StatusOf(found))
        {
            SeenStates = found.Memory?.Seen ?? [],
        };
    }

    private Interval AdmissibleAt(int point) =>
        outcome.Assessment.Projection[point].Memory?.Admissible ?? outcome.Sites[point].NormalLaws.Admissible;

    private ContactSurface SurfaceOf(int group, ContactPointResult?[] results)
    {
        var surface = discrete.Boundary.Rules[group].Surface;
        var vertices = new ContactPointResult[surface.Nodes.Length];
        for (var vertex = 0; vertex < vertices.Length; vertex++)
        {
            vertices[vertex] = AtVertex(group, vertex, results);
        }

        return new(vertices, surface.Nodes, surface.Facets);
    }

    // The motion is the node's own. The tractions are a weighted mean over the points nearby, and the status is the weightiest
    // one's.
    private ContactPointResult AtVertex(int group, int vertex, ContactPointResult?[] results)
    {
        var rule = discrete.Boundary.Rules[group];
        var node = rule.Surface.Nodes[vertex];
        var shares = rule.Shares[vertex].Where(entry => results[entry.Point] is not null).ToList();
        if (shares is [var only] && rule.Points[only.Point].Row.Nodes is [var own] && own == node)
        {
            return results[only.Point].GetValueOrDefault();
        }

        var position = problem.Mesh.Nodes[node];
        var atNode = discrete.Boundary.Attach(group, new(new([node], [1]), 0, position, rule.Surface.Normals[vertex]));
        var frame = sites.FrameOf(group, atNode);
        var displacement = atNode.Row.Apply(outcome.Displacement, problem.Mesh.Dimension);
        var mean = new ContactPointResult(
            new() { Position = position, Normal = frame.Normal, Time = outcome.Time }, 0,
            frame.Normal.Dot(displacement) - frame.Distance, 0,
            frame.TangentialPart(displacement - frame.Carried), default, default, ContactStatus.Open);
        var total = shares.Sum(entry => entry.Share);
        foreach (var (point, share) in shares.OrderBy(entry => entry.Share))
        {
            var (near, part) = (results[point].GetValueOrDefault(), share / total);
            mean = mean with
            {
                Point = mean.Point with { EarlierSlip = mean.Point.EarlierSlip + part * near.Point.EarlierSlip },
                Pressure = mean.Pressure + part * near.Pressure,
                StepSlip = mean.StepSlip + part * near.StepSlip,
                FrictionTraction = mean.FrictionTraction + part * near.FrictionTraction,
                Status = near.Status == ContactStatus.Open ? mean.Status : near.Status,
            };
        }

        return mean;
    }
}
