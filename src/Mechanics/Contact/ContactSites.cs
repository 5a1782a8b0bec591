using Hemivar.Contracts;
using Hemivar.Mechanics.Laws;
using Hemivar.Mechanics.Problems;

namespace Hemivar.Mechanics.Contact;

/// <summary>Sets up the contact points for a load step.</summary>
/// <param name="problem">The problem.</param>
/// <param name="boundary">Its contact points.</param>
/// <param name="time">The time at the end of the step.</param>
internal sealed class ContactSites(Problem problem, ContactBoundary boundary, double time)
{
    private readonly (NormalLaws, FrictionLaws)?[] uniformLaws = new (NormalLaws, FrictionLaws)?[problem.Contacts.Count];

    /// <summary>Where the gaps of groups with large sliding are linearised; at rest if null.</summary>
    public Pose? Around { get; init; }

    /// <summary>The time at the start of the step, from which an obstacle's motion counts as slip.</summary>
    public double StartTime { get; init; }

    /// <summary>The sites, in the order of the boundary's points.</summary>
    /// <param name="epsilon">The penalty parameter.</param>
    /// <param name="diagonal">The diagonal of the stiffness matrix.</param>
    /// <param name="before">The displacement at the start of the step.</param>
    /// <param name="earlierSlip">The slip length of each point up to then.</param>
    public ContactSite[] Build(double epsilon, double[] diagonal, double[] before, double[] earlierSlip)
    {
        var dimension = problem.Mesh.Dimension;
        var stiffness = PointStiffness.Of(boundary, diagonal, dimension);
        EvenOutGaussGroups(stiffness);
        return [.. boundary.Points.Select((entry, index) =>
        {
            var (group, point) = entry;
            var frame = FrameOf(group, point);
            var (normal, friction) = LawsAt(group, point.Position);
            var carried = boundary.Obstacles[group]?.CarriedSince(StartTime, point, frame) ?? default;
            return new ContactSite
            {
                Point = new() { Position = point.Position, Normal = frame.Normal, Time = time, EarlierSlip = earlierSlip[index] },
                Frame = frame,
                Weight = point.Weight,
                Stiffness = stiffness[index],
                Origin = frame.ToLocal(point.Row.Apply(before, dimension) + carried) with { Normal = frame.Distance },
                Epsilon = friction.IsTie ? 0 : epsilon,
                NormalLaws = normal,
                FrictionLaws = friction,
            };
        })];
    }

    /// <summary>The frame of the group's obstacle if it has one, and else that of the body's outward normal.</summary>
    public ContactFrame FrameOf(int group, RulePoint point)
    {
        var contact = problem.Contacts[group];
        return boundary.Obstacles[group]?.FrameOf(point, time, Around)
            ?? ContactFrame.At(
                contact, point.Position, point.Normal, problem.Mesh.Dimension, point.StatedDistance(contact, time) ?? 0);
    }

    public (NormalLaws Normal, FrictionLaws Friction) LawsAt(int group, Vector3D position)
    {
        if (uniformLaws[group] is { } uniform)
        {
            return uniform;
        }

        var fields = problem.Contacts[group].Laws;
        var laws = fields.Select(field => new NamedLaw(field, (ContactLaw)field.At(position, time))).ToList();
        var pair =
            (new NormalLaws(laws.Where(entry => entry.Law is not TangentialLaw), position), new FrictionLaws(laws, position));
        uniformLaws[group] = fields.Any(field => field.VariesInSpace) ? null : pair;
        return pair;
    }

    // Gauss points outnumber the nodes, so a hard constraint leaves their tractions partly open. With one ρ for the whole group
    // the iteration changes them only as a penalty would, and keeps a uniform pressure uniform.
    private void EvenOutGaussGroups(double[] stiffness)
    {
        for (var group = 0; group < problem.Contacts.Count; group++)
        {
            if (problem.Contacts[group].Quadrature == ContactQuadrature.Gauss
                && Array.FindAll(boundary.IndexOf[group], point => point >= 0) is { Length: > 0 } points)
            {
                var mean = Math.Exp(points.Average(point => Math.Log(stiffness[point])));
                Array.ForEach(points, point => stiffness[point] = mean);
            }
        }
    }
}
