using Hemivar.Contracts;
using Hemivar.Mechanics.Problems;
using Hemivar.Meshes;
using Hemivar.Meshes.Pairing;
using Hemivar.Solver.Solutions;

namespace Hemivar.Analysis.Doubts;

/// <summary>
/// The laws see a gap that is linear in u, and only at the contact points. This measures the true gap of the displaced surface:
/// at the vertices for <c>large-sliding</c>, and inside the facets for <c>between-points</c>.
/// </summary>
internal sealed class TrueGaps(Problem problem) : DoubtSource
{
    /// <summary>An error in the gap of this share of the indentation changes the force by as much, or more.</summary>
    private const double MostSlidingError = 0.1;

    /// <summary>
    /// The edge of a flat punch cuts any facet that it lies on, and a smooth one that few points carry cuts by an eighth.
    /// </summary>
    private const double MostCutting = 0.25;

    /// <summary>A gap below this share of the coordinates is their rounding, or that of the search for a surface.</summary>
    private const double Rounding = 1e-9;

    /// <summary>Two bodies pass their force where they first faced each other. It may be this share of its width off.</summary>
    private const double MostMisplacement = 0.1;

    private readonly Indentations indentations = new();
    private readonly Lazy<SmoothFacets>[] own = [.. problem.Contacts.Select(group => Smooth(problem, group.Facets))];
    private readonly Lazy<SmoothFacets>[] faced = [.. problem.Contacts.Select(group => Smooth(problem, group.Against ?? []))];

    // Where the vertices are wrong, what lies between them adds nothing.
    public override IEnumerable<Doubt> OfStep(Solution solution) =>
        Surveys(solution).Select(step => AtVertices(step) ?? Cutting(step)).OfType<Doubt>();

    /// <summary>
    /// The facets that the other side cuts between the points, where the gaps at the points themselves are right.
    /// </summary>
    public IEnumerable<Facet> CutFacets(Solution solution) =>
        from step in Surveys(solution)
        where AtVertices(step) is null
        from cut in step.Cuts()
        select step.Contact.Group.Facets[cut.Facet];

    private IEnumerable<Survey> Surveys(Solution solution)
    {
        foreach (var (group, contact) in solution.Contacts.Index())
        {
            if (contact.Points.Count > 0 && OtherSideOf(solution, group) is { } other)
            {
                yield return new(contact, other, indentations.Of(solution, group));
            }
        }
    }

    private static Doubt? AtVertices(Survey step) =>
        Misplacement(step) ?? (step.Contact.Group.HasLargeSliding ? Growth(step) : Sliding(step));

    private static Lazy<SmoothFacets> Smooth(Problem problem, Facet[] facets) => new(() => new(problem.Mesh, facets));

    private static Doubt? Misplacement(Survey step)
    {
        if (step.Other is not MeshedSide meshed || meshed.Slide() is not { Share: > MostMisplacement } slide)
        {
            return null;
        }

        return new(
            DoubtKind.LargeSliding,
            $"'{step.Contact.Group.Name}' has slid along {meshed.Name} by {100 * slide.Share:0} % of the width of their contact, "
            + $"and by {slide.Greatest:G3} at {slide.Place}. The force still passes where the two faced each other at the start. "
            + meshed.SlidingRemedy)
        {
            Place = slide.Place,
            Group = step.Contact.Group.Name,
            Excess = slide.Share / MostMisplacement,
        };
    }

    private static Doubt? Sliding(Survey step)
    {
        var (worst, excess) = (-1, 1.0);
        for (var vertex = 0; vertex < step.Contact.Surface.Nodes.Length; vertex++)
        {
            // At an open point only a penetration that was missed is wrong.
            var (seen, actual) = (step.Contact.Surface.Vertices[vertex], step.Other.PenetrationAt(vertex));
            var error = seen.Pressure != 0 ? Math.Abs(actual - seen.Penetration) : actual - Math.Max(seen.Penetration, 0);
            var depth = Math.Max(step.Depth, seen.Penetration);
            if (error / (MostSlidingError * depth + step.Noise) is var ratio && ratio > excess)
            {
                (worst, excess) = (vertex, ratio);
            }
        }

        if (worst < 0)
        {
            return null;
        }

        var (found, name) = (step.Contact.Surface.Vertices[worst], step.Contact.Group.Name);
        var inside = step.Other.PenetrationAt(worst);
        var truth = inside > 0 ? $"{inside:G3} inside {step.Other.Name}" : $"{-inside:G3} clear of {step.Other.Name}";
        return new(
            DoubtKind.LargeSliding,
            $"The point {found.Point.Position} of '{name}' has slid by {found.Slip.Length:G3}, too far for a gap that is taken "
            + $"before it moves. It lies {truth}, where its laws see a penetration of {step.Rounded(found.Penetration):G3}. "
            + step.Other.SlidingRemedy)
        {
            Place = found.Point.Position,
            Group = name,
            Excess = excess,
        };
    }

    // A body that is small beside the hollow in which it slides grows too, but by little beside what the curvature adds.
    private static Doubt? Growth(Survey step)
    {
        var (rigid, group) = ((RigidSide)step.Other, step.Contact.Group);
        var (place, worst, excess) = (default(Vector3D), 0.0, 1.0);
        foreach (var (vertex, seen) in step.Contact.Surface.Vertices.Index())
        {
            // An open point counts if the growth may have opened it.
            if (seen.Pressure != 0 || rigid.Turning.GrowthAt(seen.Point.Position).Dot(seen.Point.Normal) < seen.Penetration)
            {
                var (growth, curvature) = rigid.SecondOrderAt(vertex);
                var ratio = growth / (MostSlidingError * Math.Max(step.Interference, curvature) + step.Noise);
                (place, worst, excess) = ratio > excess ? (seen.Point.Position, growth, ratio) : (place, worst, excess);
            }
        }

        return worst == 0 ? null : new(
            DoubtKind.LargeStrain,
            $"'{group.Name}' turns by {double.RadiansToDegrees(rigid.Turning.Rotation.Length):G2}°, "
            + $"and the small-strain model lets it grow as it turns. That changes the gap at {place} by {worst:G2}, "
            + $"where the contact presses in by about {step.Interference:G2}. "
            + "If it turns about the axis of a round obstacle, remove 'sliding: large', which it does not need.")
        {
            Place = place,
            Group = group.Name,
            Excess = excess,
        };
    }

    private Doubt? Cutting(Survey step)
    {
        if (step.Cuts().MaxBy(cut => cut.Depth) is not { } cut)
        {
            return null;
        }

        var name = step.Contact.Group.Name;
        var size = FacetMap.Of(problem.Mesh, step.Contact.Group.Facets[cut.Facet], problem.Mesh.Nodes).Size;
        var beside = step.Depth > 0 ? $"The contact presses in by about {step.Depth:G2}" : "No point carries a pressure";
        return new(
            DoubtKind.BetweenPoints,
            $"Near {cut.Place}, {step.Other.Name} cuts {cut.Depth:G3} deep into '{name}' between its contact points, "
            + $"on a facet of size {size:G3}. {beside}. {step.Other.CuttingRemedy}")
        {
            Place = cut.Place,
            Group = name,
            Excess = cut.Depth / step.MostCut,
        };
    }

    // Null where the linearised gap cannot be wrong, or there is no other to compare it with.
    private OtherSide? OtherSideOf(Solution solution, int group) => solution.Contacts[group] switch
    {
        { Group.IsTied: true } => null,
        { Group.Obstacle: PlaneObstacle { Normal.VariesInSpace: false, Point.VariesInSpace: false } } => null,
        { Group.Obstacle: { } obstacle } contact => new RigidSide(solution, contact, obstacle, own[group]),
        { Pair: { } pair } contact => new MeshedSide(solution, contact, pair, own[group], faced[group]),
        _ => null,
    };

    /// <summary>One contact in one step, with the sizes that its gaps are judged by.</summary>
    private sealed class Survey
    {
        public Survey(ContactResult contact, OtherSide other, Indentation indentation)
        {
            (Contact, Other, Depth, Interference) = (contact, other, indentation.Depth, indentation.Interference);
            foreach (var vertex in contact.Surface.Vertices)
            {
                Noise = Math.Max(Noise, Rounding * vertex.Point.Position.Length);
            }

            foreach (var point in contact.Points)
            {
                GreatestSeen = Math.Max(GreatestSeen, point.Penetration);
            }
        }

        public ContactResult Contact { get; }

        public OtherSide Other { get; }

        public double Depth { get; }

        public double Interference { get; }

        public double Noise { get; }

        /// <summary>The greatest penetration that the laws know of, or zero.</summary>
        public double GreatestSeen { get; }

        public double MostCut => MostCutting * Depth + Noise;

        public IEnumerable<Cut> Cuts() => Other.Cuts(GreatestSeen, MostCut);

        public double Rounded(double length) => Math.Abs(length) > Noise ? length : 0;
    }
}
