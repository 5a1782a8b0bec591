using Hemivar.Contracts;
using Hemivar.Mechanics.Contact;
using Hemivar.Mechanics.Elements;

namespace Hemivar.Solver.Newton;

/// <summary>Puts into words why a body that only contact holds has moved without end.</summary>
internal static class RunAway
{
    /// <summary>A point has lifted when its gap has grown by this share of the body's motion.</summary>
    private const double LeastLift = 1e-4;

    /// <summary>The loads point away from a surface when more than this share of them does; less is rounding.</summary>
    private const double LeastPull = 1e-9;

    public static string Describe(Discretisation discrete, StepOutcome outcome)
    {
        var (bodies, dimension) = (discrete.Supported, discrete.Problem.Mesh.Dimension);
        var furthest = discrete.Boundary.Nodes.MaxBy(node => NodalVector.At(outcome.Displacement, node, dimension).Length);
        var (body, motion) = (bodies.BodyOf(furthest), NodalVector.At(outcome.Displacement, furthest, dimension));
        var load = Enumerable.Range(0, outcome.Loads.Length / dimension).Where(node => bodies.BodyOf(node) == body)
            .Aggregate(default(Vector3D), (sum, node) => sum + NodalVector.At(outcome.Loads, node, dimension));

        // Two signs that the body leaves its contacts: some point opens, or at every point the loads act away from the contact.
        var rows = discrete.Trace.Rows;
        var points = Enumerable.Range(0, rows.Length).Where(point => SideOf(rows[point]) != 0).ToList();
        var lifts = points.Exists(point =>
            discrete.Trace.Apply(point, outcome.Sites[point], outcome.Displacement).Normal < -LeastLift * motion.Length);
        var isPulled = points.TrueForAll(point =>
            SideOf(rows[point]) * load.Dot(outcome.Sites[point].Frame.Normal) < -LeastPull * load.Length);
        var name = bodies.NameOf(body);
        if (bodies.DrivenBy(body) is not null)
        {
            return isPulled
                ? $"The force on {name} pulls it off the body, and nothing holds it. Check the sign of that force."
                : $"The force on {name} is more than the contact laws can hold, so it moves without end along "
                    + $"{RigidMotions.NameOf(motion)}. Reduce the force, or give the obstacle's displacement in that direction.";
        }

        var inHollow = points.Select(point => discrete.Boundary.Points[point])
            .Where(entry => discrete.Boundary.Obstacles[entry.Group]?.HollowAt(entry.Point, outcome.Time, null) > 0);
        if (!isPulled && inHollow.Select(entry => discrete.Problem.Contacts[entry.Group]).FirstOrDefault() is { } hollow)
        {
            return $"In the hollow obstacle of '{hollow.Name}', {name} moves without end. "
                + "If the curvature is to hold it, that needs "
                + (hollow.HasLargeSliding ? "" : "'sliding: large', and ")
                + "a body that is smaller than the hollow's radius. "
                + "Otherwise reduce the loads, or add friction or a weak support.";
        }

        if (lifts || isPulled)
        {
            var restsOnBody = points.Exists(point => discrete.Boundary.Points[point].Point.Facing is not null);
            return $"The loads pull {name} off {(restsOnBody ? "what it should rest on" : "its obstacle")}, "
                + "and no support holds it. "
                + "Check the signs of the loads, or add a support.";
        }

        return $"The loads on {name} are more than its contact laws can hold, "
            + $"so it moves without end along {RigidMotions.NameOf(motion)}. "
            + "Reduce the loads, raise the laws' bounds, or add a support.";

        // 1 if the point is the body's own, -1 if the body is its other side, and 0 if it is neither or both.
        double SideOf(TraceRow row) =>
            Math.Round(row.Coefficients.Where((_, a) => bodies.BodyOf(row.Nodes[a]) == body).Sum());
    }
}
