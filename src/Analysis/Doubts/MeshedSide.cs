using Hemivar.Contracts;
using Hemivar.Mechanics.Contact;
using Hemivar.Mechanics.Problems;
using Hemivar.Solver.Solutions;

namespace Hemivar.Analysis.Doubts;

/// <summary>
/// The second surface of a pair. Its contact points see means of the gap, so true gaps are compared with linearised ones at
/// the same place, and never with those means.
/// </summary>
/// <param name="solution">The step.</param>
/// <param name="contact">The pair's results.</param>
/// <param name="pair">What its vertices faced at the start.</param>
/// <param name="own">The curve that the group's facets stand for.</param>
/// <param name="faced">The same for the other surface.</param>
internal sealed class MeshedSide(
    Solution solution, ContactResult contact, PairVertices pair, Lazy<SmoothFacets> own, Lazy<SmoothFacets> faced) : OtherSide
{
    /// <summary>A mean leaves single nodes this share of the greatest displacement, even where nothing presses.</summary>
    private const double LeastCut = 0.01;

    /// <summary>A point lies beyond a surface's edge if its foot is more than this share of a facet to the side.</summary>
    private const double MostSideways = 1e-6;

    public override string Name => contact.Group.IsCut ? "its other face" : $"'{contact.Group.AgainstName}'";

    public override string SlidingRemedy =>
        "Draw the bodies where they end up, or model the stiffer one as an 'obstacle' with 'sliding: large'.";

    public override string CuttingRemedy =>
        "Use a finer mesh there, and name the surface with the smaller facets as 'group' and the other as 'against'.";

    public override double PenetrationAt(int vertex)
    {
        var (seen, place) = (contact.Surface.Vertices[vertex], pair.Own[vertex]);
        if (place.Shares.Count == 0)
        {
            // It faced nothing, but may have come over the other surface from beyond its edge.
            var jump = JumpAt(contact.Surface, vertex, place);
            return jump.Length > place.Distance && Locate(seen.Point.Position + jump, seen.Point.Normal) is var (beyond, _)
                ? -beyond
                : seen.Penetration;
        }

        if (seen.Slip == default || seen.Penetration + seen.Slip.Length < 0
            || Locate(seen.Point.Position + seen.Slip, seen.Point.Normal) is not var (distance, facet))
        {
            return seen.Penetration;
        }

        // Sliding changes the distance by no more than its length. What the kinks of a smooth surface add to that is not real.
        var change = Math.Clamp(place.Distance - distance, -seen.Slip.Length, seen.Slip.Length);
        var kinks = faced.Value.MostDeviation(facet) + faced.Value.MostDeviation(place.Facet);
        return seen.Penetration + change - Math.Clamp(change, -kinks, kinks);
    }

    public override IEnumerable<Cut> Cuts(double greatestSeen, double limit)
    {
        limit = Math.Max(limit, LeastCut * solution.MaxDisplacement);
        return Search(contact.Surface, pair.Own, faced).Concat(Search(contact.Other!, pair.Other, own));

        IEnumerable<Cut> Search(ContactSurface surface, FacedPlace[] places, Lazy<SmoothFacets> opposite)
        {
            for (var vertex = 0; vertex < places.Length; vertex++)
            {
                var (point, place) = (surface.Vertices[vertex].Point, places[vertex]);
                var stated = contact.Group.Distance?.At(point.Position, solution.Time);
                var depth = JumpAt(surface, vertex, place).Dot(point.Normal) - (stated ?? place.Distance) - greatestSeen;
                if (place.Shares.Count == 0 || !(depth > limit))
                {
                    continue;
                }

                // A flat facet also cuts what the curve that it stands for would only touch, and tilts the normal of a slip.
                var tilt = (point.Normal + opposite.Value.Tree.Maps[place.Facet].Normal).Length;
                depth -= tilt * surface.Vertices[vertex].Slip.Length;
                depth -= stated is null ? opposite.Value.MostDeviation(place.Facet) : 0;
                if (depth > limit)
                {
                    yield return new(depth, point.Position, own.Value.Tree.Nearest(point.Position).Index);
                }
            }
        }
    }

    /// <summary>
    /// The slip over the contact's width along it, as a mean over the force; null with no force. That width is √12 times the
    /// standard deviation of the force's place, as it is for a uniform strip.
    /// </summary>
    public MeanSlide? Slide()
    {
        var (force, centre) = (0.0, default(Vector3D));
        foreach (var point in contact.Points)
        {
            force += ForceAt(point);
            centre += ForceAt(point) * point.Point.Position;
        }

        if (force == 0)
        {
            return null;
        }

        // The rows of the covariance of the place.
        Vector3D alongX = default, alongY = default, alongZ = default;
        foreach (var point in contact.Points)
        {
            var offset = point.Point.Position - centre / force;
            var weighted = ForceAt(point) / force * offset;
            (alongX, alongY, alongZ) = (alongX + offset.X * weighted, alongY + offset.Y * weighted, alongZ + offset.Z * weighted);
        }

        var slide = new MeanSlide(0, 0, default);
        foreach (var point in contact.Points.Where(point => ForceAt(point) > 0 && point.Slip != default))
        {
            var (slip, direction) = (point.Slip.Length, point.Slip.Normalized());
            var variance = direction.Dot(new(alongX.Dot(direction), alongY.Dot(direction), alongZ.Dot(direction)));
            var width = Math.Sqrt(12 * Math.Max(variance, 0) + SquaredWidthOf(point));
            var share = slide.Share + ForceAt(point) / force * slip / width;
            slide = slip > slide.Greatest ? new(share, slip, point.Point.Position) : slide with { Share = share };
        }

        return slide;

        static double ForceAt(in ContactPointResult point) =>
            point.Weight * double.Hypot(point.Pressure, point.FrictionTraction.Length);
    }

    // A single point is as wide as the area that it stands for.
    private double SquaredWidthOf(in ContactPointResult point) => solution.Problem.Model switch
    {
        Model.Solid => point.Weight,
        Model.Axisymmetric => Math.Pow(Indentation.MeridianOf(point), 2),
        _ => point.Weight * point.Weight,
    };

    // u - u' at a vertex of either surface.
    private Vector3D JumpAt(ContactSurface surface, int vertex, FacedPlace place) =>
        solution.DisplacementOf(surface.Nodes[vertex])
        - place.Value.Apply(solution.Displacement, solution.Problem.Mesh.Dimension);

    // The signed distance from the undeformed other surface, with the facet there. Null for a point that does not face it.
    private (double Distance, int Facet)? Locate(Vector3D position, Vector3D outward)
    {
        var hit = faced.Value.Tree.Nearest(position);
        var map = faced.Value.Tree.Maps[hit.Index];
        var (foot, _, _, normal) = map.At(hit.Reference);
        var faces = normal.Dot(outward) < 0 && (position - foot).Cross(normal).Length <= MostSideways * map.Size;
        return faces ? ((position - foot).Dot(normal), hit.Index) : null;
    }
}

/// <summary>How far two bodies have slid on each other.</summary>
/// <param name="Share">The mean slip over the width of their contact.</param>
/// <param name="Greatest">The greatest slip under a force.</param>
/// <param name="Place">Where that is.</param>
internal sealed record MeanSlide(double Share, double Greatest, Vector3D Place);
