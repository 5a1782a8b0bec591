using Hemivar.Contracts;
using Hemivar.Mechanics.Contact;
using Hemivar.Mechanics.Elements;
using Hemivar.Mechanics.Problems;

namespace Hemivar.Solver.Newton;

/// <summary>Puts into words why a problem has no solution, or why its solution deserves a second look.</summary>
internal sealed class Diagnosis(Discretisation discrete)
{
    private const string LimitRemedy = "Reduce the loads, give the material some hardening, or drive the body by a displacement.";

    /// <summary>Contact laws with less than this share of a defect are not its cause.</summary>
    private const double NegligibleShare = 0.1;

    /// <summary>Two meshes that are both held where they meet differ there by up to this share of the displacement.</summary>
    private const double MeshMismatch = 0.01;

    /// <summary>The share of the body's size that the rounding of the mesh's coordinates may reach.</summary>
    private const double CoordinateRounding = 1e-11;

    /// <summary>A mesh in many loose pieces would otherwise bury the user in messages.</summary>
    private const int MostBodiesNamed = 5;

    /// <summary>A unit normal with a smaller component along an axis is at right angles to it, but for rounding.</summary>
    private const double Perpendicular = 1e-9;

    private readonly Problem problem = discrete.Problem;

    /// <summary>A violation beyond this is not the rounding of the mesh's coordinates.</summary>
    private double Overlap { get; } = CoordinateRounding * discrete.Supported.Size;

    /// <summary>The bodies with a motion that neither a support nor any contact law could resist.</summary>
    public IEnumerable<ProblemMistake> UnheldBodies(double time)
    {
        var motions = discrete.Supported.Copy();
        var sites = new ContactSites(problem, discrete.Boundary, time);
        foreach (var (group, point) in discrete.IsFloating ? discrete.Boundary.Points : [])
        {
            var (normal, friction, _) = sites.LawsAt(group, point.Position);
            Restrain(motions, point, sites.FrameOf(group, point), !normal.IsEmpty, !friction.IsEmpty);
        }

        var forBody = "Add a support, or a contact law that resists that motion."
            + (problem.Mesh.Topology.BodyCount > 1
                ? " Parts pass no force to each other until a contact names one 'against' the other, "
                    + "or they are fused in Gmsh (Coherence or BooleanFragments)."
                : "");
        const string ForObstacle = "A force on an obstacle needs a contact law that resists it, and a support of the body. "
            + "Add them, or give the obstacle's displacement in that direction instead.";
        return motions.Free().Take(MostBodiesNamed).Select(free => new ProblemMistake(
            motions.DrivenBy(free.Body)?.Obstacle,
            $"The problem has no unique solution: nothing holds {motions.NameOf(free.Body)} {free.Motions}.",
            motions.DrivenBy(free.Body) is null ? forBody : ForObstacle));
    }

    /// <summary>The mistake behind a stiffness that is singular at an unknown, although every body as a whole is held.</summary>
    public ProblemException Mechanism(int unknown) => new(
        null, $"The part of the body near {PlaceOf(unknown / problem.Mesh.Dimension)} can move without resistance.",
        "It may hang on the rest by a single node or edge: join it along a side, or support it. If not, "
        + "check that its material is stiff under every strain.");

    /// <summary>The likely cause of a failed step, with its remedy.</summary>
    public string Failure(StepOutcome outcome)
    {
        var residual = outcome.Assessment.Residual.Relative;
        if (outcome.HasRunAway)
        {
            return RunAway.Describe(discrete, outcome);
        }

        if (outcome.LimpUnknown is { } limp)
        {
            var node = Math.Min(limp / problem.Mesh.Dimension, problem.Mesh.Nodes.Length - 1);
            return $"{When(outcome)} material has no stiffness left: the body can flow, near {problem.Mesh.Nodes[node]} among other "
                + $"places. If forces drive it, they have passed its limit load. {LimitRemedy}";
        }

        if (ForcedPoints(outcome).FirstOrDefault(-1) is >= 0 and var forced)
        {
            return $"The supports force the point {outcome.Sites[forced].Point.Position} of "
                + $"'{problem.Contacts[discrete.Boundary.Points[forced].Group].Name}' "
                + "beyond its constraint. Change the prescribed displacement or the gap, "
                + "or leave that point out of the contact group.";
        }

        var defects = outcome.Sites.Select((site, point) =>
            site.Weight * (outcome.Assessment.Projection[point].Traction - outcome.Assessment.Iterate.Tractions[point]))
            .Select(force => force.Dot(force)).ToList();
        var stall = double.IsFinite(residual) ? $"The iteration stalled at a residual of {residual:0.0e0}." : "The iteration diverged.";
        var lawsHold = Math.Sqrt(defects.Sum()) < NegligibleShare * outcome.Assessment.Residual.Defect;
        if (lawsHold && !discrete.At(outcome.Time).Body.Materials.IsLinear)
        {
            return $"{stall} {When(outcome)} contact laws hold, but the material's stresses do not balance the loads. If it yields or "
                + $"softens, they may have passed the limit load. {LimitRemedy} If it stiffens abruptly, apply the load in steps.";
        }

        var worst = defects.Count == 0 ? -1 : defects.IndexOf(defects.Max());
        var where = worst < 0
            ? ""
            : $" The laws are furthest from holding at {outcome.Sites[worst].Point.Position} in "
                + $"'{problem.Contacts[discrete.Boundary.Points[worst].Group].Name}'.";
        return stall + where
            + " Likely causes are a law that falls more steeply than the body is stiff, very large friction, "
            + "or constraints that exclude each other."
            + " Run 'hemivar check' on the case, and try applying the load in steps."
            + (problem.Contacts.Any(group => group.Quadrature == ContactQuadrature.Gauss)
                    ? " With Gauss points, also try nodal quadrature or a larger epsilon."
                    : "")
            + (problem.Contacts.Any(group => group.HasLargeSliding)
                    ? " With large sliding, a point may also be caught at a corner of the obstacle: round that corner."
                    : "");
    }

    /// <summary>What a user should know about a converged step.</summary>
    public IEnumerable<string> Warnings(StepOutcome outcome)
    {
        var residual = outcome.Assessment.Residual;
        if (Numerics.Vectors.Norm(outcome.Loads) > Residual.Rounding * residual.Magnitude
            && residual.Defect > Solutions.Solution.Tolerance * residual.Forces)
        {
            yield return "The forces are tiny beside the body's stiffness and motion, "
                + $"so rounding lets them balance only to {residual.Defect / residual.Forces:0e0}.";
        }

        var motions = discrete.Supported.Copy();
        for (var point = 0; discrete.IsFloating && point < outcome.Sites.Length; point++)
        {
            var (normal, friction) = outcome.Assessment.Projection[point];
            var (group, place) = discrete.Boundary.Points[point];
            var restsInHollow = problem.Contacts[group].HasLargeSliding && normal.Stress > 0
                && discrete.Boundary.Obstacles[group]!.HollowAt(place, outcome.Time, outcome.Pose) > 0;
            Restrain(
                motions,
                place,
                outcome.Sites[point].Frame,
                normal.Slope != 0,
                friction.Traction != default || friction.Slope.Along > 0 || restsInHollow);
        }

        foreach (var (body, free) in motions.Free().Take(MostBodiesNamed))
        {
            yield return $"In this solution no contact holds {motions.NameOf(body)} {free}, so its position is one of many.";
        }

        var sites = new ContactSites(problem, discrete.Boundary, outcome.Time) { Around = outcome.Pose };
        var mismatch = MeshMismatch * NodalVector.Longest(outcome.Displacement, problem.Mesh.Dimension);
        for (var group = 0; group < problem.Contacts.Count; group++)
        {
            var violation = HeldPlaces(group)
                .Select(point => Violation(sites, group, point, outcome.Displacement)).DefaultIfEmpty().Max();
            if (violation > Overlap + (problem.Contacts[group].Against is null ? 0 : mismatch))
            {
                yield return $"The supports hold part of '{problem.Contacts[group].Name}' beyond its constraint. "
                    + "Those points carry no contact traction, and do not count in max_violation.";
            }

            var gaussPoints = problem.Contacts[group].Quadrature == ContactQuadrature.Gauss
                ? Array.FindAll(discrete.Boundary.IndexOf[group], point => point >= 0)
                : [];
            if (gaussPoints.Any(point => IsRigid(outcome, point)))
            {
                yield return $"The Gauss points of '{problem.Contacts[group].Name}' outnumber its nodes, "
                    + "so its rigid contact fixes their total force but not each "
                    + "pressure, and may lock a curved boundary. For pressures, use nodal quadrature or a larger epsilon.";
            }
            else if (gaussPoints.Any(point => IsGripped(outcome, point)))
            {
                yield return $"The Gauss points of '{problem.Contacts[group].Name}' outnumber its nodes, so where they stick, "
                    + "their total friction force is fixed but not each stress. For those stresses, use nodal quadrature.";
            }
        }
    }

    /// <summary>
    /// The points whose penetration the supports prescribe outside K, at ε = 0. With any of them there is no solution.
    /// A point with states does not count, as those may move K.
    /// </summary>
    public IEnumerable<int> ForcedPoints(StepOutcome outcome) => Enumerable.Range(0, outcome.Sites.Length).Where(point =>
    {
        var (site, row, dimension) = (outcome.Sites[point], discrete.Trace.Rows[point], problem.Mesh.Dimension);
        var penetration = discrete.Trace.Apply(point, site, outcome.Displacement).Normal - site.Origin.Normal;
        return site is { Epsilon: 0, Memory: null or { Old: [] } } && site.NormalLaws.Admissible.DistanceTo(penetration) > Overlap
            && row.Nodes.All(node =>
                Enumerable.Range(0, dimension)
                    .All(axis => discrete.Trace.IsFixed[node * dimension + axis]
                        || Math.Abs(site.Frame.Normal[axis]) < Perpendicular));
    });

    // An obstacle's node has no position, so a point that it meets stands for it.
    private Vector3D PlaceOf(int node) => node < problem.Mesh.Nodes.Length
        ? problem.Mesh.Nodes[node]
        : discrete.Boundary.Points.First(entry => entry.Point.Row.Nodes.Contains(node)).Point.Position;

    private string When(StepOutcome outcome) => problem.Steps is null ? "The" : $"At t = {outcome.Time:G4} the";

    private static bool IsGripped(StepOutcome outcome, int point) =>
        outcome.Assessment.Projection[point].Friction is { Sticks: true, Traction.Length: > 0 };

    private static bool IsRigid(StepOutcome outcome, int point) =>
        outcome.Assessment.Projection[point].Normal is { Stress: not 0 } normal
            && normal.Slope > ContactEquations.Vertical * outcome.Sites[point].Stiffness;

    private static void Restrain(RigidMotions motions, RulePoint point, ContactFrame frame, bool alongNormal, bool alongTangents)
    {
        if (alongNormal)
        {
            motions.Restrain(point.Row, point.Position, frame.Normal);
        }

        if (alongTangents)
        {
            motions.Restrain(point.Row, point.Position, frame.First);
            motions.Restrain(point.Row, point.Position, frame.Second);
        }
    }

    // The points that cannot move, and the nodes: Gauss points and means can move even beside a node that cannot.
    private List<RulePoint> HeldPlaces(int group)
    {
        var (boundary, dimension) = (discrete.Boundary, problem.Mesh.Dimension);
        var (rule, surface) = (boundary.Rules[group], boundary.Rules[group].Surface);
        var places = rule.Points.Where((_, index) => boundary.IndexOf[group][index] < 0).ToList();
        for (var vertex = 0; problem.Contacts[group].Against is null && vertex < surface.Nodes.Length; vertex++)
        {
            var node = surface.Nodes[vertex];
            if (IsHeld(node) && (problem.NodeOfObstacle(group) is not { } obstacle || IsHeld(obstacle)))
            {
                places.Add(boundary.Attach(group, new(new([node], [1]), 0, problem.Mesh.Nodes[node], surface.Normals[vertex])));
            }
        }

        return places;

        bool IsHeld(int node) => !discrete.Trace.IsFixed.AsSpan(node * dimension, dimension).Contains(false);
    }

    private double Violation(ContactSites sites, int group, RulePoint point, double[] displacement)
    {
        var frame = sites.FrameOf(group, point);
        var penetration = frame.Normal.Dot(point.Row.Apply(displacement, problem.Mesh.Dimension)) - frame.Distance;
        return sites.LawsAt(group, point.Position).Normal.Admissible.DistanceTo(penetration);
    }
}
