using Hemivar.Contracts;

namespace Hemivar.Meshes.Pairing;

/// <summary>
/// Divides a facet into the pieces that face the facets of another surface. Those are projected along the facet's normal and
/// clipped against it, so the shape functions of both are smooth on each piece. It may be used from several threads.
/// </summary>
/// <param name="mesh">The mesh.</param>
/// <param name="others">The other surface.</param>
public sealed class SurfaceOverlap(Mesh mesh, Facet[] others)
{
    /// <summary>
    /// Facets face each other while their normals are within 84° of opposite. Beyond that, a projection only grazes.
    /// </summary>
    private const double LeastFacing = 0.1;

    /// <summary>A share of a facet's size or area that is the rounding of the mesh's coordinates.</summary>
    private const double Rounding = 1e-11;

    /// <summary>Only a thin shim can lie between two facets that are closer than this share of their cells' depth.</summary>
    private const double ClearDepth = 0.5;

    /// <summary>Pieces that add up to more than this share of their facet lie behind one another.</summary>
    private const double MostCoverage = 1.001;

    /// <summary>
    /// Added to a rule's degree on a distorted facet, whose shape functions are not polynomials of the position.
    /// </summary>
    private const int DistortedDegrees = 2;

    /// <summary>The same between parallel facets, where the patch test can be met to rounding.</summary>
    private const int ParallelDistortedDegrees = 10;

    private readonly List<Panel>?[] otherPanels = new List<Panel>?[others.Length];

    public FacetTree Others { get; } = new(mesh, others);

    /// <summary>
    /// The pieces of a facet, with points that integrate the product of two shape functions, and of the radius in 2D.
    /// </summary>
    /// <param name="facet">The facet.</param>
    /// <param name="isPrecise">
    /// Whether distorted facets get the many more points that make the integrals exact to rounding.
    /// </param>
    public List<OverlapPiece> PiecesOf(Facet facet, bool isPrecise = true)
    {
        var own = FacetMap.Of(mesh, facet, mesh.Nodes);
        if (TwinOf(own, isPrecise) is { } whole)
        {
            return [whole];
        }

        var pieces = new List<OverlapPiece>();
        foreach (var panel in Panel.Of(own))
        {
            AddPieces(own, panel, isPrecise, pieces);
        }

        var areLayered = pieces.Sum(piece => piece.Area) > MostCoverage * own.Area;
        pieces.RemoveAll(piece => IsHidden(facet, own, piece, areLayered));

        // Where the other surface has a step, the far level would only spoil the mean distance of the near one.
        var nearest = double.PositiveInfinity;
        pieces.ForEach(piece => nearest = Math.Min(nearest, piece.LeastDistance));
        pieces.RemoveAll(piece => piece.LeastDistance > nearest + own.Size);
        return pieces;
    }

    // The total degree of the shape functions.
    private static int DegreeOf(FacetMap facet) => facet.Shape.IsSimplex ? facet.Shape.Order : 2 * facet.Shape.Order;

    private static int DegreeFor(FacetMap own, FacetMap other, bool isPrecise)
    {
        var degree = DegreeOf(own) + Math.Max(DegreeOf(own), DegreeOf(other)) + (own.Shape.Dimension == 1 ? 1 : 0);
        if (!isPrecise || (own.IsAffine && other.IsAffine))
        {
            return degree;
        }

        return degree + (own.Normal.Dot(other.Normal) < Rounding - 1 ? ParallelDistortedDegrees : DistortedDegrees);
    }

    private static OverlapPoint? PointAt(FacetMap own, Vector3D xi, double weight, FacetMap other, Vector3D direction)
    {
        var point = own.At(xi);
        return other.Meet(point.Position, direction) is var (otherXi, along)
            ? new(
                xi,
                otherXi,
                weight * FacetMap.AreaFactor(point),
                point.Position,
                point.AlongZeta,
                along * direction.Dot(point.AlongZeta))
            : null;
    }

    // The faces of a cut, and any whose corners match, need no clipping.
    private OverlapPiece? TwinOf(FacetMap own, bool isPrecise)
    {
        var reach = Rounding * own.Size * new Vector3D(1, 1, 1);
        foreach (var index in Others.Within(PlaneFrame.Through(own.Centre, own.Normal), new(-reach, reach)))
        {
            var other = Others.Maps[index];
            var isTwin = other.Shape == own.Shape && other.Normal.Dot(own.Normal) < 0;
            for (var corner = 0; isTwin && corner < own.Shape.CornerCount; corner++)
            {
                isTwin = other.Positions.Contains(own.Positions[corner]);
            }

            if (!isTwin)
            {
                continue;
            }

            var piece = new OverlapPiece(index);
            var rule = QuadratureRule.For(own.Shape.Type, 2 * own.Shape.Order + (isPrecise ? 3 : 2 - own.Shape.Dimension));
            for (var point = 0; point < rule.Points.Length; point++)
            {
                piece.Add(PointAt(own, rule.Points[point], rule.Weights[point], other, own.Normal));
            }

            Array.ForEach(own.Shape.Nodes, node => piece.Add(PointAt(own, node, 0, other, own.Normal)));
            return piece;
        }

        return null;
    }

    private void AddPieces(FacetMap own, Panel panel, bool isPrecise, List<OverlapPiece> pieces)
    {
        var frame = PlaneFrame.Through(panel.Straight.Centre, panel.Straight.Normal);
        var window = panel.SeenIn(frame);
        var (low, high) = BoundingBox.Around([.. window]);
        var column = new BoundingBox(low with { Z = double.NegativeInfinity }, high with { Z = double.PositiveInfinity });
        foreach (var index in Others.Within(frame, column))
        {
            var other = Others.Maps[index];
            if (other.Normal.Dot(frame.Normal) > -LeastFacing)
            {
                continue;
            }

            foreach (var otherPanel in otherPanels[index] ??= Panel.Of(other))
            {
                var polygon = Polygons.Intersect(otherPanel.SeenIn(frame), window);
                if (Polygons.Measure(polygon) > Rounding * Polygons.Measure(window))
                {
                    var piece = new OverlapPiece(index);
                    Polygons.Integrate(
                        polygon, DegreeFor(own, other, isPrecise), (local, area) => piece.Add(Lift(local, area, other)));
                    polygon.ForEach(corner => piece.Add(Lift(corner, 0, other)));
                    pieces.AddRange(piece.Points.Count > 0 ? [piece] : []);
                }
            }
        }

        // From a point of the plane, with its area there, to the facet.
        OverlapPoint? Lift(Vector3D local, double area, FacetMap other)
        {
            if (panel.Straight.Meet(frame.OnPlane(local), frame.Normal) is not var (xi, _))
            {
                return null;
            }

            var areaPerReference = Math.Abs((panel.Straight.At(xi) with { AlongZeta = frame.Normal }).Determinant);
            return PointAt(own, panel.OnFacet(xi), area / areaPerReference * panel.Share, other, frame.Normal);
        }
    }

    // The far sides of two bodies face each other too, backwards through both, and so do the two sides of one wall.
    // Only a free line of sight makes a pair.
    private bool IsHidden(Facet facet, FacetMap own, OverlapPiece piece, bool areLayered)
    {
        var (point, otherFacet, other) = (piece.Points[0], others[piece.Other], Others.Maps[piece.Other]);
        var sight = other.At(point.OtherReference).Position - point.Position;
        var depth = Math.Min(OuterSurface.DepthOf(mesh, facet, own), OuterSurface.DepthOf(mesh, otherFacet, other));
        var body = OuterSurface.BodyOf(mesh, facet);
        var mayBeFarSide = point.Distance < 0 && body == OuterSurface.BodyOf(mesh, otherFacet);
        if (sight.Length <= Rounding * own.Size || (sight.Length <= ClearDepth * depth && !areLayered && !mayBeFarSide))
        {
            return false;
        }

        var (outer, distance) = (OuterSurface.Of(mesh), Math.CopySign(sight.Length, point.Distance));
        return outer.IsBlocked(point.Position, sight / distance, distance, depth)
            || (mayBeFarSide && !outer.IsInside(body, point.Position, sight / distance, depth));
    }
}
