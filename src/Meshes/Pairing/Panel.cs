using Hemivar.Contracts;

namespace Hemivar.Meshes.Pairing;

/// <summary>A facet or a part of one, with its edges taken as straight so that it can be clipped.</summary>
/// <param name="Straight">The linear facet through its corners.</param>
/// <param name="Corners">The ξ of those corners on the whole facet.</param>
/// <param name="Share">Its share of the whole facet's reference cell.</param>
internal sealed record Panel(FacetMap Straight, Vector3D[] Corners, double Share)
{
    /// <summary>Seen along the normal, an edge may stray from its chord by this share of the facet's size.</summary>
    private const double MostStray = 0.004;

    private const int MostDivisions = 4;

    /// <summary>The panels that tile a facet: one, unless its edges are visibly curved.</summary>
    public static List<Panel> Of(FacetMap facet)
    {
        var linear = ReferenceCell.Of(facet.Shape.LinearType);
        if (facet.Shape.Order == 1)
        {
            return [new(facet, linear.Nodes, 1)];
        }

        // An edge divided in n strays n² times less.
        var divisions = Math.Clamp((int)Math.Ceiling(Math.Sqrt(Stray(facet) / MostStray)), 1, MostDivisions);
        var panels = new List<Panel>();
        foreach (var corners in Tiles(linear, divisions))
        {
            var positions = new Vector3D[corners.Length];
            for (var corner = 0; corner < corners.Length; corner++)
            {
                positions[corner] = facet.At(corners[corner]).Position;
            }

            panels.Add(new(new(linear, positions), corners, Math.Pow(divisions, -linear.Dimension)));
        }

        return panels;
    }

    /// <summary>The ξ on the whole facet of a point of the panel.</summary>
    public Vector3D OnFacet(Vector3D xi)
    {
        Span<double> values = stackalloc double[FacetMap.MostNodes];
        Straight.ValuesAt(xi, values);
        Vector3D sum = default;
        for (var corner = 0; corner < Corners.Length; corner++)
        {
            sum += values[corner] * Corners[corner];
        }

        return sum;
    }

    /// <summary>The corners in a frame's coordinates, anticlockwise about its normal.</summary>
    public List<Vector3D> SeenIn(in PlaneFrame frame)
    {
        var outline = new List<Vector3D>(Corners.Length);
        foreach (var position in Straight.Positions)
        {
            outline.Add(frame.ToLocal(position));
        }

        if (Polygons.Measure(outline) < 0)
        {
            outline.Reverse();
        }

        return outline;
    }

    private static double Stray(FacetMap facet)
    {
        var stray = 0.0;
        for (var node = facet.Shape.CornerCount; node < facet.Shape.NodeCount; node++)
        {
            var offset = facet.Positions[node];
            foreach (var corner in facet.Shape.CornersOfNode[node])
            {
                offset -= facet.Positions[corner] / facet.Shape.CornersOfNode[node].Length;
            }

            stray = Math.Max(stray, offset.Cross(facet.Normal).Length / facet.Size);
        }

        return stray;
    }

    private static List<Vector3D[]> Tiles(ReferenceCell linear, int divisions)
    {
        var tiles = new List<Vector3D[]>();
        var across = (linear.Nodes[1] - linear.Nodes[0]) / divisions;
        var up = (linear.Nodes[^1] - linear.Nodes[0]) / divisions;
        for (var row = 0; row < (linear.Dimension == 1 ? 1 : divisions); row++)
        {
            var columns = linear.Type == CellType.Tri3 ? divisions - row : divisions;
            for (var column = 0; column < columns; column++)
            {
                var start = linear.Nodes[0] + column * across + row * up;
                tiles.Add(linear.Type switch
                {
                    CellType.Line2 => [start, start + across],
                    CellType.Tri3 => [start, start + across, start + up],
                    _ => [start, start + across, start + across + up, start + up],
                });
                if (linear.Type == CellType.Tri3 && column < columns - 1)
                {
                    tiles.Add([start + across, start + across + up, start + up]);
                }
            }
        }

        return tiles;
    }
}
