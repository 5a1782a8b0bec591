using Hemivar.Contracts;

namespace Hemivar.Meshes.Pairing;

/// <summary>The map x(ξ) of one facet, from the positions of its nodes. In 2D the second tangent is the z axis.</summary>
public sealed class FacetMap
{
    /// <summary>The most nodes that a facet of any type has.</summary>
    public const int MostNodes = 9;

    /// <summary>Newton's method converges quadratically, so a step this short in ξ leaves an error of rounding.</summary>
    private const double SettledStep = 1e-8;

    private const int MostSteps = 20;

    /// <summary>A node within this share of the facet's size of its place in an affine map is there but for rounding.</summary>
    private const double Rounding = 1e-10;

    /// <summary>
    /// A quadratic facet bulges beyond the box of its nodes by less than this many times its nodes' distance from an affine map.
    /// </summary>
    private const double Bulge = 1;

    private readonly Vector3D[] positions;
    private readonly MappedPoint middle;

    public FacetMap(ReferenceCell shape, Vector3D[] positions)
    {
        (Shape, this.positions) = (shape, positions);
        middle = At(shape.Centroid);
        var box = BoundingBox.Around(positions);
        var warp = 0.0;
        for (var node = 0; node < positions.Length; node++)
        {
            var offset = shape.Nodes[node] - shape.Centroid;
            var affine = middle.Position + offset.X * middle.AlongXi + offset.Y * middle.AlongEta;
            warp = Math.Max(warp, (positions[node] - affine).Length);
            Size = Math.Max(Size, 2 * (positions[node] - middle.Position).Length);
        }

        IsAffine = warp <= Rounding * Size;
        var margin = shape.Order == 2 ? Bulge * warp * new Vector3D(1, 1, 1) : default;
        Box = new(box.Low - margin, box.High + margin);
    }

    public ReferenceCell Shape { get; }

    public ReadOnlySpan<Vector3D> Positions => positions;

    public Vector3D Centre => middle.Position;

    /// <summary>The outward unit normal at the centre.</summary>
    public Vector3D Normal => middle.AlongZeta;

    /// <summary>The diameter of the ball about the centre that holds the nodes.</summary>
    public double Size { get; }

    /// <summary>The area, or the length in 2D.</summary>
    public double Area
    {
        get
        {
            var (rule, area) = (QuadratureRule.For(Shape.Type, IsAffine ? 0 : Shape.Order + 1), 0.0);
            for (var point = 0; point < rule.Points.Length; point++)
            {
                area += rule.Weights[point] * AreaFactor(IsAffine ? middle : At(rule.Points[point]));
            }

            return area;
        }
    }

    public bool IsAffine { get; }

    public BoundingBox Box { get; }

    /// <summary>The facet of a mesh whose nodes are at the given positions.</summary>
    public static FacetMap Of(Mesh mesh, Facet facet, Vector3D[] nodePositions)
    {
        var side = mesh.SideOf(facet);
        var cellNodes = mesh.NodesOf(facet.Cell);
        var positions = new Vector3D[side.Nodes.Length];
        for (var node = 0; node < positions.Length; node++)
        {
            positions[node] = nodePositions[cellNodes[side.Nodes[node]]];
        }

        return new(ReferenceCell.Of(side.Type), positions);
    }

    /// <summary>dS / dξ dη at a point that <see cref="At"/> gave.</summary>
    public static double AreaFactor(in MappedPoint point) => point.AlongXi.Cross(point.AlongEta).Length;

    /// <summary>The position and the tangents at ξ, with the outward unit normal as the third column.</summary>
    public MappedPoint At(Vector3D xi)
    {
        Span<double> values = stackalloc double[MostNodes];
        Span<Vector3D> gradients = stackalloc Vector3D[MostNodes];
        Shape.Evaluate(xi, values, gradients);
        Vector3D offset = default, first = default, second = Shape.Dimension == 1 ? Vector3D.Axis(2) : default;
        for (var node = 1; node < positions.Length; node++)
        {
            var relative = positions[node] - positions[0];
            offset += values[node] * relative;
            first += gradients[node].X * relative;
            second += gradients[node].Y * relative;
        }

        return new(positions[0] + offset, first, second, first.Cross(second).Normalized());
    }

    /// <summary>The shape functions at ξ.</summary>
    public void ValuesAt(Vector3D xi, Span<double> values) => Shape.Evaluate(xi, values, stackalloc Vector3D[MostNodes]);

    /// <summary>
    /// Solves x(ξ) = origin + t direction, on the facet or on its continuation. Null if the line misses even that.
    /// </summary>
    public (Vector3D Reference, double Along)? Meet(Vector3D origin, Vector3D direction)
    {
        var (xi, point) = (Shape.Centroid, middle);
        for (var count = 0; count < MostSteps; count++)
        {
            var solved = (point with { AlongZeta = direction }).StepFor(origin - point.Position);
            var step = InFacet(solved);
            if (!double.IsFinite(solved.Length))
            {
                return null;
            }

            xi += step;
            if (IsAffine || step.Length < SettledStep)
            {
                return (xi, -solved.Z);
            }

            point = At(xi);
        }

        return null;
    }

    /// <summary>The ξ of the facet's point that is nearest to a position.</summary>
    public Vector3D NearestTo(Vector3D position)
    {
        var (xi, point) = (Shape.Centroid, middle);
        for (var count = 0; count < MostSteps; count++)
        {
            var next = NearestInTangentPlane(xi, point, position);
            if (IsAffine || (next - xi).Length < SettledStep)
            {
                return next;
            }

            (xi, point) = (next, At(next));
        }

        return xi;
    }

    private Vector3D InFacet(Vector3D step) => new(step.X, Shape.Dimension == 1 ? 0 : step.Y, 0);

    // The foot of the position on the tangent plane at ξ if that is in the facet, and else the nearest point of the facet's
    // edges.
    private Vector3D NearestInTangentPlane(Vector3D xi, MappedPoint point, Vector3D position)
    {
        var foot = xi + InFacet(point.StepFor(position - point.Position));
        if (Shape.DistanceOutside(foot) <= 0)
        {
            return foot;
        }

        var (nearest, least) = (xi, double.PositiveInfinity);
        for (var corner = 0; corner < Shape.CornerCount; corner++)
        {
            var (from, to) = (Shape.Nodes[corner], Shape.Nodes[(corner + 1) % Shape.CornerCount]);
            var edge = InSpace(to - from);
            var onEdge = from + Math.Clamp(InSpace(foot - from).Dot(edge) / edge.Dot(edge), 0, 1) * (to - from);
            var distance = InSpace(onEdge - foot).Length;
            (nearest, least) = distance < least ? (onEdge, distance) : (nearest, least);
        }

        return nearest;

        Vector3D InSpace(Vector3D step) => step.X * point.AlongXi + step.Y * point.AlongEta;
    }
}
