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
    private readonly GroupLaws[] groups = [.. problem.Contacts.Select(group => new GroupLaws(group))];
    private readonly PointLaws?[] uniformLaws = new PointLaws?[problem.Contacts.Count];
    private readonly double stepLength = problem.Steps is null ? 0 : problem.Clock.LengthAt(time);

    /// <summary>Where the gaps of groups with large sliding are linearised; at rest if null.</summary>
    public Pose? Around { get; init; }

    /// <summary>The time at the start of the step, from which an obstacle's motion counts as slip.</summary>
    public double StartTime { get; init; }

    /// <summary>The sites, in the order of the boundary's points.</summary>
    /// <param name="epsilon">The penalty parameter.</param>
    /// <param name="diagonal">The diagonal of the stiffness matrix.</param>
    /// <param name="before">The displacement at the start of the step.</param>
    /// <param name="pasts">What each point remembers then; empty before the first step.</param>
    public ContactSite[] Build(double epsilon, double[] diagonal, double[] before, ContactPast[] pasts)
    {
        var stiffness = PointStiffness.Of(boundary, diagonal, problem.Mesh.Dimension);
        EvenOutGaussGroups(stiffness);
        ContactSite[] sites =
        [
            .. boundary.Points.Select((entry, index) =>
                SiteAt(entry.Group, entry.Point, epsilon, stiffness[index], before, pasts.Length > 0 ? pasts[index] : null)),
        ];
        for (var index = 0; index < Around?.Springs.Length; index++)
        {
            var motion = boundary.Points[index].Point.Row.Apply(Around.Displacement, problem.Mesh.Dimension);
            var slip = (sites[index].Frame.ToLocal(motion) - sites[index].Origin).Tangential;
            sites[index] = sites[index] with { Spring = Around.Springs[index], Anchor = slip };
        }

        return sites;
    }

    /// <summary>Advances the states of the points whose motion is prescribed. Their pasts follow those of the others.</summary>
    /// <param name="before">The displacement at the start of the step.</param>
    /// <param name="after">That at its end.</param>
    /// <param name="pasts">What each point remembers at its start; empty before the first step.</param>
    public HeldPoint[] AdvanceHeld(double[] before, double[] after, ContactPast[] pasts)
    {
        List<HeldPoint> held = [];
        for (var group = 0; group < groups.Length; group++)
        {
            var points = groups[group].Names.Length > 0 ? boundary.Rules[group].Points : [];
            foreach (var index in Enumerable.Range(0, points.Length).Where(index => boundary.IndexOf[group][index] < 0))
            {
                var point = boundary.Attach(group, points[index]);
                var past = pasts.Length > 0 ? pasts[boundary.Points.Length + held.Count] : default(ContactPast?);
                var site = SiteAt(group, point, 0, 1, before, past) with { IsHeld = true };
                var motion = site.Frame.ToLocal(point.Row.Apply(after, problem.Mesh.Dimension)) - site.Origin;
                var response = site.Project(new(motion, default, 1, 1, null));
                held.Add(new(group, index, response.Fault is { } fault ? throw fault : ContactPast.After(site, response)));
            }
        }

        return [.. held];
    }

    /// <summary>The frame of the group's obstacle if it has one, and else that of the body's outward normal.</summary>
    public ContactFrame FrameOf(int group, RulePoint point)
    {
        var contact = problem.Contacts[group];
        return boundary.Obstacles[group]?.FrameOf(point, time, Around)
            ?? ContactFrame.At(
                contact, point.Position, point.Normal, problem.Mesh.Dimension, point.StatedDistance(contact, time) ?? 0);
    }

    /// <summary>The laws of a point with its initial states.</summary>
    public PointLaws LawsAt(int group, Vector3D position) =>
        uniformLaws[group] ?? LawsAt(group, new() { Position = position, Time = time }, InitialStates(group, position));

    public string[] StateNames(int group) => groups[group].Names;

    public double[] InitialStates(int group, Vector3D position) =>
        groups[group].Initial(new() { Position = position, Time = time });

    private ContactSite SiteAt(int group, RulePoint point, double epsilon, double stiffness, double[] before, ContactPast? known)
    {
        var frame = FrameOf(group, point);
        var past = known ?? Unmoved(group, point, frame);
        var seen = past.Into(
            new() { Position = point.Position, Normal = frame.Normal, Time = time, StepLength = stepLength }, frame);
        var (normal, friction, memory) = LawsAt(group, seen, past.States);
        var carried = boundary.Obstacles[group]?.CarriedSince(StartTime, point, frame) ?? default;
        return new()
        {
            Point = seen,
            Frame = frame,
            Weight = point.Weight,
            Stiffness = stiffness,
            Origin = frame.ToLocal(point.Row.Apply(before, problem.Mesh.Dimension) + carried) with { Normal = frame.Distance },
            Epsilon = friction.IsTie ? 0 : epsilon,
            NormalLaws = normal,
            FrictionLaws = friction,
            Memory = memory,
        };
    }

    // Before the first step nothing has moved, and r is minus the distance at t = 0.
    private ContactPast Unmoved(int group, RulePoint point, in ContactFrame frame)
    {
        var contact = problem.Contacts[group];
        var distance = frame.Distance;
        try
        {
            distance = boundary.Obstacles[group]?.FrameOf(point, 0, null).Distance ?? point.StatedDistance(contact, 0) ?? 0;
        }
        catch (Exception thrown) when (thrown is not OutOfMemoryException && !contact.NeedsSteps)
        {
            // No step ends at t = 0, so a formula such as 1 / t is sound unless a rate counts from there.
        }

        return new(-distance, 0, default, InitialStates(group, point.Position));
    }

    private PointLaws LawsAt(int group, ContactPoint point, double[] states)
    {
        if (uniformLaws[group] is { } uniform)
        {
            return uniform;
        }

        var all = groups[group];
        NamedLaw[] laws =
            [.. all.Group.Laws.Select((field, law) => new NamedLaw(field, all.At(law, point, states), point.Position))];
        var found = new PointLaws(new(laws, point.Position), new(laws), SiteMemory.Of(all, states, laws, point));
        uniformLaws[group] = all.IsUniform ? found : null;
        return found;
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

/// <summary>The laws at a point, summed in each direction, with its states if it has any.</summary>
internal sealed record PointLaws(NormalLaws Normal, FrictionLaws Friction, SiteMemory? Memory);

/// <summary>A point with states whose motion is prescribed, by its group and its place in that group's rule.</summary>
internal sealed record HeldPoint(int Group, int Index, ContactPast Past);
