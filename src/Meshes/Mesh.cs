using Hemivar.Contracts;
using Hemivar.Numerics;

namespace Hemivar.Meshes;

/// <summary>The cells of the bodies, positively oriented, with the nodes they use. In 2D every z is zero.</summary>
public sealed class Mesh(int dimension, Vector3D[] nodes, CellList cells, IReadOnlyList<PhysicalGroup> groups)
{
    private MeshTopology? topology;
    private double largestCellDiameter;

    public int Dimension { get; } = dimension;

    public Vector3D[] Nodes { get; } = nodes;

    public CellList Cells { get; } = cells;

    /// <summary>The physical groups, by dimension and then by tag.</summary>
    public IReadOnlyList<PhysicalGroup> Groups { get; } = groups;

    /// <summary>What the user should know about how the file was read.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>
    /// Each node's place on the smooth surfaces, null for an inner node. Null itself if new nodes follow the cells.
    /// </summary>
    internal SurfacePlace?[]? Places { get; init; }

    /// <summary>Whether new nodes are put on the smooth surfaces through the old ones.</summary>
    public bool IsCurved => Places is not null;

    public int CellCount => Cells.Count;

    /// <summary>The highest order of any cell, 1 or 2.</summary>
    public int Order => Cells.DistinctTypes().Exists(type => ReferenceCell.Of(type).Order == 2) ? 2 : 1;

    public MeshTopology Topology => LazyInitializer.EnsureInitialized(ref topology, () => new MeshTopology(this));

    /// <summary>The mesh size h: the largest distance between two corners of one cell.</summary>
    public double LargestCellDiameter
    {
        get
        {
            if (largestCellDiameter == 0)
            {
                var largest = new double[Workers.Count];
                Workers.ForRanges(CellCount, 8192, (from, to, worker) =>
                {
                    var diameter = largest[worker];
                    for (var cell = from; cell < to; cell++)
                    {
                        diameter = double.MaxNative(diameter, DiameterOf(cell));
                    }

                    largest[worker] = diameter;
                });
                largestCellDiameter = largest.Max();
            }

            return largestCellDiameter;
        }
    }

    public CellType TypeOf(int cell) => Cells.TypeOf(cell);

    public ReferenceCell ShapeOf(int cell) => ReferenceCell.Of(Cells.TypeOf(cell));

    public ReadOnlySpan<int> NodesOf(int cell) => Cells.NodesOf(cell);

    public CellSide SideOf(Facet facet) => ShapeOf(facet.Cell).Sides[facet.Side];

    /// <summary>The nodes of a facet, in the order that makes its normal point outward.</summary>
    public int[] NodesOf(Facet facet)
    {
        var cellNodes = NodesOf(facet.Cell);
        var local = SideOf(facet).Nodes;
        var facetNodes = new int[local.Length];
        for (var index = 0; index < local.Length; index++)
        {
            facetNodes[index] = cellNodes[local[index]];
        }

        return facetNodes;
    }

    /// <summary>The position and the Jacobian at the reference point ξ of a cell.</summary>
    public MappedPoint Map(int cell, Vector3D xi) => MappedPoint.At(ShapeOf(cell), NodesOf(cell), Nodes, xi);

    /// <summary>For each cell the lowest tag among its groups, or 0 if it is in none.</summary>
    public int[] PhysicalTags()
    {
        var tags = new int[CellCount];
        for (var group = Groups.Count - 1; group >= 0; group--)
        {
            foreach (var cell in Groups[group].Cells)
            {
                tags[cell] = Groups[group].Tag;
            }
        }

        return tags;
    }

    /// <summary>The largest distance between two corners of a cell.</summary>
    public double DiameterOf(int cell)
    {
        var corners = NodesOf(cell)[..ShapeOf(cell).CornerCount];
        var square = 0.0;
        for (var first = 1; first < corners.Length; first++)
        {
            for (var second = 0; second < first; second++)
            {
                var chord = Nodes[corners[first]] - Nodes[corners[second]];
                square = double.MaxNative(square, chord.Dot(chord));
            }
        }

        return Math.Sqrt(square);
    }
}
