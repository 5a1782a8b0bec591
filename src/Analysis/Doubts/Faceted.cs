using Hemivar.Contracts;
using Hemivar.Mechanics.Problems;
using Hemivar.Meshes;
using Hemivar.Solver.Solutions;

namespace Hemivar.Analysis.Doubts;

/// <summary>
/// Flat facets stand for a curve with two errors: they lie beside it, which changes the gap, and their normals are not its own,
/// which lets a surface without friction resist sliding.
/// </summary>
internal sealed class Faceted(Problem problem) : DoubtSource
{
    /// <summary>The share by which the facets may change the pressure, the force or the energy.</summary>
    private const double MostShare = 0.1;

    /// <summary>The coefficient of friction that facets may feign on the net force: more than a greased joint has.</summary>
    private const double MostFriction = 0.2;

    /// <summary>The same on all of the pressure, which decides in a press fit, where there is no net force.</summary>
    private const double MostGrip = 0.01;

    private readonly Indentations indentations = new();
    private readonly Mesh mesh = problem.Mesh;
    private readonly Dictionary<int, Errors?> errors = [];

    public override IEnumerable<Doubt> OfStep(Solution solution)
    {
        for (var group = 0; group < solution.Contacts.Count; group++)
        {
            var contact = solution.Contacts[group];
            if (!errors.TryGetValue(group, out var known))
            {
                errors[group] = known = ErrorsOf(contact);
            }

            if (known is not null && indentations.Of(solution, group) is { Depth: > 0 } indentation
                && (OfGap(contact, known.Gaps, indentation) ?? OfNormals(contact, known.Normals, indentation)) is { } doubt)
            {
                yield return doubt with { Group = contact.Group.Name };
            }
        }
    }

    // The pressure along the error of the normal is a friction that the curve would not have. Where the facets give way it shows
    // in the work that it does, and where they lock, in the torque that it holds.
    private Doubt? OfNormals(ContactResult contact, Vector3D[] errors, Indentation indentation)
    {
        var (work, greatest, place) = (0.0, 0.0, default(Vector3D));
        for (var index = 0; index < errors.Length; index++)
        {
            var point = contact.Points[index];
            var force = point.Weight * point.Pressure * errors[index];
            work += force.Dot(point.Slip);
            (greatest, place) = force.Length > greatest ? (force.Length, point.Point.Position) : (greatest, place);
        }

        var (torque, allowed) = greatest > 0 && problem.Model != Model.Axisymmetric ? Torque(contact, errors) : (0, 1);
        var share = Math.Abs(work) / indentation.Energy;
        var found = torque > allowed
            ? $"hold a torque of about {problem.Thickness * torque:G3}"
            : $"resist sliding, with about {100 * Math.Min(share, 1):0} % of the strain energy";
        var remedy = contact.Group.Against is null
            ? "Give the round side as an 'obstacle', whose normal is exact, or mesh the curve finely with equal facets"
            : "Mesh the curve finely, with equal facets or curved ones of second order";
        var excess = Math.Max(torque / allowed, share / MostShare);
        return !(excess > 1) ? null : new(
            DoubtKind.Faceted,
            $"The facets of '{contact.Group.Name}' {found}, most of all near {place}. The curve that they stand for would not: "
            + $"their normals are not its own. {remedy}. If nothing else stops the part from turning, add a support or friction.")
        {
            Place = place,
            Excess = excess,
        };
    }

    // The part of the pressure's torque about the middle of the surface that is due to the errors, and how much is harmless.
    private static (double Torque, double Allowed) Torque(ContactResult contact, Vector3D[] errors)
    {
        var (area, centre) = (0.0, default(Vector3D));
        foreach (var point in contact.Points)
        {
            (area, centre) = (area + point.Weight, centre + point.Weight * point.Point.Position);
        }

        Vector3D whole = default, spurious = default, force = default;
        var (inertia, harmless) = (0.0, 0.0);
        for (var index = 0; index < errors.Length; index++)
        {
            var point = contact.Points[index];
            var (arm, push) = (point.Point.Position - centre / area, point.Weight * point.Pressure);
            whole += push * arm.Cross(point.Point.Normal);
            spurious += push * arm.Cross(errors[index]);
            force += push * point.Point.Normal;
            inertia += point.Weight * arm.Dot(arm);
            harmless += point.Weight * point.FrictionTraction.Length + MostGrip * Math.Abs(push);
        }

        var torque = spurious == default ? 0 : Math.Min(spurious.Length, whole.Dot(spurious.Normalized()));
        return (torque, Math.Sqrt(inertia / area) * (MostFriction * force.Length + harmless));
    }

    private Doubt? OfGap(ContactResult contact, double[] gaps, Indentation indentation)
    {
        var (surface, excess, worst, sum, count) = (contact.Surface, 1.0, -1, 0.0, 0);
        foreach (var facet in gaps.Length > 0 ? surface.Facets : [])
        {
            foreach (var vertex in facet.Where(vertex => surface.Vertices[vertex].Pressure != 0))
            {
                (sum, count) = (sum + gaps[vertex], count + 1);
                foreach (var other in facet.Where(other => other != vertex))
                {
                    // A ripple of height e between points h apart changes the pressure by π E* e / (4 h).
                    var apart = (mesh.Nodes[surface.Nodes[vertex]] - mesh.Nodes[surface.Nodes[other]]).Length;
                    var give = 4 * apart * indentation.PeakPressure / (Math.PI * indentation.Modulus) + indentation.Layer;
                    if (Math.Abs(gaps[vertex] - gaps[other]) / (MostShare * give) is var ratio && ratio > excess)
                    {
                        (excess, worst) = (ratio, Math.Abs(gaps[vertex]) > Math.Abs(gaps[other]) ? vertex : other);
                    }
                }
            }
        }

        // An error that is the same everywhere changes the force.
        if (worst < 0 && count > 0 && Math.Abs(sum / count) / (MostShare * indentation.Depth) is > 1 and var bias)
        {
            var pressed = Enumerable.Range(0, gaps.Length).Where(vertex => surface.Vertices[vertex].Pressure != 0);
            (excess, worst) = (bias, pressed.MaxBy(vertex => Math.Abs(gaps[vertex])));
        }

        return worst < 0 ? null : new(
            DoubtKind.Faceted,
            $"Flat facets stand for a curve at '{contact.Group.Name}', and change the gap by about {Math.Abs(gaps[worst]):G2} "
            + $"near {mesh.Nodes[surface.Nodes[worst]]}. That changes the pressure by more than {100 * MostShare:0} %. "
            + "Write 'curved: true', so that 'refine' and 'order: 2' put new nodes on the curve, "
            + "or give the true gap as 'distance'.")
        {
            Place = mesh.Nodes[surface.Nodes[worst]],
            Excess = excess,
        };
    }

    // Null if the facets stand for no curve, or their errors cannot matter.
    private Errors? ErrorsOf(ContactResult contact)
    {
        var group = contact.Group;
        if (group.IsTied || (SmoothFacets.AreFlat(mesh, group.Facets) && SmoothFacets.AreFlat(mesh, group.Against ?? [])))
        {
            return null;
        }

        var own = new SmoothFacets(mesh, group.Facets);
        var measuresGap = group is { Distance: null, IsCut: false } && (group.Obstacle is not null || group.Against is not null);
        return new(
            measuresGap ? GapErrors(contact, own, group.Against is { } against ? new(mesh, against) : null) : [],
            group.Obstacle is null && own.HasCurves ? [.. contact.Points.Select(point => NormalError(own, point.Point))] : []);
    }

    private static Vector3D NormalError(SmoothFacets own, ContactPoint point)
    {
        var nearest = own.Tree.Nearest(point.Position);
        return point.Normal - (own.At(nearest.Index, nearest.Reference)?.Normal ?? point.Normal);
    }

    // A point at a node sees the error there. Gauss points and the points of a pair see that of the facets around the node.
    private static double[] GapErrors(ContactResult contact, SmoothFacets own, SmoothFacets? other)
    {
        var reach = other is null && contact.Group.Quadrature == ContactQuadrature.Nodal ? 0 : 0.5;
        var (sums, counts) = (new double[contact.Surface.Nodes.Length], new int[contact.Surface.Nodes.Length]);
        for (var facet = 0; facet < own.Tree.Maps.Length; facet++)
        {
            var (map, vertices) = (own.Tree.Maps[facet], contact.Surface.Facets[facet]);
            for (var a = 0; a < vertices.Length; a++)
            {
                var xi = map.Shape.Nodes[a] + reach * (map.Shape.Centroid - map.Shape.Nodes[a]);
                var opposite = other is { HasCurves: true } ? other.Tree.Nearest(map.At(xi).Position) : null;
                sums[vertices[a]] += (own.At(facet, xi)?.Height ?? 0)
                    + (opposite is null ? 0 : other!.At(opposite.Index, opposite.Reference)?.Height ?? 0);
                counts[vertices[a]]++;
            }
        }

        return [.. sums.Select((sum, vertex) => sum / counts[vertex])];
    }

    /// <param name="Gaps">How much too wide the gap is at each vertex; empty where it is not measured on the facets.</param>
    /// <param name="Normals">The error of ν at each point; empty where it is exact.</param>
    private sealed record Errors(double[] Gaps, Vector3D[] Normals);
}
