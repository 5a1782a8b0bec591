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
    private readonly Dictionary<long, int> nodeByKey = [];

    public MiddleNodes(Mesh mesh)
    {
        this.mesh = mesh;
        positions = [.. mesh.Nodes];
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

    public Vector3D[] Positions => [.. positions];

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
