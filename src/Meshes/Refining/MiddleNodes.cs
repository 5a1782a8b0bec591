using System.Runtime.InteropServices;
using Hemivar.Contracts;

namespace Hemivar.Meshes.Refining;

/// <summary>
/// The nodes of a mesh and those added to it, with the middle node of each edge and quadrangle found by its corners.
/// </summary>
internal sealed class MiddleNodes
{
    private readonly Mesh mesh;
    private readonly List<Vector3D> positions;
    private readonly List<SurfacePlace?>? places;
    private readonly Dictionary<long, int> nodeByKey = [];

    public MiddleNodes(Mesh mesh)
    {
        this.mesh = mesh;
        positions = [.. mesh.Nodes];
        places = mesh.Places?.ToList();
        for (var cell = 0; cell < mesh.CellCount; cell++)
        {
            var shape = mesh.ShapeOf(cell);
            var nodes = mesh.NodesOf(cell);
            for (var node = shape.CornerCount; node < shape.NodeCount; node++)
            {
                nodeByKey[KeyOf(nodes, shape.CornersOfNode[node])] = nodes[node];
            }
        }
    }

    public int Count => positions.Count;

    public Vector3D PositionOf(int node) => positions[node];

    /// <summary>The mesh on all these nodes, with the new ones moved onto the smooth surfaces if it has any.</summary>
    /// <param name="cells">Its cells.</param>
    /// <param name="groups">Its groups.</param>
    /// <param name="change">What made it, for the message if a cell is tangled.</param>
    public Mesh Finish(CellList cells, List<PhysicalGroup> groups, string change)
    {
        var (nodes, onSurfaces) = (positions.ToArray(), places?.ToArray());
        var made = new Mesh(mesh.Dimension, nodes, cells, groups) { Warnings = mesh.Warnings, Places = onSurfaces };
        if (places is not null && new SurfaceFitting(made, mesh.Nodes.Length).Run() is { } warning)
        {
            made = new(mesh.Dimension, nodes, cells, groups) { Warnings = [.. mesh.Warnings, warning], Places = onSurfaces };
        }

        return CellOrientation.RequireUntangled(made, change);
    }

    /// <summary>The node between some corners of a cell. If it is new, it lies at ξ in a cell of the original mesh.</summary>
    public int FindOrAdd(ReadOnlySpan<int> corners, int[] between, int originalCell, Vector3D xi) =>
        Find(corners, between) is >= 0 and var node
            ? node
            : FindOrAdd(corners, between, originalCell, new Stencil(mesh.ShapeOf(originalCell), xi));

    /// <summary>
    /// The node between some corners of a cell. If it is new, the stencil places it within a cell of the original mesh.
    /// </summary>
    public int FindOrAdd(ReadOnlySpan<int> corners, int[] between, int originalCell, Stencil stencil)
    {
        if (between.Length == 1)
        {
            return corners[between[0]];
        }

        ref var node = ref CollectionsMarshal.GetValueRefOrAddDefault(nodeByKey, KeyOf(corners, between), out var exists);
        if (!exists)
        {
            node = positions.Count;
            positions.Add(stencil.Position(mesh.NodesOf(originalCell), mesh.Nodes));
            places?.Add(PlaceBetween(corners, between));
        }

        return node;
    }

    /// <summary>The node between some corners of an element, or -1 if no cell has one there.</summary>
    public int Find(ReadOnlySpan<int> corners, int[] between) =>
        between.Length == 1 ? corners[between[0]] : nodeByKey.TryGetValue(KeyOf(corners, between), out var node) ? node : -1;

    /// <summary>Adds the element with these corners to a group, with the middle nodes that the cells around it have.</summary>
    public void AddElement(CellListBuilder elements, CellType linearType, int[] corners)
    {
        ReadOnlySpan<CellType> richer = linearType switch
        {
            CellType.Line2 => [CellType.Line3],
            CellType.Tri3 => [CellType.Tri6],
            CellType.Quad4 => [CellType.Quad9, CellType.Quad8],
            _ => [],
        };
        foreach (var type in richer)
        {
            var nodes = Array.ConvertAll(ReferenceCell.Of(type).CornersOfNode, between => Find(corners, between));
            if (!nodes.AsSpan().Contains(-1))
            {
                elements.Add(type, nodes);
                return;
            }
        }

        elements.Add(linearType, corners);
    }

    private SurfacePlace? PlaceBetween(ReadOnlySpan<int> corners, int[] between)
    {
        var around = new SurfacePlace[between.Length];
        for (var index = 0; index < between.Length; index++)
        {
            if (places![corners[between[index]]] is not { } place)
            {
                return null;
            }

            around[index] = place;
        }

        return around[0].MeanOf(around);
    }

    // An edge is known by its ends, a quadrangle by the diagonal from its lowest corner, and a hexahedron by its first diagonal.
    // The final product spreads the keys evenly and, the factor being odd, keeps them distinct.
    private static long KeyOf(ReadOnlySpan<int> corners, int[] between)
    {
        var (first, second) = (corners[between[0]], corners[between[between.Length == 8 ? 6 : between.Length / 2]]);
        if (between.Length == 4 && Math.Min(corners[between[1]], corners[between[3]]) < Math.Min(first, second))
        {
            (first, second) = (corners[between[1]], corners[between[3]]);
        }

        var key = (long)Math.Min(first, second) << 32 | (uint)Math.Max(first, second);
        return (between.Length == 2 ? key : ~key) * 0x2545F4914F6CDD1D;
    }
}
